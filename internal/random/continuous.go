package random

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
)

func normalQuantile(u float64) float64 { return mathext.NormalQuantile(max(u, 0x1p-54)) }

// Normal returns a standard normal number.
func (s *Stream) Normal() float64 { return normalQuantile(s.Float64()) }

// Gamma returns a gamma number of scale 1 (Marsaglia and Tsang 2000).
// gonum's sampler would allocate a generator for each draw.
func (s *Stream) Gamma(shape float64) float64 {
	if s.isFixed {
		return distuv.Gamma{Alpha: shape, Beta: 1}.Quantile(s.fixed)
	}
	if shape < 1 {
		return s.Gamma(shape+1) * math.Pow(1-s.Float64(), 1/shape)
	}
	d := shape - 1.0/3
	for {
		z := s.Normal()
		v := 1 + z/math.Sqrt(9*d)
		v *= v * v
		if v > 0 && -s.Exp() < z*z/2+d*(1-v+math.Log(v)) {
			return d * v
		}
	}
}

func beta(alpha, beta, low, high float64) law {
	standard := distuv.Beta{Alpha: alpha, Beta: beta}
	return law{
		low: low, high: high,
		quantile: func(u float64) float64 { return low + (high-low)*standard.Quantile(u) },
		sample: func(s *Stream) float64 {
			x, y := s.Gamma(alpha), s.Gamma(beta)
			if x+y == 0 { // both underflow when the shapes are tiny
				return low + (high-low)*standard.Quantile(s.Float64())
			}
			return low + (high-low)*x/(x+y)
		},
	}
}

func triangular(a []float64) law {
	low, mode, high := a[0], a[1], a[2]
	return law{low: low, high: high, quantile: func(u float64) float64 {
		if u*(high-low) < mode-low {
			return low + math.Sqrt(u*(high-low)*(mode-low))
		}
		return high - math.Sqrt((1-u)*(high-low)*(high-mode))
	}}
}

func inverseGaussian(a []float64) law {
	mean, shape := a[0], a[1]
	cdf := func(x float64) float64 {
		root := math.Sqrt(shape / x)
		far := root * (x/mean + 1)
		logTail := math.Log(distuv.UnitNormal.CDF(-far))
		if far > 30 { // the tail underflows; use its asymptote
			logTail = -far*far/2 - math.Log(far*math.Sqrt(2*math.Pi))
		}
		return distuv.UnitNormal.CDF(root*(x/mean-1)) + math.Exp(2*shape/mean+logTail)
	}
	return law{
		high: inf,
		quantile: func(u float64) float64 {
			low, high := mean*1e-15, mean*1e15
			for range 60 {
				if middle := math.Sqrt(low * high); cdf(middle) < u {
					low = middle
				} else {
					high = middle
				}
			}
			return high
		},
		// Michael, Schucany and Haas 1976.
		sample: func(s *Stream) float64 {
			z := s.Normal()
			w := mean * z * z / (2 * shape)
			x := mean / (1 + w + math.Sqrt(w*(2+w)))
			if s.Chance(mean / (mean + x)) {
				return x
			}
			return mean * mean / x
		},
	}
}

// A trapezium is a stretch over which the density is a straight line.
type trapezium struct{ from, to, left, right float64 }

func (t trapezium) area() float64 { return (t.left + t.right) / 2 * (t.to - t.from) }

func piecewiseParts(a []float64) (parts []trapezium) {
	for i := 2; i < len(a); i += 2 {
		parts = append(parts, trapezium{a[i-2], a[i], a[i-1], a[i+1]})
	}
	return parts
}

func histogramParts(a []float64) (parts []trapezium) {
	for i := 0; i < len(a); i += 3 {
		density := a[i+2] / (a[i+1] - a[i])
		parts = append(parts, trapezium{a[i], a[i+1], density, density})
	}
	return parts
}

func validPiecewise(a []float64) bool { return validParts(piecewiseParts(a)) }
func validHistogram(a []float64) bool { return validParts(histogramParts(a)) }
func piecewise(a []float64) law       { return fromParts(piecewiseParts(a)) }
func histogram(a []float64) law       { return fromParts(histogramParts(a)) }

func validParts(parts []trapezium) bool {
	total := 0.0
	for i, part := range parts {
		if part.to < part.from || part.left < 0 || part.right < 0 || i > 0 && part.from < parts[i-1].to {
			return false
		}
		total += part.area()
	}
	return total > 0 && total < inf
}

func fromParts(parts []trapezium) law {
	below := make([]float64, len(parts)+1)
	for i, part := range parts {
		below[i+1] = below[i] + part.area()
	}
	return law{low: parts[0].from, high: parts[len(parts)-1].to, quantile: func(u float64) float64 {
		target := u * below[len(parts)]
		i := min(sort.SearchFloat64s(below[1:], target), len(parts)-1)
		part, area := parts[i], target-below[i]
		if area <= 0 {
			return part.from
		}
		slope := (part.right - part.left) / (part.to - part.from)
		return part.from + 2*area/(part.left+math.Sqrt(max(0, part.left*part.left+2*slope*area)))
	}}
}
