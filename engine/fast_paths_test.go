package engine

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func TestSpentSourcesStillInfectRestockedFarms(t *testing.T) {
	pop := inRow(0, 0.5)
	pop.Types, pop.Farms[0].Type = append(pop.Types, "hidden"), 1
	trial := newTrial(t, pop, nil, clinicalAtOnce, `
		stop.max_days = 6
		local_spread = { band_km = 1, probability = 0.4 }
		clinical_detection = { before_first = { cattle = 1, hidden = 0 }, after_first = 0 }
		culling = { probability = 1, restock_days = 2 }`)
	// Infected on day 1, culled on 2 and restocked on 5, it has two more days at risk; a day later, one.
	trial.expectRate("twice", 0.4*(1-0.6*0.6)+0.6*0.4*0.4, func(o *Outbreak) bool { return len(daysOf(o, Infected, 1)) == 2 })
}

func TestSaturatedOutbreaksAreThoseOfThePairByPairVersion(t *testing.T) {
	const iterations = 150
	var infections [2][]float64
	for i := range infections {
		trial := newTrial(t, villages(100, 2), nil, preset("fmd-peru"), `
			stop.max_days = 70
			local_spread.scale = 3
			culling = { capacity = 2, restock_days = 3 }`)
		trial.options.eachPair = i == 1
		for iteration := range iterations {
			infections[i] = append(infections[i], float64(trial.outbreak(i*iterations+iteration).Totals.Infections))
		}
	}
	fast, fastVariance := stat.MeanVariance(infections[0], nil)
	plain, plainVariance := stat.MeanVariance(infections[1], nil)
	if plain < 120 || math.Abs(fast-plain) > 4*math.Sqrt((fastVariance+plainVariance)/iterations) {
		t.Errorf("%.1f infections among 100 farms, and %.1f pair by pair", fast, plain)
	}
}

func TestAWarmWorkerAllocatesNothing(t *testing.T) {
	trial := newTrial(t, villages(3000, 1), nil, preset("fmd-peru"), "stop.max_infected = 500")
	all := func() {
		for i := range 10 {
			trial.outbreak(i + 1)
		}
	}
	if allocations := testing.AllocsPerRun(2, all); allocations > 10 {
		t.Errorf("%g allocations in ten outbreaks", allocations)
	}
}
