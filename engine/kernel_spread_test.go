package engine

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/population"
)

// kernelForms gives each form with K(2 km), worked out by hand.
var kernelForms = map[string]float64{
	"form = 'power', k0 = 0.1, r0_km = 1, alpha = 2":                        0.1 / 5,
	"form = 'shifted_power', k0 = 0.27, r0_km = 1, alpha = 3":               0.27 / 27,
	"form = 'exponential', k0 = 0.1, r0_km = 2":                             0.1 / math.E,
	"form = 'table', table = [[0, 0.01], [1, 0.05], [3, 0.01], [9, 0.01]]":  0.03,
	"form = 'power', k0 = 0.1, r0_km = 1, alpha = 2, scale = 3, max_km = 4": 0.3 / 5,
	"form = 'britain_2001'":                                                 0.0122752,
}

func TestKernelInfectsWithItsDailyProbability(t *testing.T) {
	for form, rate := range kernelForms {
		// 11 days span two searches.
		trial := newTrial(t, inRow(0, 2), nil, "disease = { latent_days = 2, subclinical_days = 0, clinical_days = 11 }", "kernel_spread = { "+form+" }")
		if got := trial.kernel.curve.at(2); math.Abs(got/rate-1) > 1e-4 {
			t.Errorf("%s: K(2) = %g, want %g", form, got, rate)
		}
		trial.expectRate(form, -math.Expm1(-11*rate), befalls(Infected, 1))
		for _, day := range []int32{2, 3, 10, 11, 13, 14} {
			want := math.Exp(-float64(day-3)*rate) * -math.Expm1(-rate)
			if day < 3 || day > 13 {
				want = 0
			}
			trial.expectRate(fmt.Sprint(form, ", day ", day), want, func(o *Outbreak) bool {
				days := daysOf(o, Infected, 1)
				return len(days) > 0 && days[0] == day
			})
		}
	}
}

func TestBritainsKernelMeetsItsLevelPartAndEndsAt60Km(t *testing.T) {
	curve := newTrial(t, inRow(0), nil, preset("fmd-uk-2001")).kernel.curve
	if near, past := curve.at(0.117), curve.at(0.118); near != 0.3093 || math.Abs(past/near-1) > 0.01 {
		t.Errorf("K is %g at 117 m and %g at 118 m", near, past)
	}
	if curve.at(60) == 0 || curve.at(60.01) != 0 {
		t.Errorf("K is %g at 60 km and %g beyond", curve.at(60), curve.at(60.01))
	}
}

func TestKernelBoundsHoldAtEveryGreaterDistance(t *testing.T) {
	stream := random.New(1, "distances")
	for form := range kernelForms {
		curve := newTrial(t, inRow(0), nil, clinicalAtOnce, "kernel_spread = { "+form+" }").kernel.curve
		for range 50_000 {
			km := math.Exp(20*stream.Float64() - 9)
			if further := km * (1 + math.Pow(stream.Float64(), 4)); curve.at(further) > curve.bound(km) {
				t.Fatalf("%s: K(%g) = %g passes the bound %g from %g km", form, further, curve.at(further), curve.bound(km), km)
			}
		}
	}
}

func TestSizeTermsAddUpSpeciesAndPoolTheirCategories(t *testing.T) {
	pop := inRow(0, 1)
	pop.Species = []string{"Bovinos", "sheep", "alpacas", "llamas", "yaks", "poultry"}
	pop.Herds = []population.Herd{
		{Farm: 0, Animals: 60}, {Farm: 0, Animals: 40, Category: 1}, {Farm: 0, Species: 1, Animals: 500},
		{Farm: 1, Species: 2, Animals: 20}, {Farm: 1, Species: 3, Animals: 12}, {Farm: 1, Species: 4, Animals: 1}, {Farm: 1, Species: 5, Animals: 900},
	}
	trial := newTrial(t, pop, nil, preset("fmd-uk-2001"))
	sizes := trial.kernel.sizes
	for what, pair := range map[string][2]float64{
		"T of cattle and sheep":            {float64(sizes.transmission[0]), 0.00082*math.Pow(100, 0.42) + 0.00083*math.Pow(500, 0.49)},
		"S of cattle and sheep":            {float64(sizes.susceptibility[0]), 5.7*math.Pow(100, 0.41) + math.Pow(500, 0.2)},
		"S of 32 camelids, a yak and hens": {float64(sizes.susceptibility[1]), 2 + 1},
	} {
		if math.Abs(pair[0]/pair[1]-1) > 1e-6 {
			t.Errorf("%s is %g, want %g", what, pair[0], pair[1])
		}
	}
	if len(trial.notes) != 1 || !strings.Contains(trial.notes[0], `"yaks"`) {
		t.Errorf("notes: %q", trial.notes)
	}
}

func TestSizeTermsRefuseWhatTheyWouldIgnore(t *testing.T) {
	for terms, want := range map[string]string{
		"transmission.catle = { factor = 1, power = 1 }": `did you mean "cattle"`,
		"transmission.pigs = { factor = 1, power = 1 }":  `no term for the species "cattle"`,
	} {
		model := layered(t, clinicalAtOnce, "types = ['pigs']", "kernel_spread = { form = 'britain_2001', "+terms+" }")
		if _, err := New(NewWorld(inRow(0), nil), model, Index{Count: 1}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", terms, err)
		}
	}
}

