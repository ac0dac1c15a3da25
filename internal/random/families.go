package random

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// A family is a kind of distribution. A usage that ends in "..." repeats its arguments.
type family struct {
	name, usage, needs string
	valid              func(a []float64) bool
	make               func(a []float64) law
}

var inf = math.Inf(1)

func bothPositive(a []float64) bool   { return a[0] > 0 && a[1] > 0 }
func secondPositive(a []float64) bool { return a[1] > 0 }
func modeInside(a []float64) bool     { return a[0] <= a[1] && a[1] <= a[2] }
func isWhole(x float64) bool          { return x == math.Trunc(x) && x >= 0 && x <= mostWhole }

var families = []family{
	{"uniform", "min, max", "min ≤ max", func(a []float64) bool { return a[0] <= a[1] },
		func(a []float64) law {
			return law{low: a[0], high: a[1], quantile: func(u float64) float64 { return a[0] + u*(a[1]-a[0]) }}
		}},
	{"triangular", "min, mode, max", "min ≤ mode ≤ max", modeInside, triangular},
	{"pert", "min, mode, max", "min ≤ mode ≤ max", modeInside,
		func(a []float64) law {
			width := a[2] - a[0]
			return beta(1+4*(a[1]-a[0])/width, 1+4*(a[2]-a[1])/width, a[0], a[2])
		}},
	{"beta", "alpha, beta, min, max", "alpha and beta above 0, and min ≤ max",
		func(a []float64) bool { return bothPositive(a) && a[2] <= a[3] },
		func(a []float64) law { return beta(a[0], a[1], a[2], a[3]) }},
	{"normal", "mean, sd", "sd ≥ 0", func(a []float64) bool { return a[1] >= 0 },
		func(a []float64) law {
			if a[1] == 0 {
				return law{low: a[0], high: a[0]}
			}
			return law{low: -inf, high: inf, quantile: func(u float64) float64 { return a[0] + a[1]*normalQuantile(u) }}
		}},
	{"lognormal", "log_mean, log_sd", "log_sd above 0", secondPositive,
		func(a []float64) law {
			return law{high: inf, quantile: func(u float64) float64 { return math.Exp(a[0] + a[1]*normalQuantile(u)) }}
		}},
	{"inverse_gaussian", "mean, shape", "both above 0", bothPositive, inverseGaussian},
	{"gamma", "shape, scale", "both above 0", bothPositive,
		func(a []float64) law {
			return law{
				high: inf, quantile: distuv.Gamma{Alpha: a[0], Beta: 1 / a[1]}.Quantile,
				sample: func(s *Stream) float64 { return a[1] * s.Gamma(a[0]) },
			}
		}},
	{"pearson5", "shape, scale", "both above 0", bothPositive,
		func(a []float64) law {
			return law{
				high: inf, quantile: distuv.InverseGamma{Alpha: a[0], Beta: a[1]}.Quantile,
				sample: func(s *Stream) float64 { return a[1] / s.Gamma(a[0]) },
			}
		}},
	{"weibull", "shape, scale", "both above 0", bothPositive,
		func(a []float64) law { return law{high: inf, quantile: distuv.Weibull{K: a[0], Lambda: a[1]}.Quantile} }},
	{"exponential", "mean", "a mean above 0", func(a []float64) bool { return a[0] > 0 },
		func(a []float64) law { return law{high: inf, quantile: distuv.Exponential{Rate: 1 / a[0]}.Quantile} }},
	{"logistic", "location, scale", "a scale above 0", secondPositive,
		func(a []float64) law {
			return law{low: -inf, high: inf, quantile: distuv.Logistic{Mu: a[0], S: a[1]}.Quantile}
		}},
	{"loglogistic", "location, scale, shape", "scale and shape above 0",
		func(a []float64) bool { return bothPositive(a[1:]) },
		func(a []float64) law {
			return law{low: a[0], high: inf, quantile: func(u float64) float64 { return a[0] + a[1]*math.Pow(u/(1-u), 1/a[2]) }}
		}},
	{"pareto", "shape, min", "both above 0", bothPositive,
		func(a []float64) law {
			return law{low: a[1], high: inf, quantile: distuv.Pareto{Alpha: a[0], Xm: a[1]}.Quantile}
		}},
	{"piecewise", "value, density, ...", "rising values, and densities of 0 or more, not all 0", validPiecewise, piecewise},
	{"histogram", "from, to, weight, ...", "rising bins, and weights of 0 or more, not all 0", validHistogram, histogram},
	{"table", "value, probability, ...", "rising values, and probabilities that add up to 1", validTable, table},
	{"poisson", "mean", "a mean from 0 to 100,000,000", func(a []float64) bool { return a[0] >= 0 && a[0] <= 1e8 },
		func(a []float64) law {
			if a[0] == 0 {
				return law{}
			}
			return counts(0, inf, a[0], distuv.Poisson{Lambda: a[0]}.LogProb)
		}},
	{"binomial", "trials, probability", "whole trials, and a probability from 0 to 1",
		func(a []float64) bool { return isWhole(a[0]) && a[1] >= 0 && a[1] <= 1 }, binomial},
	{"negative_binomial", "successes, probability", "successes above 0, a probability above 0 and up to 1, and a variance below 1e10",
		func(a []float64) bool { return bothPositive(a) && a[1] <= 1 && max(a[0], 1)/(a[1]*a[1]) < 1e10 }, negativeBinomial},
	{"hypergeometric", "drawn, marked, total", "whole numbers, none above the total",
		func(a []float64) bool {
			return isWhole(a[0]) && isWhole(a[1]) && isWhole(a[2]) && max(a[0], a[1]) <= a[2]
		},
		hypergeometric},
	{"discrete_uniform", "min, max", "whole numbers, min ≤ max",
		func(a []float64) bool { return isWhole(math.Abs(a[0])) && isWhole(math.Abs(a[1])) && a[0] <= a[1] },
		func(a []float64) law {
			return law{low: a[0], high: a[1], quantile: func(u float64) float64 {
				return max(a[0], a[0]+math.Ceil(u*(a[1]-a[0]+1))-1)
			}}
		}},
}
