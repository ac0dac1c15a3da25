package engine

import (
	"math"
	"slices"
	"testing"

	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/network"
)

const detectedAtOnce = "clinical_detection = { before_first = 1, after_first = 0 }"

func expectDays(t *testing.T, o *Outbreak, kind Kind, farm int32, want ...int32) {
	t.Helper()
	if got := daysOf(o, kind, farm); !slices.Equal(got, want) {
		t.Errorf("farm %d %s on days %v, want %v", farm, kind, got, want)
	}
}

func TestCourseOfTheDisease(t *testing.T) {
	o := newTrial(t, inRow(0), nil, "disease = { latent_days = 3, subclinical_days = 2, clinical_days = 4 }").outbreak(1)
	expectDays(t, o, became+Kind(latent), 0, 1)
	expectDays(t, o, became+Kind(subclinical), 0, 4)
	expectDays(t, o, became+Kind(clinical), 0, 6)
	expectDays(t, o, became+Kind(immune), 0, 10)
	if o.Totals.DurationDays != 10 || o.Totals.Ended != Extinct {
		t.Errorf("totals: %+v", o.Totals)
	}
}

func TestPrevalenceSolvesTheSIModel(t *testing.T) {
	trial := newTrial(t, inRow(0), nil, clinicalAtOnce, "disease.within_farm_beta = 0.125\nstop.max_days = 30")
	trial.outbreak(1)
	infected, step := 1.0, 1e-4
	for range int(30 / step) {
		infected += step * 0.125 * (100 - infected) * infected / 100
	}
	if got := 100 * trial.within.prevalence(trial.record(0)); math.Abs(got-infected) > 0.01 {
		t.Errorf("%g animals infected on day 30; small steps give %g", got, infected)
	}
}

func TestLocalSpreadIsBandTimesPrevalence(t *testing.T) {
	trial := newTrial(t, inRow(0, 0.5, -1, 2), nil, clinicalAtOnce, `
		stop.max_days = 1
		disease.within_farm_beta = 4.59511985 # ln 99: half the herd after one day
		local_spread = { band_km = [1, 2], probability = [0.4, 0.8] }`)
	trial.expectRate("inner band", 0.2, befalls(Infected, 1))
	trial.expectRate("on the edge of the outer band", 0.4, befalls(Infected, 2))
	trial.expectRate("beyond the bands", 0, befalls(Infected, 3))
}

func TestLatentFarmsDoNotSpreadLocally(t *testing.T) {
	o := newTrial(t, inRow(0, 0.5), nil, clinicalAtOnce,
		"disease.latent_days = 4\nlocal_spread = { band_km = 1, probability = 1 }").outbreak(1)
	expectDays(t, o, Infected, 1, 5)
}

func TestSamplerInfectsClusteredFarmsAsThePairByPairVersionDoes(t *testing.T) {
	const days = 20000
	trial := newTrial(t, villages(1500, 3), nil, preset("fmd-peru"))
	bands := trial.model.LocalSpread
	kernel := newBandKernel(trial.epidemic, bands.BandKm, bands.Probability, 1)
	kernel.prevalence = 0.7
	tree, source := trial.world.everyFarm(), trial.farms[0]
	fast, plain := make([]float64, len(trial.farms)), make([]float64, len(trial.farms))
	for day := range uint64(days) {
		for _, farm := range trial.sampler.Sample(tree, source.XKm, source.YKm, kernel, random.New(day, "fast")) {
			fast[farm]++
		}
		for _, farm := range trial.sampler.SampleEachPair(tree, source.XKm, source.YKm, kernel, random.New(day, "plain")) {
			plain[farm]++
		}
	}
	var chiSquared, freedom, bias, variance float64
	for farm := range fast {
		if both := fast[farm] + plain[farm]; both > 0 {
			difference, spread := fast[farm]-plain[farm], both*(1-both/(2*days))
			chiSquared, freedom = chiSquared+difference*difference/spread, freedom+1
			bias, variance = bias+difference, variance+spread
		}
	}
	if freedom < 100 || math.Abs(chiSquared-freedom) > 4*math.Sqrt(2*freedom) || math.Abs(bias) > 4*math.Sqrt(variance) {
		t.Errorf("χ² = %.0f over %.0f farms; the totals differ by %.0f ± %.0f", chiSquared, freedom, bias, math.Sqrt(variance))
	}
}

func TestShipmentInfectsWhenItHoldsAnInfectedAnimal(t *testing.T) {
	pop := inRow(0, 500)
	net := shipping(pop, network.Shipment{Origin: 0, Destination: 1, Animals: 30})
	trial := newTrial(t, pop, net, clinicalAtOnce, "disease = { latent_days = 9, within_farm_beta = 0 }\nstop.max_days = 1\n[shipments]")
	trial.expectRate("the one infected animal among 30 of 100", 0.3, befalls(Infected, 1))
}

