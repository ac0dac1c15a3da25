package engine

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/network"
	"github.com/hato-epi/hato/population"
)

func reproduce(tb testing.TB, pop *population.Population, net *network.Network, workers int, layers ...string) *Reproduction {
	tb.Helper()
	s, err := New(NewWorld(pop, net), layered(tb, layers...), Index{})
	if err != nil {
		tb.Fatal(err)
	}
	r, err := s.Reproduction(tb.Context(), workers)
	if err != nil {
		tb.Fatal(err)
	}
	return r
}

func expectClose(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*want+1e-9) {
		t.Errorf("%s: got %.7g, want %.7g", what, got, want)
	}
}

// skewedHerds has herds from 1 to 20,000 head, most of them small.
func skewedHerds(farms int, perKm2 float64) *population.Population {
	pop, s := villages(farms, perKm2), random.New(3, "herds")
	for i := range pop.Farms {
		pop.Farms[i].Animals = int32(min(math.Ceil(math.Exp(2+2*s.Normal())), 20000))
	}
	return pop
}

// The index case is infectious for 4 days or 8, and a later case for 4.
const fourOrEightDays = `
disease = { latent_days = 2, subclinical_days = 2, clinical_days = "table(2, 0.5, 6, 0.5)" }
clinical_detection = { before_first = 0, after_first = 1 }
culling = { probability = 1, delay_days = 1 }
`

const sizeTerms = `
[kernel_spread]
transmission.default = { factor = 0.001, power = 0.5 }
susceptibility.default = { factor = 5, power = 0.4 }
`

func TestReproductionByDistanceMatchesBruteForce(t *testing.T) {
	kernel := func(k func(km float64) float64) func(from, to *population.Farm, km float64) float64 {
		return func(from, to *population.Farm, km float64) float64 {
			return 0.001 * math.Sqrt(float64(from.Animals)) * 5 * math.Pow(float64(to.Animals), 0.4) * k(km)
		}
	}
	inverse := func(from, to *population.Farm, km float64) float64 {
		return -math.Log(1-0.01) * float64(from.Animals) * float64(to.Animals) / 1e4 / km
	}
	const inverseRule = "probability = 0.01\nsource_animals = 100\ntarget_animals = 100\ndistance_km = 1\n"
	for _, c := range []struct {
		name, rule string
		hazard     func(from, to *population.Farm, km float64) float64
	}{
		{"power", sizeTerms + "form = 'power'\nk0 = 0.1\nr0_km = 1.9\nalpha = 2.1",
			kernel(func(km float64) float64 { return 0.1 / (1 + math.Pow(km/1.9, 2.1)) })},
		{"cut short", sizeTerms + "form = 'shifted_power'\nk0 = 0.1\nr0_km = 0.6\nalpha = 1.5\nmax_km = 15",
			kernel(func(km float64) float64 { return 0.1 * math.Pow(1+km/0.6, -1.5) * oneIf(km <= 15) })},
		{"exponential", sizeTerms + "form = 'exponential'\nk0 = 1\nr0_km = 2",
			kernel(func(km float64) float64 { return math.Exp(-km / 2) })},
		{"britain", sizeTerms + "form = 'britain_2001'", kernel(func(km float64) float64 { return britain2001(km) * oneIf(km <= 60) })},
		{"rising table", sizeTerms + "form = 'table'\ntable = [[0, 0], [10, 0.1], [20, 0.05]]",
			kernel(func(km float64) float64 { return min(km/100, 0.15-km/200) * oneIf(km <= 20) })},
		{"bands", "[local_spread]\nband_km = [3, 10]\nprobability = [0.1, 0.01]",
			func(_, _ *population.Farm, km float64) float64 {
				return -math.Log(1 - 0.09*oneIf(km < 3) - 0.01*oneIf(km < 10))
			}},
		{"inverse", "[[local_area]]\n" + inverseRule, inverse},
		{"downwind", "[[airborne]]\nbearing_start = 270\nbearing_end = 90\n" + inverseRule,
			func(from, to *population.Farm, km float64) float64 {
				return inverse(from, to, km) * oneIf(to.YKm-from.YKm >= -km*sameBearing*math.Pi/180)
			}},
	} {
		for farms, tolerance := range map[int]float64{400: 2e-5, 6000: 0.01} {
			t.Run(fmt.Sprint(c.name, " ", farms), func(t *testing.T) {
				pop := skewedHerds(farms, 2)
				r, worst, sum := reproduce(t, pop, nil, 2, fourOrEightDays, c.rule), 0.0, 0.0
				for i := 0; i < farms; i += farms / 100 {
					var index, alert float64
					for j := range pop.Farms {
						if from, to := &pop.Farms[i], &pop.Farms[j]; i != j {
							escapes := math.Exp(-4 * c.hazard(from, to, math.Hypot(from.XKm-to.XKm, from.YKm-to.YKm)))
							index, alert = index+1-(escapes+escapes*escapes)/2, alert+1-escapes
						}
					}
					expectClose(t, fmt.Sprint("farm ", i), r.ByDistance[i], index, tolerance)
					expectClose(t, fmt.Sprint("on alert, farm ", i), r.Alert[i], alert, tolerance)
					worst, sum = max(worst, math.Abs(r.ByDistance[i]/index-1)), sum+math.Abs(r.ByDistance[i]/index-1)
				}
				t.Logf("error: mean %.2g, worst %.2g", sum/100, worst)
			})
		}
	}
}

