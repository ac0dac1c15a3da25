package network

import (
	"math"
	"slices"
	"sort"

	"github.com/hato-epi/hato/population"
)

// A FitClass counts shipments by distance, or farms by degree, in the sample and in as many generated shipments.
type FitClass struct {
	Measure             string  // distance_km, in_degree or out_degree
	From, Below         float64 // Below is NaN in the last class
	Observed, Generated int
}

var (
	distanceClassesKm = []float64{0, 5, 10, 20, 50, 100, 200, 500}
	degreeClasses     = []float64{1, 2, 3, 5, 10, 20, 50}
)

func compareTrades(farms *population.Population, observed, generated []trade) []FitClass {
	distances := func(trades []trade) (km []float64) {
		for _, t := range trades {
			km = append(km, kmBetween(farms, t.origin, t.destination))
		}
		return km
	}
	observedIn, observedOut := tradeDegrees(observed, len(farms.Farms))
	generatedIn, generatedOut := tradeDegrees(generated, len(farms.Farms))
	return slices.Concat(
		classify("distance_km", distanceClassesKm, distances(observed), distances(generated)),
		classify("in_degree", degreeClasses, observedIn, generatedIn),
		classify("out_degree", degreeClasses, observedOut, generatedOut))
}

func tradeDegrees(trades []trade, farms int) (in, out []float64) {
	in, out = make([]float64, farms), make([]float64, farms)
	seen := map[[2]int32]bool{}
	for _, t := range trades {
		if link := [2]int32{t.origin, t.destination}; !seen[link] {
			seen[link] = true
			out[t.origin]++
			in[t.destination]++
		}
	}
	return in, out
}

// classify leaves out values below the first class.
func classify(measure string, starts, observed, generated []float64) []FitClass {
	count := func(values []float64) []int {
		counts := make([]int, len(starts)+1)
		for _, value := range values {
			counts[sort.Search(len(starts), func(i int) bool { return starts[i] > value })]++
		}
		return counts[1:]
	}
	seen, drawn, ends := count(observed), count(generated), append(slices.Clone(starts[1:]), math.NaN())
	classes := make([]FitClass, len(starts))
	for i := range classes {
		classes[i] = FitClass{measure, starts[i], ends[i], seen[i], drawn[i]}
	}
	return classes
}
