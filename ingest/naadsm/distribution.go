package naadsm

import (
	"math"
	"slices"
	"strings"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/random"
)

// A family gives one of NAADSM's distributions its name here, and lists its elements in the order of our arguments.
// Those that carry the units are marked with *; | parts the names of the two versions.
type family struct {
	element, name, fields string
	repeats               bool
}

var families = []family{
	{element: "uniform", name: "uniform", fields: "a* b*"},
	{element: "triangular", name: "triangular", fields: "a* c* b*"},
	{element: "gaussian", name: "normal", fields: "mean* stddev*"},
	{element: "inverse-gaussian", name: "inverse_gaussian", fields: "mu* lambda*"},
	{element: "beta", name: "beta", fields: "alpha beta location* scale*"},
	{element: "beta-pert", name: "pert", fields: "min* mode* max*"},
	{element: "gamma", name: "gamma", fields: "alpha beta*"},
	{element: "weibull", name: "weibull", fields: "alpha beta*"},
	{element: "exponential", name: "exponential", fields: "mean*"},
	{element: "pearson5", name: "pearson5", fields: "alpha beta*"},
	{element: "logistic", name: "logistic", fields: "location* scale*"},
	{element: "loglogistic", name: "loglogistic", fields: "location* scale* shape"},
	{element: "lognormal", name: "lognormal", fields: "zeta sigma"},
	{element: "pareto", name: "pareto", fields: "shape|theta location|a*"},
	{element: "piecewise", name: "piecewise", fields: "x* p", repeats: true},
	{element: "histogram", name: "histogram", fields: "x0* x1* p", repeats: true},
	{element: "poisson", name: "poisson", fields: "mean"},
	{element: "binomial", name: "binomial", fields: "n p"},
	{element: "negative-binomial", name: "negative_binomial", fields: "s p"},
	{element: "discrete-uniform", name: "discrete_uniform", fields: "min max"},
	{element: "hypergeometric", name: "hypergeometric", fields: "n d m"},
}

var point = random.Point

// distribution reads a distribution, bare or in a <probability-density-function>, or a plain <value>.
func (r *reader) distribution(e *element, d dimension) params.Distribution {
	if e == nil {
		return params.Distribution{}
	}
	units := e.child("units")
	if inner := e.child("probability-density-function"); inner != nil {
		if e = inner; units == nil {
			units = e.child("units")
		}
	}
	factor := r.factor(units, d)
	names := []string{"point", "value"}
	for _, f := range families {
		names = append(names, f.element)
	}
	body := e.child(names...)
	if body == nil {
		r.refuse(e, "lacks a distribution, such as <point>")
		return params.Distribution{}
	}
	if i := slices.IndexFunc(families, func(f family) bool { return f.element == body.name }); i >= 0 {
		return r.member(families[i], body, factor)
	}
	x := r.number(body) * factor
	if x < 0 {
		r.refuse(e, "is %v; it cannot be below 0", x)
	}
	return point(x)
}

func (r *reader) member(f family, e *element, factor float64) params.Distribution {
	before := r.problems.Len()
	fields, names := strings.Fields(f.fields), strings.Fields(strings.ReplaceAll(f.fields, "*", ""))
	var args []float64
	if f.repeats {
		args = r.series(e, names...)
	} else {
		for _, name := range names {
			args = append(args, r.number(r.need(e, strings.Split(name, "|")...)))
		}
	}
	for i := range args {
		if strings.HasSuffix(fields[i%len(fields)], "*") {
			args[i] *= factor
		}
	}
	if f.name == "lognormal" {
		args[0] += math.Log(factor)
	} else if factor != 1 && !strings.Contains(f.fields, "*") {
		r.refuse(e, "gives whole numbers, which cannot be converted; use days or km")
	}
	distribution, err := random.NewDistribution(f.name, args...)
	if err != nil && r.problems.Len() == before {
		r.refuse(e, "cannot be used: %v", err)
	}
	return distribution
}
