package engine

import (
	"math"
	"testing"

	"github.com/hato-epi/hato/network"
)

const (
	oneDay  = "stop.max_days = 1"
	twoDays = "stop.max_days = 2"
)

func TestNAADSMTracingFindsVisitsWhetherOrNotTheyInfect(t *testing.T) {
	// A farm has half a call after each of its visits, and half a call before. Days 0 and 1 are searched.
	for _, key := range []string{"trace_out_indirect", "trace_in_indirect"} {
		for _, probability := range []string{"0", "0.5", "1"} {
			newTrial(t, inRow(0, 1), nil, clinicalAtOnce, detectedAtOnce, oneDay,
				key+" = { period_days = 1, success = 0.6 }",
				"people = { rate = 1, max_visits = 2, range_km = 5, probability = "+probability+" }").
				expectRate(key+" at probability "+probability, 1-math.Exp(-0.6), befalls(Traced, 1))
		}
	}
}

func TestNAADSMTracingFindsHealthyLoads(t *testing.T) {
	// Every day one vehicle goes 4 → 5, 0 → market, and 6 → 7. The market sells to 1, and 2 and another market to 0.
	pop := inRow(0, 10, 20, 30, 40, 50, 60, 70)
	net := shipping(pop,
		network.Shipment{Origin: 4, Destination: 5, Vehicle: 1}, network.Shipment{Origin: 0, Destination: 8, Vehicle: 1},
		network.Shipment{Origin: 6, Destination: 7, Vehicle: 1}, network.Shipment{Origin: 8, Destination: 1},
		network.Shipment{Origin: 2, Destination: 0},
		network.Shipment{Origin: 3, Destination: 9}, network.Shipment{Origin: 9, Destination: 0})
	net.Vehicles = []string{"", "lorry"}
	net.Holdings = append(net.Holdings, network.Holding{Role: network.Market}, network.Holding{Role: network.Market})
	for key, farms := range map[string][]int32{
		"trace_out_direct": {1}, "trace_in_direct": {2, 3}, "trace_out_indirect": {6, 7}, "trace_in_indirect": {4},
	} {
		// One animal in a hundred is infected, so today's load is mostly healthy too.
		trial := newTrial(t, pop, net, clinicalAtOnce, detectedAtOnce, oneDay, "disease.within_farm_beta = 0\n[shipments]",
			"animal_vehicles = { probability = 0.5, max_visits = 6 }", key+" = { period_days = 2, success = 1 }")
		for iteration := range 300 {
			o, traced := trial.outbreak(iteration), 0
			for _, farm := range farms {
				expectDays(t, o, Traced, farm, 1, 1, 1)
			}
			for farm := range pop.Farms {
				traced += len(daysOf(o, Traced, int32(farm)))
			}
			if traced != 3*len(farms) || t.Failed() {
				t.Fatalf("%s: %d contacts traced, want three for each of %v", key, traced, farms)
			}
		}
	}
}

func TestBothTracingsSeeTheSameContacts(t *testing.T) {
	trial := newTrial(t, inRow(0, 1), nil, clinicalAtOnce, detectedAtOnce, twoDays, `
		serology.sensitivity = 1
		tracing = { period_days = 2, people = 1 }
		trace_out_indirect = { period_days = 1, success = 1 }
		trace_in_indirect = { period_days = 1, success = 1 }
		people = { rate = 0.5, max_visits = 2, range_km = 5, probability = 0 }`)
	trial.expectRate("tested", 1-math.Exp(-1), befalls(Sampled, 1))
	trial.expectRate("found by one only", 0, func(o *Outbreak) bool {
		return befalls(Sampled, 1)(o) != befalls(Traced, 1)(o)
	})
}

func TestAHealthyContactIsDrawnFromOneEndOnly(t *testing.T) {
	pop := inRow(0, 100)
	trial := newTrial(t, pop, shipping(pop, network.Shipment{Destination: 1}), clinicalAtOnce, detectedAtOnce, twoDays, `
		clinical_detection.after_first = 1
		trace_out_direct = { period_days = 9, success = 1 }
		trace_in_direct = { period_days = 9, success = 1 }
		[shipments]`)
	// Farm 0 is detected on day 1 and traces ten shipments. Farm 1, on day 2, has only that day's left.
	if o := trial.outbreak(1); len(daysOf(o, Traced, 1)) != 10 || len(daysOf(o, Traced, 0)) != 1 {
		t.Errorf("traced out on days %v, and in on days %v", daysOf(o, Traced, 1), daysOf(o, Traced, 0))
	}
}

func TestBeFASTTracingFindsNAADSMContactsOfHealthyFarms(t *testing.T) {
	newTrial(t, inRow(0, 1), nil, clinicalAtOnce, detectedAtOnce, twoDays, `
		serology.sensitivity = 1
		tracing = { period_days = 3, animals = 0.5 }
		contact = [{ kind = "direct", rate = 0.3, distance_km = 1, probability = 0 }]`).
		expectRate("three days, in and out", 1-math.Exp(-0.5*0.3*3*2), befalls(Sampled, 1))
}

func TestExamsSeeTheSignsOfClinicalDetection(t *testing.T) {
	pop := inRow(0, 100)
	pop.Types, pop.Farms[1].Type = append(pop.Types, "watched"), 1
	newTrial(t, pop, shipping(pop, network.Shipment{Destination: 1}), clinicalAtOnce, twoDays, `
		clinical_detection = { before_first = { cattle = 0.1, watched = 1 }, after_first = 0 }
		trace_in_direct = { period_days = { watched = 5 }, success = 1, exam_multiplier = 5 }
		[shipments]`).expectRate("on either day, or by the exam", 1-0.9*0.9*0.5, befalls(Detected, 0))
}

func TestANewHerdIsNotCulledForTheOldOnesContacts(t *testing.T) {
	pop := inRow(0, 1)
	o := newTrial(t, pop, shipping(pop, network.Shipment{Destination: 1}), clinicalAtOnce, `
		stop.max_days = 12
		disease.latent_days = 0
		clinical_detection = { before_first = 1, after_first = 0 }
		culling = { probability = 1, restock_days = 2 }
		ring_culling = [{ radius_km = 2 }]
		trace_out_direct = { period_days = 0, success = 1, delay_days = 8, cull_priority = 1 }
		[shipments]`).outbreak(1)
	expectDays(t, o, Traced, 1, 9)
	if culls := daysOf(o, Culled, 1); len(culls) != 1 || len(daysOf(o, Restocked, 1)) != 1 {
		t.Errorf("culled on days %v", culls)
	}
}
