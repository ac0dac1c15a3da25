package random

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
)

const draws = 20000

func checkMoments(t *testing.T, name string, mean, variance float64, draw func(i int) float64) {
	t.Helper()
	values := make([]float64, draws)
	for i := range values {
		values[i] = draw(i)
	}
	gotMean, gotVariance := stat.MeanVariance(values, nil)
	if math.Abs(gotMean-mean) > 4*math.Sqrt(variance/draws) || math.Abs(gotVariance-variance) > 0.1*variance {
		t.Errorf("%s: mean %g and variance %g, want %g and %g", name, gotMean, gotVariance, mean, variance)
	}
}

func TestDrawsAndQuantilesHaveTheTextbookMoments(t *testing.T) {
	cases := map[string][2]float64{
		"3.5":                         {3.5, 0},
		"uniform(2, 8)":               {5, 3},
		"triangular(1, 2, 6)":         {3, 21.0 / 18},
		"pert(1, 2, 9)":               {3, 12.0 / 7},
		"beta(2, 3, 10, 20)":          {14, 4},
		"normal(5, 2)":                {5, 4},
		"lognormal(0, 0.5)":           {math.Exp(0.125), (math.Exp(0.25) - 1) * math.Exp(0.25)},
		"inverse_gaussian(2, 8)":      {2, 1},
		"gamma(0.5, 4)":               {2, 8},
		"pearson5(11, 20)":            {2, 4.0 / 9},
		"weibull(2, 2)":               {math.Sqrt(math.Pi), 4 - math.Pi},
		"exponential(3)":              {3, 9},
		"logistic(1, 3)":              {1, 3 * math.Pi * math.Pi},
		"loglogistic(1, 1, 12)":       {1 + math.Pi/12/math.Sin(math.Pi/12), math.Pi/3 - math.Pow(math.Pi/12/math.Sin(math.Pi/12), 2)},
		"pareto(11, 10)":              {11, 11.0 / 9},
		"piecewise(1, 0, 2, 4, 6, 0)": {3, 21.0 / 18},
		"histogram(2, 4, 1, 4, 8, 2)": {5, 3},
		"table(0, 0.75, 4, 0.25)":     {1, 3},
		"poisson(90)":                 {90, 90},
		"binomial(10, 0.3)":           {3, 2.1},
		"negative_binomial(3, 0.5)":   {3, 6},
		"hypergeometric(5, 4, 10)":    {2, 2.0 / 3},
		"discrete_uniform(1, 6)":      {3.5, 35.0 / 12},
	}
	if len(cases) != len(families)+1 {
		t.Errorf("%d cases for %d families and the number", len(cases), len(families))
	}
	for text, want := range cases {
		var d Distribution
		if err := d.UnmarshalText([]byte(text)); err != nil || d.String() != text {
			t.Fatalf("%s: read as %s, %v", text, d, err)
		}
		s := New(1, text)
		checkMoments(t, text, want[0], want[1], func(int) float64 { return d.Sample(&s) })
		checkMoments(t, text+" by quantile", want[0], want[1], func(i int) float64 { return d.Quantile((float64(i) + 0.5) / draws) })
	}
}

func TestCounts(t *testing.T) {
	s := New(1, "counts")
	for _, mean := range []float64{0.1, 7, 900} {
		checkMoments(t, "poisson", mean, mean, func(int) float64 { return float64(s.Poisson(mean)) })
	}
	checkMoments(t, "hypergeometric", 2, 2.0/3, func(int) float64 { return float64(s.Hypergeometric(5, 4, 10)) })
}

func TestNeighbouringSubstreamsAreUniform(t *testing.T) {
	root := New(1, "farms")
	checkMoments(t, "first draws", 0.5, 1.0/12, func(i int) float64 { s := root.Sub(uint64(i)); return s.Float64() })
}

func TestImpossibleDistributionsAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"pert(5, 2, 9)":     "min ≤ mode ≤ max",
		"poisson(1, 2)":     "write poisson(mean)",
		"poison(1)":         "unknown distribution",
		"0,5":               "decimals take a point",
		"gamma(1, 2":        "neither a number",
		"table(1, 0.5)":     "add up to 1",
		"histogram(1,1,1)":  "rising bins",
		"piecewise(1, 0.5)": "rising values",
	} {
		if err := new(Distribution).UnmarshalText([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}
