// Package compare sets alternatives against one another on paired draws.
package compare

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hato-epi/hato/internal/random"
)

// A Difference is the mean of an alternative less that of a baseline.
type Difference struct {
	Mean, StandardError float64
	// Low, High and P allow for all the comparisons made, by Bonferroni's rule.
	Low, High, P float64
}

// Clear reports whether the interval leaves out zero.
func (d Difference) Clear() bool { return d.Low > 0 || d.High < 0 }

// Paired gives Student's interval for one of several comparisons that hold together with a confidence.
// It needs at least two pairs.
func Paired(alternative, baseline []float64, confidence float64, comparisons int) Difference {
	gaps := make([]float64, len(baseline))
	for i := range gaps {
		gaps[i] = alternative[i] - baseline[i]
	}
	mean, sd := stat.MeanStdDev(gaps, nil)
	se, student := sd/math.Sqrt(float64(len(gaps))), distuv.StudentsT{Sigma: 1, Nu: float64(len(gaps) - 1)}
	margin, p := se*student.Quantile(1-(1-confidence)/float64(2*comparisons)), 1.0
	if mean != 0 {
		p = min(1, 2*float64(comparisons)*student.Survival(math.Abs(mean/se)))
	}
	return Difference{mean, se, mean - margin, mean + margin, p}
}

// Lowest gives, for each of several series of paired draws, the chance that its true mean is the lowest, by the
// bootstrap, and the share of draws in which it was. Ties are shared.
//
// Deprecated: its stream is of an internal type, so only Hato itself can call it.
func Lowest(series [][]float64, stream random.Stream) (chance, share []float64) {
	draws := len(series[0])
	chance, share = make([]float64, len(series)), make([]float64, len(series))
	values := make([]float64, len(series))
	for draw := range draws {
		for i := range series {
			values[i] = series[i][draw]
		}
		credit(share, values, 1/float64(draws))
	}
	resamples := min(max(100_000_000/(draws*len(series)), 200), 4000)
	for range resamples {
		clear(values)
		for range draws {
			draw := stream.IntN(draws)
			for i := range series {
				values[i] += series[i][draw]
			}
		}
		credit(chance, values, 1/float64(resamples))
	}
	return chance, share
}

func credit(wins, values []float64, prize float64) {
	lowest, ties := slices.Min(values), 0.0
	for _, value := range values {
		if value == lowest {
			ties++
		}
	}
	for i, value := range values {
		if value == lowest {
			wins[i] += prize / ties
		}
	}
}
