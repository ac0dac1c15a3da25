package export

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/hato-epi/hato/internal/columnar"
)

// An Estimate is a mean and its Monte Carlo standard error.
type Estimate struct{ Mean, Error float64 }

// EstimateOf returns the mean of some draws.
func EstimateOf(draws []float64) Estimate {
	mean, sd := stat.MeanStdDev(draws, nil)
	return Estimate{mean, sd / math.Sqrt(float64(len(draws)))}
}

func estimateColumns[R any](name, description string, field func(*R) *Estimate) []columnar.Column[R] {
	return []columnar.Column[R]{
		columnar.Float(name, description, func(r *R) *float64 { return &field(r).Mean }),
		columnar.Float(name+"_se", "Its Monte Carlo standard error.", func(r *R) *float64 { return &field(r).Error }),
	}
}
