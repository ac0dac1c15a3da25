package engine

import (
	"fmt"
	"math"
	"testing"

	"github.com/hato-epi/hato/network"
)

const halfInFebruary = "season = [2, 0.5, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]"

func TestEveryRouteFollowsItsSeason(t *testing.T) {
	pop := inRow(0, 1)
	daily := shipping(pop, network.Shipment{Origin: 0, Destination: 1, Animals: 100})
	byRate := func(rate float64) float64 { return -math.Expm1(-rate) }
	byChance := func(p float64) float64 { return p }
	for _, route := range []struct {
		section string
		chance  func(float64) float64
	}{
		{"kernel_spread = { form = 'table', table = [[0, 0.2], [5, 0.2]], %s }", byRate},
		{"local_spread = { band_km = [5], probability = [0.2], %s }", byChance},
		{"shipments = { mode = 'resample', rate_scale = 0.2, %s }", byRate},
		{"people = { rate = 0.4, probability = 1, max_visits = 2, range_km = 5, %s }", byRate},
		{"contact = [{ kind = 'indirect', rate = 0.2, distance_km = 1, probability = 1, %s }]", byRate},
		{"airborne = [{ decay = 'exponential', probability = 0.2, %s }]", byChance},
	} {
		// Day 1 is 31 January, 1 February and 1 March.
		for startDay, multiplier := range map[int]float64{30: 2, 31: 0.5, 59: 0} {
			section := fmt.Sprintf(route.section, halfInFebruary)
			trial := newTrial(t, pop, daily, clinicalAtOnce, "stop.max_days = 1", fmt.Sprint("start_day = ", startDay), section)
			trial.expectRate(fmt.Sprint(section, " from day ", startDay), route.chance(0.2*multiplier), befalls(Infected, 1))
		}
	}
}

func TestOutbreaksStartOnAnyDayOfTheYearUnlessToldOne(t *testing.T) {
	trial := newTrial(t, inRow(0, 1), nil, clinicalAtOnce, "stop.max_days = 1",
		"local_spread = { band_km = [5], probability = [0.5], "+halfInFebruary+" }")
	trial.expectRate("infected", (31+28*0.25)/365, befalls(Infected, 1))
}

func TestSeasonsKeepStepWithAYearOfShipments(t *testing.T) {
	const march2023, january2024, february2024 = 19417, 19737, 19781 // 1 March, 15 January, 28 February
	pop := inRow(0, 1, 100, 200)
	net := shipping(pop,
		network.Shipment{Day: march2023, Origin: 3, Destination: 2, Animals: 1},
		network.Shipment{Day: january2024, Origin: 0, Destination: 2, Animals: 100},
		network.Shipment{Day: february2024, Origin: 3, Destination: 2, Animals: 1})
	layers := []string{clinicalAtOnce, "stop.max_days = 1\nshipments = {}", "local_spread = { band_km = [5], probability = [0.5], " + halfInFebruary + " }"}
	trial := newTrial(t, pop, net, layers...)
	trial.expectRate("the January shipment, in January's season", 1.0/365, func(o *Outbreak) bool { return o.Totals.InfectedFarms == 3 })
	trial.expectRate("the January shipment, out of season", 0, func(o *Outbreak) bool { return befalls(Infected, 2)(o) && !befalls(Infected, 1)(o) })
	newTrial(t, pop, net, append(layers, "start_day = 14")...).expectRate("a start on 14 January", 1, befalls(Infected, 2))
}