func TestRestrictionsStopShipmentsFromTheDayAfterDetection(t *testing.T) {
	pop := inRow(0, 500, 900)
	net := shipping(pop, network.Shipment{Origin: 0, Destination: 1, Animals: 1}, network.Shipment{Day: 1, Origin: 2, Destination: 1})
	for rule, stopped := range map[string]float64{
		"farm_restriction.animals = 0.9":                                           0.9,
		"protection_zone = { radius_km = 3, days = 9, restriction.animals = 0.6 }": 0.6,
	} {
		// The shipment falls on day 1, before any restriction, or on day 2.
		trial := newTrial(t, pop, net, clinicalAtOnce, detectedAtOnce, "stop.max_days = 2\n[shipments]", rule)
		trial.expectRate(rule, 0.5+0.5*(1-stopped), befalls(Infected, 1))
	}
}

func TestClinicalDetection(t *testing.T) {
	trial := newTrial(t, inRow(0), nil, clinicalAtOnce,
		"disease.subclinical_days = 2\nstop.max_days = 5\nclinical_detection = { before_first = 0.2, after_first = 0 }")
	trial.expectRate("three days of signs", 1-0.8*0.8*0.8, befalls(Detected, 0))
}

func TestActiveSurveillanceFindsLatentFarmsByZone(t *testing.T) {
	pop := inRow(0, 2, 8, 12)
	pop.Types, pop.Farms[0].Type = append(pop.Types, "index"), 1
	trial := newTrial(t, pop, nil, clinicalAtOnce, detectedAtOnce, `
		stop.max_days = 2
		disease = { latent_days = { index = 0, cattle = 9 }, within_farm_beta = { cattle = 4.59511985 } }
		local_spread = { band_km = 20, probability = 1 }
		protection_zone = { radius_km = 3, days = 5, surveillance = 0.9 }
		surveillance_zone = { radius_km = 10, days = 5, surveillance = 0.4 }`)
	trial.expectRate("protection zone", 0.9*0.5, befalls(Detected, 1))
	trial.expectRate("surveillance zone", 0.4*0.5, befalls(Detected, 2))
	trial.expectRate("outside", 0, befalls(Detected, 3))
}

func TestZonesExpire(t *testing.T) {
	o := newTrial(t, inRow(0, 2, 8), nil, clinicalAtOnce, detectedAtOnce, `
		stop.max_days = 6
		protection_zone = { radius_km = 3, days = 9 }
		surveillance_zone = { radius_km = 10, days = 3 }`).outbreak(1)
	expectDays(t, o, EnteredZones, 2, 2)
	expectDays(t, o, LeftZones, 2, 5)
	expectDays(t, o, LeftZones, 1, 11)
	if o.Days[4].InZones != 3 || o.Days[5].InZones != 2 {
		t.Errorf("farms in zones: %+v", o.Days)
	}
}

func TestCullingWaitsForDelayAndCapacity(t *testing.T) {
	o := newTrial(t, inRow(0, 0.1, 0.2, 0.3, 0.4, 0.5), nil, clinicalAtOnce, `
		local_spread = { band_km = 1, probability = 1 }
		clinical_detection = { before_first = 1, after_first = 1 }
		culling = { probability = 1, delay_days = 2, capacity = 2 }`).outbreak(1)
	var culled []int32
	for _, day := range o.Days {
		culled = append(culled, day.NewCulled)
	}
	if want := []int32{0, 0, 0, 1, 2, 2, 1, 0}; !slices.Equal(culled, want) || o.Totals.CulledAnimals != 600 {
		t.Errorf("culled by day: %v, want %v; totals %+v", culled, want, o.Totals)
	}
}

func TestRestockedFarmsCanBeInfectedAgain(t *testing.T) {
	pop := inRow(0, 0.5)
	pop.Types, pop.Farms[1].Type = append(pop.Types, "hidden"), 1
	o := newTrial(t, pop, nil, clinicalAtOnce, `
		stop.max_days = 6
		local_spread = { band_km = 1, probability = 1 }
		clinical_detection = { before_first = 1, after_first = { cattle = 1, hidden = 0 } }
		culling = { probability = 1, restock_days = 3 }`).outbreak(1)
	expectDays(t, o, Restocked, 0, 5)
	expectDays(t, o, Infected, 0, 0, 5)
	expectDays(t, o, Culled, 0, 1, 6)
	if o.Totals.InfectedFarms != 2 || o.Totals.Infections != 3 || o.Totals.Ended != MaxDays {
		t.Errorf("totals: %+v", o.Totals)
	}
}
