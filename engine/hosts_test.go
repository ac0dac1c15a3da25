package engine

import (
	"math"
	"testing"

	"github.com/hato-epi/hato/network"
	"github.com/hato-epi/hato/population"
)

const pigsOnly = "disease = { latent_days.pigs = 0, subclinical_days = 0 }"

// pigsAmongCattle has the pig farms first, all within a kilometre.
func pigsAmongCattle(pigs, cattle int) *population.Population {
	pop := inRow(make([]float64, pigs+cattle)...)
	pop.Types = append(pop.Types, "pigs")
	for i := range pop.Farms {
		if pop.Farms[i].XKm = float64(i) / float64(len(pop.Farms)); i < pigs {
			pop.Farms[i].Type = 1
		}
	}
	return pop
}

func TestOtherTypesDoNotDiluteVisits(t *testing.T) {
	const visits = "people = { rate = 2, probability = 1, max_visits = 2, range_km = 10 }"
	for name, layers := range map[string][]string{
		"cattle cannot catch it": {pigsOnly, oneDay, visits},
		"cattle are not served":  {clinicalAtOnce, oneDay, visits, "people.rate = { pigs = 2, cattle = 0 }"},
	} {
		trial := newTrial(t, pigsAmongCattle(2, 2000), nil, layers...)
		trial.expectRate(name, 1-math.Exp(-1), befalls(Infected, 1))
		r, err := newReproducer(trial.epidemic, 1).compute(t.Context())
		if err != nil || math.Abs(r.ByVisitors[0]-(1-math.Exp(-1))) > 0.01 {
			t.Errorf("%s: reproduction number %g, %v", name, r.ByVisitors[0], err)
		}
	}
}

func TestOtherTypesDoNotDiluteRoundsOrMarkets(t *testing.T) {
	pop := pigsAmongCattle(4, 2)
	net := shipping(pop, network.Shipment{Origin: 0, Destination: 1}, network.Shipment{Origin: 4, Destination: 5},
		network.Shipment{Origin: 2, Destination: 3})
	newTrial(t, pop, net, pigsOnly, oneDay, "[shipments]",
		"animal_vehicles = { probability = 0.3, max_visits = 4, shared_km = 5 }").
		expectRate("the next pig farm of the round", 0.3, befalls(Infected, 3))

	net = shipping(pop,
		network.Shipment{Origin: 0, Destination: 6, Animals: 1}, network.Shipment{Origin: 4, Destination: 6, Animals: 90},
		network.Shipment{Origin: 6, Destination: 5, Animals: 90}, network.Shipment{Origin: 6, Destination: 1, Animals: 1})
	net.Holdings = append(net.Holdings, network.Holding{Role: network.Market})
	newTrial(t, pop, net, pigsOnly, oneDay, "[shipments]").expectRate("the only buyer of pigs", 1, befalls(Infected, 1))
}

func TestRingsTakeOtherTypesOnlyByName(t *testing.T) {
	for rule, want := range map[string]int32{
		"ring_vaccination = [{ radius_km = 5 }]":                                   1,
		"ring_vaccination = [{ radius_km = 5, to = ['pigs', 'cattle'] }]":          4,
		"ring_vaccination = [{ radius_km = 5 }]\nrules.rings_take_any_type = true": 4,
	} {
		o := newTrial(t, pigsAmongCattle(2, 3), nil, pigsOnly, detectedAtOnce, twoDays, rule).outbreak(1)
		if o.Totals.VaccinatedFarms != want {
			t.Errorf("%s: %d farms vaccinated, want %d", rule, o.Totals.VaccinatedFarms, want)
		}
	}
}
