package pipeline

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// unweighted turns weighted values into plain ones with the same mean and the same standard error, so that methods
// for plain draws apply, paired ones too: z = m + w (x - m) / mean(w), where m is the weighted mean.
func unweighted(values, weights []float64) []float64 {
	if !slices.ContainsFunc(weights, func(weight float64) bool { return weight != 1 }) {
		return values
	}
	mean, meanWeight := stat.Mean(values, weights), stat.Mean(weights, nil)
	plain := make([]float64, len(values))
	for i, value := range values {
		plain[i] = mean + weights[i]*(value-mean)/meanWeight
	}
	return plain
}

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
