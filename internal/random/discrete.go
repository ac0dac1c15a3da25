package random

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat/combin"
	"gonum.org/v1/gonum/stat/distuv"
)

// Poisson returns a Poisson count, by inversion, so that a fixed stream gives its quantile.
func (s *Stream) Poisson(mean float64) int {
	if mean > 500 { // exp(-mean) would underflow
		u, cdf := s.Float64(), distuv.Poisson{Lambda: mean}.CDF
		return sort.Search(int(2*mean), func(k int) bool { return cdf(float64(k)) > u })
	}
	u := s.Float64()
	if u < 1-mean { // below exp(-mean), without computing it
		return 0
	}
	count := 0
	for p := math.Exp(-mean); u >= p && p > 0; p *= mean / float64(count) {
		u -= p
		count++
	}
	return count
}

// steps is the law of rising values with the given weights.
func steps(values, weights []float64) law {
	upTo := make([]float64, len(weights))
	total := 0.0
	for i, weight := range weights {
		total += weight
		upTo[i] = total
	}
	return law{low: values[0], high: values[len(values)-1], quantile: func(u float64) float64 {
		// The allowance keeps a quantile that falls exactly on a step from depending on rounding.
		i, _ := slices.BinarySearch(upTo, max((u-1e-14)*total, math.SmallestNonzeroFloat64))
		return values[min(i, len(values)-1)]
	}}
}

// counts tabulates a law on the whole numbers from low to high, outwards from its mean until the tails vanish.
func counts(low, high, mean float64, logProb func(float64) float64) law {
	if low == high {
		return law{low: low, high: high}
	}
	const negligible = -50
	first := max(low, math.Floor(mean))
	for first > low && logProb(first) > negligible {
		first--
	}
	var values, weights []float64
	for k := first; k <= high && (k <= mean || logProb(k) > negligible); k++ {
		values, weights = append(values, k), append(weights, math.Exp(logProb(k)))
	}
	return law{low: low, high: high, quantile: steps(values, weights).quantile}
}

func binomial(a []float64) law {
	if a[1] == 0 || a[1] == 1 {
		return law{low: a[0] * a[1], high: a[0] * a[1]}
	}
	return counts(0, a[0], a[0]*a[1], distuv.Binomial{N: a[0], P: a[1]}.LogProb)
}

// negativeBinomial counts the failures before the given number of successes.
func negativeBinomial(a []float64) law {
	successes, p := a[0], a[1]
	if p == 1 {
		return law{}
	}
	logGamma := func(x float64) float64 { y, _ := math.Lgamma(x); return y }
	return counts(0, inf, successes*(1-p)/p, func(k float64) float64 {
		return logGamma(k+successes) - logGamma(k+1) - logGamma(successes) + successes*math.Log(p) + k*math.Log1p(-p)
	})
}

func hypergeometric(a []float64) law {
	drawn, marked, total := a[0], a[1], a[2]
	choose := combin.LogGeneralizedBinomial
	return counts(max(0, drawn+marked-total), min(drawn, marked), drawn*marked/total, func(k float64) float64 {
		return choose(marked, k) + choose(total-marked, drawn-k) - choose(total, drawn)
	})
}

func validTable(a []float64) bool {
	total := 0.0
	for i := 0; i < len(a); i += 2 {
		if a[i+1] < 0 || i > 0 && a[i] <= a[i-2] {
			return false
		}
		total += a[i+1]
	}
	return math.Abs(total-1) < 1e-6
}

func table(a []float64) law {
	var values, weights []float64
	for i := 0; i < len(a); i += 2 {
		values, weights = append(values, a[i]), append(weights, a[i+1])
	}
	return steps(values, weights)
}
