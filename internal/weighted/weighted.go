// Package weighted lets methods for plain draws serve for weighted ones.
package weighted

import (
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Plain turns weighted values into plain ones with the same mean and the same standard error, so that methods
// for plain draws apply, paired ones too: z = m + w (x - m) / mean(w), where m is the weighted mean.
func Plain(values, weights []float64) []float64 {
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
