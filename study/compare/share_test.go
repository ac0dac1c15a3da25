package compare

import (
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestShareLowestCountsSharedWeightsOnce(t *testing.T) {
	series, weights := [][]float64{{1, 5, 2}, {2, 5, 1}}, []float64{5, 2, 1}
	for _, other := range [][]float64{weights, {1, 1, 1}} {
		if got := shareLowest(series, [][]float64{weights, other}); !floats.EqualApprox(got, []float64{0.75, 0.25}, 1e-12) {
			t.Errorf("beside the weights %v, got %v", other, got)
		}
	}
}