// unequalHerds have from 1 to 100,000 head.
func unequalHerds(farms int, perKm2 float64) *population.Population {
	pop, stream := villages(farms, perKm2), random.New(3, "herds")
	for i := range pop.Farms {
		pop.Farms[i].Animals = int32(math.Pow(100_000, math.Pow(stream.Float64(), 3)))
	}
	return pop
}

const linearSizes = "kernel_spread = { transmission.default = { factor = 1, power = 0 }, susceptibility.default = { factor = 0.01, power = 1 } }"

func TestKernelReachesEachOfVeryUnequalHerdsWithItsOwnProbability(t *testing.T) {
	const iterations, days = 3000, 10
	pop := unequalHerds(600, 0.3)
	for form := range kernelForms {
		// Only farm 0 transmits, so that nothing competes with it.
		trial := newTrial(t, pop, nil, "kernel_spread = { "+form+" }", linearSizes, fmt.Sprint("stop.max_days = ", days),
			"disease = { latent_days = 0, subclinical_days = 0 }")
		trial.kernel.sizes = &kernelSizes{transmission: make([]float32, len(pop.Farms)), susceptibility: trial.kernel.sizes.susceptibility, targets: trial.kernel.sizes.targets}
		trial.kernel.sizes.transmission[0] = 1
		hits := make([]float64, len(pop.Farms))
		for i := range iterations {
			for _, event := range trial.outbreak(i + 1).Events {
				if event.Kind == Infected && event.Source == 0 {
					hits[event.Farm]++
				}
			}
		}
		var excess, variance float64
		for i, farm := range pop.Farms[1:] {
			km := math.Hypot(farm.XKm-pop.Farms[0].XKm, farm.YKm-pop.Farms[0].YKm)
			p := -math.Expm1(-days * 0.01 * float64(farm.Animals) * trial.kernel.curve.at(km))
			off, spread := hits[i+1]-iterations*p, iterations*p*(1-p)
			if excess, variance = excess+off, variance+spread; math.Abs(off) > 5*math.Sqrt(spread)+3 {
				t.Errorf("%s: %d head at %.1f km were infected %g times, want %.1f", form, farm.Animals, km, hits[i+1], iterations*p)
			}
		}
		if variance < 100 || math.Abs(excess) > 4*math.Sqrt(variance) {
			t.Errorf("%s: %.0f infections too many, with a standard error of %.0f", form, excess, math.Sqrt(variance))
		}
	}
}

func TestKernelEpidemicsAreThoseOfThePairByPairVersion(t *testing.T) {
	const iterations = 300
	for _, changes := range []string{
		"",
		// Farms that are restocked at once are reached again within one search.
		"culling = { delay_days = 0, restock_days = 0 }\ndisease = { latent_days = 1, subclinical_days = 1 }\nstop.max_days = 20",
		"kernel_spread.season = [0, 3, 0, 3, 0, 3, 0, 3, 0, 3, 0, 3]",
	} {
		var infections [2][]float64
		for i := range infections {
			trial := newTrial(t, unequalHerds(150, 1), nil, preset("fmd-uk-2001"), "stop.max_days = 35\nkernel_spread.scale = 2", changes)
			trial.options.eachPair = i == 1
			for iteration := range iterations {
				infections[i] = append(infections[i], float64(trial.outbreak(i*iterations+iteration).Totals.Infections))
			}
		}
		fast, fastVariance := stat.MeanVariance(infections[0], nil)
		plain, plainVariance := stat.MeanVariance(infections[1], nil)
		if plain < 3 || math.Abs(fast-plain) > 4*math.Sqrt((fastVariance+plainVariance)/iterations) {
			t.Errorf("%q: %.2f infections, and %.2f pair by pair", changes, fast, plain)
		}
	}
}

func TestAFarmThatRecoversIsReachedAgainWithinOneSearch(t *testing.T) {
	pop := inRow(0, 2)
	pop.Types, pop.Farms[1].Type = []string{"cattle", "pigs"}, 1
	// Infected on day 1, the pigs are latent on day 2 and susceptible on day 3.
	trial := newTrial(t, pop, nil, "stop.max_days = 3", "kernel_spread = { form = 'table', table = [[0, 0.7], [5, 0.7]] }",
		"disease = { latent_days = { cattle = 0, pigs = 1 }, subclinical_days = 0, clinical_days.pigs = 0, immune_days = 0 }")
	daily := -math.Expm1(-0.7)
	trial.expectRate("infected twice", daily*daily, func(o *Outbreak) bool { return len(daysOf(o, Infected, 1)) == 2 })
}

func TestLargeHerdsInfectMoreFarmsThanSmallOnes(t *testing.T) {
	var offspring [2]float64
	for i, head := range []int32{5, 1000} {
		pop := villages(500, 0.2)
		pop.Farms[0].Animals, pop.Farms[0].Type = head, 0
		trial := newTrial(t, pop, nil, preset("fmd-uk-2001"), "stop.max_days = 11")
		for iteration := range 2000 {
			offspring[i] += float64(trial.outbreak(iteration+1).Totals.Infections - 1)
		}
	}
	// T differs by 200^0.42 = 9.3.
	if ratio := offspring[1] / offspring[0]; ratio < 6 || ratio > 13 {
		t.Errorf("1,000 head infect %g farms, and 5 head %g", offspring[1], offspring[0])
	}
}

func BenchmarkSpeedKernelByCountrySize(b *testing.B) {
	for _, farms := range []int{20_000, 2_000_000} {
		b.Run(fmt.Sprint(farms), func(b *testing.B) {
			perInfectedFarm(b, newTrial(b, unequalHerds(farms, 3), nil, preset("fmd-uk-2001")), 50)
		})
	}
}