func oneIf(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

func TestReproductionIsTheSameOnAnyWorkers(t *testing.T) {
	pop := skewedHerds(9000, 1)
	net, model := randomTrade(pop, 3000, 60), preset("fmd-uk-2001")
	if !reflect.DeepEqual(reproduce(t, pop, net, 1, model), reproduce(t, pop, net, 5, model)) {
		t.Error("1 worker and 5 disagree")
	}
}

func TestReproductionByTradeMatchesClosedForms(t *testing.T) {
	pop := inRow(0, 100, 200, 300, 400)
	const market = 4
	last := network.Shipment{Day: 99, Origin: 3, Destination: 2} // makes the period 100 days
	once := []network.Shipment{{Destination: 1, Animals: 10}, last}
	twice := []network.Shipment{once[0], {Day: 4, Destination: 1, Animals: 10}, last}
	sold := []network.Shipment{
		{Destination: market, Animals: 1}, {Origin: 2, Destination: market, Animals: 9},
		{Day: 1, Origin: market, Destination: 1, Animals: 4}, last,
	}
	const found = "clinical_detection = { before_first = 1, after_first = 1 }\n"
	for _, c := range []struct {
		name, rule   string
		trips        []network.Shipment
		index, alert float64
	}{
		{"one trip", "", once, 0.1, 0.1},
		{"two trips that are 4 days apart", "", twice, 0.14, 0.14},
		{"resampled", "shipments.mode = 'resample'", twice, 1 - math.Exp(-0.2), 1 - math.Exp(-0.2)},
		{"one infected animal in 100", "disease.within_farm_beta = 0", once, 0.01, 0.01},
		{"quarantine after day 7", found + "on_detection.quarantine = true", twice, 0.11, 0.11},
		{"standstill", found + "national_restriction = { days = 30, animals = 0.8 }", once, 0.07 + 0.03*0.2, 0.02},
		{"stop rule", "stop.max_days = 3", once, 0.03, 0.03},
		{"market", "shipments.market_days = 1", sold, 0.04, 0.04},
		{"too late at the market", "", sold, 0, 0},
	} {
		net := shipping(pop, c.trips...)
		net.Holdings[market].Role = network.Market
		r := reproduce(t, pop, net, 1, "disease = { latent_days = 4, subclinical_days = 2, clinical_days = 4 }\n[shipments]", c.rule)
		expectClose(t, c.name, r.ByTrade[0], c.index, 1e-9)
		expectClose(t, c.name+" on alert", r.Alert[0], c.alert, 1e-9)
	}
}

func TestFarmsThatCannotCatchTheDiseaseTakeNoPart(t *testing.T) {
	pop := inRow(0, 1, 1, 1)
	pop.Types, pop.Farms[2].Type, pop.Farms[3].Animals = []string{"cattle", "horses"}, 1, 0
	net := shipping(pop, network.Shipment{Destination: 2}, network.Shipment{Destination: 3}, network.Shipment{Origin: 2})
	r := reproduce(t, pop, net, 1, `disease = { latent_days = { cattle = 0 }, subclinical_days = 0, clinical_days = 1 }
kernel_spread = { form = "table", table = [[0, 0.5], [2, 0.5]] }
local_spread = { band_km = [2], probability = [0.25] }
[shipments]`)
	expectClose(t, "cattle", r.Alert[0], 1-math.Exp(-0.5)+0.25, 1e-5)
	if r.Alert[2] != 0 || r.Alert[3] != 0 {
		t.Errorf("horses infect %v farms and an empty farm %v", r.Alert[2], r.Alert[3])
	}
}

func TestReproductionNamesWhatItLeavesOut(t *testing.T) {
	pop := villages(100, 1)
	notes := strings.Join(reproduce(t, pop, randomTrade(pop, 50, 10), 1, preset("fmd-peru"), "stop.max_days = 40").Notes, "\n")
	for _, want := range []string{"animal_vehicles", "once for each route", "zones, tracing.", "first 40 days"} {
		if !strings.Contains(notes, want) {
			t.Errorf("no note has %q:\n%s", want, notes)
		}
	}
	if notes := reproduce(t, pop, nil, 1, fourOrEightDays, "kernel_spread.form = 'britain_2001'").Notes; notes != nil {
		t.Errorf("nothing is left out, but the notes are %q", notes)
	}
}

func TestReproductionStopsWhenCancelled(t *testing.T) {
	s, err := New(NewWorld(villages(100, 1), nil), layered(t, preset("fmd-uk-2001")), Index{})
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := s.Reproduction(ctx, 2); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// randomTrade ships between farms that are drawn at random.
func randomTrade(pop *population.Population, shipments, days int) *network.Network {
	s, list := random.New(5, "trade"), make([]network.Shipment, shipments)
	for i := range list {
		list[i] = network.Shipment{
			Day: int32(s.IntN(days)), Origin: int32(s.IntN(len(pop.Farms))), Destination: int32(s.IntN(len(pop.Farms))),
			Animals: 1 + int32(s.IntN(12)),
		}
	}
	slices.SortStableFunc(list, func(a, b network.Shipment) int { return int(a.Day - b.Day) })
	return shipping(pop, list...)
}

func BenchmarkReproduction(b *testing.B) {
	pop := skewedHerds(200_000, 3)
	world := NewWorld(pop, randomTrade(pop, 100_000, 365))
	for _, name := range []string{"fmd-uk-2001", "fmd-thailand-2016", "hpai-netherlands-2003", "fmd-peru"} {
		b.Run(name, func(b *testing.B) {
			s, err := New(world, layered(b, preset(name)), Index{})
			for err == nil && b.Loop() {
				_, err = s.Reproduction(b.Context(), 1)
			}
			if err != nil {
				b.Fatal(err)
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*len(pop.Farms)), "µs/farm")
		})
	}
}
