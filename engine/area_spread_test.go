package engine

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func TestAreaSpreadInfectsAsThePairByPairVersion(t *testing.T) {
	const iterations = 400
	for _, rule := range []string{
		"local_area = [{ probability = 0.02, source_animals = 20, target_animals = 20, distance_km = 1 }]",
		"airborne = [{ decay = 'exponential', probability = 0.45, bearing_start = 300, bearing_end = 200 }]",
		"airborne = [{ decay = 'linear', probability = 0.1, max_km = 5 }]",
	} {
		var infections [2][]float64
		for i := range infections {
			trial := newTrial(t, villages(200, 2), nil, clinicalAtOnce, "stop.max_days = 2", rule)
			trial.options.eachPair = i == 1
			for iteration := range iterations {
				infections[i] = append(infections[i], float64(trial.outbreak(i*iterations+iteration).Totals.Infections))
			}
		}
		fast, fastVariance := stat.MeanVariance(infections[0], nil)
		plain, plainVariance := stat.MeanVariance(infections[1], nil)
		if plain < 1.5 || math.Abs(fast-plain) > 4*math.Sqrt((fastVariance+plainVariance)/iterations) {
			t.Errorf("%s: %.2f infections, and %.2f pair by pair", rule, fast, plain)
		}
	}
}

func TestAWarmNAADSMWorkerAllocatesNextToNothing(t *testing.T) {
	trial := registerTrial(t, clusteredHerds(2000), layered(t, contactAndControl, byNearness, byWind, vaccinationRings))
	all := func() {
		for i := range 10 {
			trial.outbreak(i + 1)
		}
	}
	if allocations := testing.AllocsPerRun(2, all); allocations > 10 {
		t.Errorf("%g allocations in ten outbreaks", allocations)
	}
}
