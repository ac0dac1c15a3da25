package pipeline

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/hato-epi/hato/export"
)

func TestUnweightedKeepsTheMeanAndItsError(t *testing.T) {
	// The mean is 24 / 4, and its error sqrt(3/2 × (6² + 2² + 8²)) / 4.
	got := export.EstimateOf(unweighted([]float64{0, 4, 10}, []float64{1, 1, 2}))
	if math.Abs(got.Mean-6) > 1e-12 || math.Abs(got.Error-math.Sqrt(156)/4) > 1e-12 {
		t.Errorf("got %+v", got)
	}
}

func TestShareLowestCountsSharedWeightsOnce(t *testing.T) {
	series, weights := [][]float64{{1, 5, 2}, {2, 5, 1}}, []float64{5, 2, 1}
	for _, other := range [][]float64{weights, {1, 1, 1}} {
		if got := shareLowest(series, [][]float64{weights, other}); !floats.EqualApprox(got, []float64{0.75, 0.25}, 1e-12) {
			t.Errorf("beside the weights %v, got %v", other, got)
		}
	}
}
