package engine

import (
	"testing"

	"github.com/hato-epi/hato/network"
)

func TestRingVaccinationProtectsFromRecordedShipments(t *testing.T) {
	const beFAST = `
		stop.max_days = 10
		disease.within_farm_beta = 0
		clinical_detection = { before_first = 1, after_first = 0 }
		[shipments]`
	const naadsm = `
		vaccine = { delay_days = 2, immune_days = 100 }
		ring_vaccination = [{ radius_km = 5 }]`
	// Farm 0 ships its one infected animal to each neighbour with probability 0.5, on one of the ten days.
	pop := inRow(0, 3, 8)
	net := shipping(pop,
		network.Shipment{Origin: 0, Destination: 1, Animals: 50}, network.Shipment{Origin: 0, Destination: 2, Animals: 50},
		network.Shipment{Day: 9, Origin: 2, Destination: 0, Animals: 1})
	newTrial(t, pop, net, clinicalAtOnce, beFAST).expectRate("without vaccination", 0.5, befalls(Infected, 1))

	// Detected on day 1, vaccinated on day 2, immune from day 5.
	mixed := newTrial(t, pop, net, clinicalAtOnce, beFAST, naadsm)
	mixed.expectRate("inside the ring", 0.5*4/10, befalls(Infected, 1))
	mixed.expectRate("outside the ring", 0.5, befalls(Infected, 2))
	expectDays(t, mixed.outbreak(1), Vaccinated, 1, 2)
}

func TestNAADSMTracingFollowsRecordedShipments(t *testing.T) {
	pop := inRow(0, 50)
	trial := newTrial(t, pop, shipping(pop, network.Shipment{Origin: 0, Destination: 1, Animals: 1}), clinicalAtOnce, detectedAtOnce, `
		stop.max_days = 3
		trace_out_direct = { period_days = 1, success = 0.6, cull_priority = 1 }
		[culling]
		[shipments]`)
	trial.expectRate("culled for the shipment of today or yesterday", 1-0.4*0.4, befalls(Culled, 1))
}
