package report

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// An observation is one outbreak's value. If the outbreak was cut short, the true value may be greater.
type observation struct {
	value, weight float64
	cut           bool
}

// A distribution is in ascending order of value.
type distribution []observation

func newDistribution(observations []observation) distribution {
	slices.SortStableFunc(observations, func(x, y observation) int {
		return cmp.Compare(x.value, y.value)
	})
	return observations
}

func (d distribution) weight() (total float64) {
	for _, o := range d {
		total += o.weight
	}
	return total
}

// rank is the place of the first observation at which a share p of the weight is reached.
func (d distribution) rank(p float64) int {
	missing := p * d.weight() * (1 - 1e-12)
	for i, o := range d {
		if missing -= o.weight; missing <= 0 {
			return i
		}
	}
	return len(d) - 1
}

func (d distribution) at(p float64) float64 { return d[d.rank(p)].value }

// isLowerBound says whether the percentile would rise if the outbreaks cut short had gone on to be the largest.
func (d distribution) isLowerBound(p float64) bool {
	value, missing := d.at(p), p*d.weight()*(1-1e-12)
	for _, o := range d {
		if !o.cut && o.value <= value {
			missing -= o.weight
		}
	}
	return missing > 0
}

func (d distribution) anyCut() bool {
	return slices.ContainsFunc(d, func(o observation) bool { return o.cut })
}

// share is the part of the weight that meets a condition.
func (d distribution) share(meets func(observation) bool) float64 {
	var part float64
	for _, o := range d {
		if meets(o) {
			part += o.weight
		}
	}
	return part / d.weight()
}

// mean has the standard error of a ratio of sums, which with equal weights is the usual one. One value gives NaN.
func (d distribution) mean() (mean, standardError float64) {
	total, n := d.weight(), float64(len(d))
	for _, o := range d {
		mean += o.weight * o.value
	}
	mean /= total
	if len(d) < 2 {
		return mean, math.NaN()
	}
	var squares float64
	for _, o := range d {
		deviation := o.weight * (o.value - mean)
		squares += deviation * deviation
	}
	return mean, math.Sqrt(squares*n/(n-1)) / total
}

const atLeast = "≥\u00a0"

// A format writes a number for a reader.
type format func(float64) string

// percentile marks with ≥ a value that the outbreaks cut short could have raised. Its last digits would only tell
// where the stop rule fell, so it is rounded down to two.
func (f format) percentile(d distribution, p float64) string {
	if d.isLowerBound(p) {
		return atLeast + f(floorToTwoDigits(d.at(p)))
	}
	return f(d.at(p))
}

func floorToTwoDigits(x float64) float64 {
	if x < 100 {
		return x
	}
	unit := math.Pow(10, math.Floor(math.Log10(x))-1)
	return unit * math.Floor(x/unit)
}

// medianAndRange adds the range of 95% of the outbreaks, unless they are all alike or even its low end is unknown.
func (b *builder) medianAndRange(d distribution, f format) string {
	median, low, high := f.percentile(d, 0.5), f.percentile(d, 0.025), f.percentile(d, 0.975)
	if low == high || d.isLowerBound(0.025) {
		return median
	}
	return median + " (" + b.Interval(low, high) + ")"
}

// cell is medianAndRange on two lines.
func (b *builder) cell(d distribution, f format) string {
	return strings.Replace(b.medianAndRange(d, f), " (", "\n(", 1)
}

// boundedMean marks with ≥ a mean that includes outbreaks cut short.
func (b *builder) boundedMean(d distribution) string {
	if d.anyCut() {
		return atLeast + b.PlusMinus(d.mean())
	}
	return b.PlusMinus(d.mean())
}

// whole writes a count in full until its last digits mean nothing.
func (b *builder) whole(x float64) string {
	if x >= 10_000 {
		return b.Short(x)
	}
	return b.Number(x)
}
