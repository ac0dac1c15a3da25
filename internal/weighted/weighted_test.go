package weighted

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func TestPlainKeepsTheMeanAndItsError(t *testing.T) {
	// The mean is 24 / 4, and its error sqrt(3/2 × (6² + 2² + 8²)) / 4.
	mean, sd := stat.MeanStdDev(Plain([]float64{0, 4, 10}, []float64{1, 1, 2}), nil)
	if math.Abs(mean-6) > 1e-12 || math.Abs(sd/math.Sqrt(3)-math.Sqrt(156)/4) > 1e-12 {
		t.Errorf("the mean is %g, and the standard deviation %g", mean, sd)
	}
}
