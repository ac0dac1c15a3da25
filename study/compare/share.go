package compare

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// shareLowest gives the weighted share of iterations in which each series was the lowest. Ties are shared.
// Scenarios with the same weights share their index cases. Others draw their own, so their weights multiply.
func shareLowest(series, weights [][]float64) []float64 {
	joint := slices.Clone(weights[0])
	for i, own := range weights[1:] {
		if !slices.ContainsFunc(weights[:i+1], func(other []float64) bool { return slices.Equal(own, other) }) {
			floats.Mul(joint, own)
		}
	}
	shares, values, total := make([]float64, len(series)), make([]float64, len(series)), floats.Sum(joint)
	for draw, weight := range joint {
		for i := range series {
			values[i] = series[i][draw]
		}
		lowest := slices.Min(values)
		ties := floats.Count(func(value float64) bool { return value == lowest }, values)
		for i, value := range values {
			if value == lowest {
				shares[i] += weight / total / float64(ties)
			}
		}
	}
	return shares
}
