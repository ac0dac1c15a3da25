package engine

import (
	"math"
	"slices"
	"testing"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/network"
)

func TestTracingFindsWhomAFarmInfected(t *testing.T) {
	pop := inRow(0, 100)
	trial := newTrial(t, pop, shipping(pop, network.Shipment{Destination: 1}), clinicalAtOnce, detectedAtOnce, `
		stop.max_days = 2
		serology.sensitivity = 0.9
		tracing = { period_days = 1, animals = 0.8 }
		[shipments]`)
	trial.expectRate("traced", 0.8, befalls(Sampled, 1))
	trial.expectRate("detected", 0.8*0.9, befalls(Detected, 1))
}

func TestTracingFindsTheSource(t *testing.T) {
	pop := inRow(0, 100)
	pop.Types, pop.Farms[1].Type = append(pop.Types, "watched"), 1
	newTrial(t, pop, shipping(pop, network.Shipment{Destination: 1}), clinicalAtOnce, `
		stop.max_days = 3
		clinical_detection = { before_first = { cattle = 0, watched = 1 }, after_first = 0 }
		serology.sensitivity = 1
		tracing = { period_days = 2, animals = { cattle = 1, watched = 0.4 } }
		[shipments]`).expectRate("by either of two shipments", 1-0.6*0.6, befalls(Detected, 0))
}

func TestTracingReachesContactsBeforeTheOutbreak(t *testing.T) {
	pop := inRow(0, 100, 200, 300)
	net := shipping(pop, network.Shipment{Origin: 1, Destination: 0}, network.Shipment{Origin: 2, Destination: 3}, network.Shipment{Day: 19, Origin: 3, Destination: 2})
	trial := newTrial(t, pop, net, clinicalAtOnce, detectedAtOnce, `
		stop.max_days = 2
		serology.sensitivity = 1
		animal_vehicles = { probability = 0, max_visits = 4, shared_km = 1000 }
		tracing = { period_days = 5, animals = 0.8, animal_vehicles = 0.4 }
		[shipments]`)
	trial.expectRate("the seller, on 5 days in 20", 0.25*0.8, befalls(Sampled, 1))
	trial.expectRate("a farm of the same round", 0.25*0.4, befalls(Sampled, 2))
}

func TestTracingFindsVisitsAtTheirRate(t *testing.T) {
	for _, probability := range []string{"0", "0.5"} { // contacts that infect are logged, the others drawn; none counts twice
		newTrial(t, inRow(0, 1), nil, clinicalAtOnce, detectedAtOnce, `
			stop.max_days = 2
			serology.sensitivity = 1
			tracing = { period_days = 1, people = 0.6 }
			people = { rate = 1, max_visits = 2, range_km = 5, probability = `+probability+` }`).
			expectRate("in or out", 1-math.Exp(-0.6), befalls(Sampled, 1))
	}
}

func TestTracingKeepsToItsCapacity(t *testing.T) {
	o := newTrial(t, villages(50, 10), nil, clinicalAtOnce, detectedAtOnce, `
		stop.max_days = 5
		serology.sensitivity = 1
		tracing = { period_days = 60, people = 1, capacity = 2.5 }
		people = { rate = 1, max_visits = 3, range_km = 50, probability = 0 }`).outbreak(1)
	var days []int32
	for _, event := range o.Events {
		if event.Kind == Sampled {
			days = append(days, event.Day)
		}
	}
	if want := []int32{2, 2, 2, 3, 3, 4, 4, 4, 5, 5}; !slices.Equal(days, want) || o.Totals.TracingTests != 10 {
		t.Errorf("tests on days %v, want %v; totals %+v", days, want, o.Totals)
	}
}

func TestPreventiveTesting(t *testing.T) {
	const every = "preventive_testing = { every_days = 10, where = 'true' }\nserology.sensitivity = 0.95"
	trial := newTrial(t, inRow(0, 100, 200), nil, clinicalAtOnce, every, "stop.max_days = 4").testing(0, 1)
	trial.expectRate("found in 4 days of 10", 0.4*0.95, befalls(Detected, 0))
	trial.expectRate("a farm off the list", 0, befalls(Sampled, 2))
	o := newTrial(t, inRow(0, 100), nil, clinicalAtOnce, every, "stop.max_days = 30").testing(1).outbreak(1)
	if days := daysOf(o, Sampled, 1); len(days) != 3 || days[2]-days[0] != 20 || o.Totals.PreventiveTests != 3 {
		t.Errorf("tests on days %v", days)
	}
	newTrial(t, inRow(0), nil, clinicalAtOnce, every, "stop.max_days = 10\ndisease.within_farm_beta = 0\nserology.needs_infected_sample = true").
		testing(0).expectRate("25 animals of 100 sampled, one infected", 0.25*0.95, befalls(Detected, 0))
}

func TestSampleSizes(t *testing.T) {
	// By hand, for 10% prevalence and 95% confidence: 100 animals give (1 − 0.05^0.1) × 95.5 = 24.7.
	for herd, want := range map[int32]int32{1: 1, 10: 10, 50: 22, 100: 25, 1000: 29, 100000: 29} {
		if got := (&params.Serology{Confidence: 0.95, DesignPrevalence: 0.1}).SampleSize(herd); got != want {
			t.Errorf("%d animals: sample %d, want %d", herd, got, want)
		}
	}
}

func TestTimeInZonesCountsPastTheOutbreak(t *testing.T) {
	o := newTrial(t, inRow(0, 2, 8), nil, clinicalAtOnce, detectedAtOnce, `
		stop.max_days = 6
		protection_zone = { radius_km = 3, days = 9 }
		surveillance_zone = { radius_km = 10, days = 3 }`).outbreak(1)
	if o.Totals.ZoneFarmDays != 9+9+3 || o.Totals.ZoneDays != 9 {
		t.Errorf("totals: %+v", o.Totals)
	}
}

func TestRestockingCanBeSwitchedOff(t *testing.T) {
	o := newTrial(t, inRow(0, 0.5), nil, clinicalAtOnce, detectedAtOnce, `
		stop.max_days = 9
		local_spread = { band_km = 1, probability = 1 }
		culling = { probability = 1, restock_days = 3, stay_empty = true }`).outbreak(1)
	expectDays(t, o, Culled, 0, 1)
	expectDays(t, o, Restocked, 0)
}
