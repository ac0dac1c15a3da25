package engine

import (
	"math"
	"testing"

	"github.com/hato-epi/hato/network"
)

func TestAFarmInTwoKindsOfZoneCountsOnce(t *testing.T) {
	const timed = "protection_zone = { radius_km = 5, days = 3 }\non_detection.zone_focus = true"
	// From day 2, farms 0 and 1 are in both zones, and farm 2 in the timed one alone.
	for stop, farmDays := range map[string]int64{"stop.max_days = 10": 2*9 + 3, twoDays: 3 * 3} {
		o := newTrial(t, inRow(0, 1, 4), nil, clinicalAtOnce, detectedAtOnce, stop, timed,
			"zone = [{ name = 'ring', radius_km = 2 }]").outbreak(1)
		expectDays(t, o, EnteredZones, 1, 2)
		expectDays(t, o, LeftZones, 2, 5)
		if o.Days[2].InZones != 3 || o.Totals.ZoneFarms != 3 || o.Totals.ZoneFarmDays != farmDays {
			t.Errorf("%s: %d farms on day 2, and totals %+v", stop, o.Days[2].InZones, o.Totals)
		}
	}
}

func TestLastingZonesActOnBeFASTRoutes(t *testing.T) {
	// The index farm is latent on day 1, when a test finds it, and infectious in a zone on day 2.
	const found = `
		stop.max_days = 2
		disease.latent_days = 1
		serology.sensitivity = 1
		preventive_testing = { every_days = 1, where = "true" }
		on_detection = { zone_focus = true }`
	const visits = "people = { rate = 2, probability = 1, max_visits = 2, range_km = 10 }"
	const wide = "zone = [{ name = 'z', radius_km = 5, direct_multiplier = 0.4, indirect_multiplier = 0.25 }]"
	pop := inRow(0, 3)
	for control, passing := range map[string]float64{
		wide: 0.25, "zone = [{ name = 'z', radius_km = 1 }]": 0, "on_detection.quarantine = true": 1,
	} {
		newTrial(t, pop, nil, clinicalAtOnce, found, visits, control).testing(0).
			expectRate(control, 1-math.Exp(-passing), befalls(Infected, 1))
	}
	newTrial(t, pop, shipping(pop, network.Shipment{Destination: 1}), clinicalAtOnce, found, wide, "[shipments]").
		testing(0).recordingExposures().
		expectRate("the second day's shipment", 0.4, func(o *Outbreak) bool { return len(daysOf(o, Exposed, 1)) == 2 })
}

func TestALastingZoneMultipliesClinicalDetection(t *testing.T) {
	pop := inRow(0, 1)
	newTrial(t, pop, shipping(pop, network.Shipment{Destination: 1}), clinicalAtOnce, twoDays, `
		clinical_detection = { before_first = 1, after_first = 0.2 }
		on_detection.zone_focus = true
		zone = [{ name = "z", radius_km = 5, detection = 3 }]
		[shipments]`).expectRate("in the zone", 0.6, befalls(Detected, 1))
}
