package engine

import (
	"math"
	"testing"

	"github.com/hato-epi/hato/network"
)

func TestVisitorsInfectAtTheirRate(t *testing.T) {
	for _, key := range []string{"product_vehicles", "people", "veterinarians"} {
		pop := inRow(0, 3, 50)
		pop.Types, pop.Farms[1].Type = append(pop.Types, "camelids"), 1
		trial := newTrial(t, pop, nil, clinicalAtOnce, "stop.max_days = 1",
			key+" = { rate = 2, probability = { default = 0.9, camelids = 0.3 }, max_visits = 3, range_km = 10 }")
		// A visitor has 0, 1 or 2 calls left, all at the only neighbour.
		trial.expectRate(key, 1-math.Exp(-2*(0+0.3+(1-0.7*0.7))/3), befalls(Infected, 1))
		trial.expectRate(key+" out of range", 0, befalls(Infected, 2))
	}
}

func TestRestrictionsStopEachKindOfVisitor(t *testing.T) {
	// The index farm is latent on day 1, when a test finds it, and infectious on day 2.
	const found = `
		stop.max_days = 2
		disease.latent_days = 1
		serology.sensitivity = 1
		preventive_testing = { every_days = 1, where = "true" }`
	const visits = " = { rate = 2, probability = 1, max_visits = 2, range_km = 10 }"
	const shares = "vehicles = 0.75, people = 0.5"
	for rule, restricted := range map[string]bool{
		"farm_restriction = { " + shares + " }":                                          true,
		"national_restriction = { days = 1, " + shares + " }":                            true,
		"protection_zone = { radius_km = 1, days = 1, restriction = { " + shares + "} }": true,
		"national_restriction = { enabled = false, days = 1, " + shares + " }":           false,
	} {
		for key, passing := range map[string]float64{"product_vehicles": 0.25, "people": 0.5, "veterinarians": 0.5} {
			if !restricted {
				passing = 1
			}
			trial := newTrial(t, inRow(0, 3), nil, clinicalAtOnce, found, key+visits, rule).testing(0)
			trial.expectRate(key+" under "+rule, 1-math.Exp(-passing), befalls(Infected, 1))
		}
	}
}

func TestNationalRestrictionEnds(t *testing.T) {
	pop := inRow(0, 100)
	o := newTrial(t, pop, shipping(pop, network.Shipment{Destination: 1}), clinicalAtOnce, `
		stop.max_days = 9
		disease.latent_days = 0
		[shipments]`, detectedAtOnce, "national_restriction = { days = 3, animals = 1 }").recordingExposures().outbreak(1)
	expectDays(t, o, Exposed, 1, 1, 5, 6, 7, 8, 9)
}

func TestAnimalVehiclesInfectLaterFarmsOfTheirRound(t *testing.T) {
	pop := inRow(1, 2, 3, 4, 5, 6, 7, 8, 9, 10)
	net := shipping(pop,
		network.Shipment{Origin: 8, Destination: 9, Vehicle: 2}, network.Shipment{Origin: 0, Destination: 1, Vehicle: 1},
		network.Shipment{Origin: 6, Destination: 7, Vehicle: 2}, network.Shipment{Origin: 2, Destination: 3, Vehicle: 1},
		network.Shipment{Origin: 4, Destination: 5, Vehicle: 1})
	net.Vehicles = []string{"", "a", "b"}
	const day = "stop.max_days = 1\n[shipments]"
	trial := newTrial(t, pop, net, clinicalAtOnce, day, "animal_vehicles = { probability = 0.3, max_visits = 4 }")
	for farm, want := range map[int32]float64{2: 0.3, 3: 0.3, 4: 0, 6: 0, 8: 0} {
		trial.expectRate("four visits", want, befalls(Infected, farm))
	}
	newTrial(t, pop, net, clinicalAtOnce, day, "animal_vehicles = { probability = 0.3, max_visits = 6 }").expectRate("six visits", 0.3, befalls(Infected, 5))
	newTrial(t, pop, net, clinicalAtOnce, day, "animal_vehicles = { probability = 1, max_visits = 4 }", "disease.within_farm_beta = 0").
		expectRate("one animal in a hundred is infected", 0.01, befalls(Infected, 2))

	net = shipping(pop, network.Shipment{Origin: 0, Destination: 1}, network.Shipment{Origin: 8, Destination: 9}, network.Shipment{Origin: 2, Destination: 3})
	trial = newTrial(t, pop, net, clinicalAtOnce, day, "animal_vehicles = { probability = 0.3, max_visits = 4, shared_km = 5 }")
	trial.expectRate("unnamed vehicle, same square", 0.3, befalls(Infected, 3))
	trial.expectRate("unnamed vehicle, another square", 0, befalls(Infected, 8))
}

func TestShipmentsScale(t *testing.T) {
	pop := inRow(0, 100)
	net := shipping(pop, network.Shipment{Destination: 1, Animals: 10})
	newTrial(t, pop, net, clinicalAtOnce, "stop.max_days = 1\nshipments = { mode = 'resample', rate_scale = 0.5 }").
		expectRate("rate", 1-math.Exp(-0.5), befalls(Infected, 1))
	newTrial(t, pop, net, clinicalAtOnce, "stop.max_days = 1\ndisease.within_farm_beta = 0\nshipments.size_scale = 3").
		expectRate("size", 0.3, befalls(Infected, 1))
}
