package random

import "math"

// Hypergeometric returns how many of the marked are among those drawn from total without replacement.
// It is exact, and its steps are bounded: mostSingleDraws, or some 40 standard deviations.
func (s *Stream) Hypergeometric(drawn, marked, total int) int {
	// Changing this changes what a seed means.
	const mostSingleDraws = 10_000
	// The two roles are symmetric, so step through the fewer.
	fewer, more := min(drawn, marked), max(drawn, marked)
	if fewer > mostSingleDraws {
		return int(hypergeometricQuantile(s.Float64(), float64(fewer), float64(more), float64(total)))
	}
	found := 0
	for i := range fewer {
		if s.Float64()*float64(total-i) < float64(more-found) {
			found++
		}
	}
	return found
}

// hypergeometricQuantile weighs each count against the mode by the ratios P(k+1) / P(k), which keep their precision
// where factorials would not.
func hypergeometricQuantile(u, fewer, more, total float64) float64 {
	const negligible = 1e-20
	ratio := func(k float64) float64 { return (fewer - k) * (more - k) / ((k + 1) * (total - fewer - more + k + 1)) }
	lowest := max(fewer+more-total, 0)
	mode := min(max(math.Floor((fewer+1)*(more+1)/(total+2)), lowest), fewer)
	sum, last := 1.0, mode
	for weight := 1.0; last < fewer && weight > negligible; last++ {
		weight *= ratio(last)
		sum += weight
	}
	k, weight := mode, 1.0
	for ; k > lowest && weight > negligible; k-- {
		weight /= ratio(k - 1)
		sum += weight
	}
	for left := u * sum; k < last && left >= weight; k++ {
		left, weight = left-weight, weight*ratio(k)
	}
	return k
}

// AnyMarked is the probability that those drawn from total without replacement include one of the marked.
func AnyMarked(drawn, marked, total float64) float64 {
	const mostFactors, certain = 1000, 40
	fewer, more := min(drawn, marked), max(drawn, marked)
	if fewer <= mostFactors {
		none := 1.0
		for i := 0.0; i < fewer && none > 1e-17; i++ {
			none *= max(1-more/(total-i), 0)
		}
		return 1 - none
	}
	if fewer*more/total > certain { // the chance of none is below exp(−40)
		return 1
	}
	// The sum of ln(1 − more / (total − i)), expanded around its middle term. The result is within 1e-12.
	middle := total - (fewer-1)/2
	curvature := 1/(middle*middle) - 1/((middle-more)*(middle-more))
	return -math.Expm1(fewer*math.Log1p(-more/middle) + fewer*(fewer*fewer-1)/24*curvature)
}
