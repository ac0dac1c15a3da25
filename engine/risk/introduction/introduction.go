// Package introduction estimates how likely a disease is to enter in a year, by which pathway and where.
//
// One unit brings it in with the product p of a chain of probabilities, so N units do with 1 − (1 − p)^N.
// Routes and pathways are independent, once the uncertain inputs are drawn.
package introduction

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/hato-epi/hato/engine/sensitivity"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/random"
)

// An Estimate is a mean with its Monte Carlo error, and the 2.5th and 97.5th percentiles of the draws.
type Estimate struct{ Mean, Error, Low, High float64 }

// A Risk is that of all pathways together, of one, of an origin or of an area.
type Risk struct {
	Level, Name string
	// Probability is that of at least one introduction in a year, and Introductions their expected number.
	Probability, Introductions Estimate
}

// The levels of a Risk. Routes that name no area are the area "".
const (
	levelAll     = "all"
	levelPathway = "pathway"
	levelOrigin  = "origin"
	Area         = "area"
)

// A Driver is an uncertain input, and its rank correlation with the overall risk.
type Driver struct {
	Pathway, Input string
	Correlation    float64
}

// sums hold, for each draw, −ln of the chance of no introduction, and the number expected.
type sums struct{ hazard, expected []float64 }

type input struct {
	Driver
	values []float64
}

type assessment struct {
	draws  int
	stream random.Stream
	sums   map[[2]string]sums
	inputs []input
}

// maxValues keeps the draws within about a gigabyte.
const maxValues = 100_000_000

// Assess passes over the pathways that have only ratings.
func Assess(pathways []ingest.PathwaySpec, draws int, seed uint64) ([]Risk, []Driver, error) {
	a := &assessment{draws: draws, stream: random.New(seed, "introduction"), sums: map[[2]string]sums{}}
	for i := range pathways {
		if err := a.add(&pathways[i]); err != nil {
			return nil, nil, err
		}
	}
	var risks []Risk
	for _, key := range slices.SortedFunc(maps.Keys(a.sums), func(x, y [2]string) int { return slices.Compare(x[:], y[:]) }) {
		probability := make([]float64, draws)
		for i, hazard := range a.sums[key].hazard {
			probability[i] = -math.Expm1(-hazard)
		}
		risks = append(risks, Risk{key[0], key[1], estimate(probability), estimate(a.sums[key].expected)})
	}
	var drivers []Driver
	overall := sensitivity.Ranks(a.sums[[2]string{levelAll}].hazard)
	for _, in := range a.inputs {
		if in.Correlation = stat.Correlation(sensitivity.Ranks(in.values), overall, nil); !math.IsNaN(in.Correlation) {
			drivers = append(drivers, in.Driver)
		}
	}
	slices.SortStableFunc(drivers, func(x, y Driver) int { return cmp.Compare(math.Abs(y.Correlation), math.Abs(x.Correlation)) })
	return risks, drivers, nil
}

// add draws a step once for all the routes that share it: what is not known of one is not known of the others.
func (a *assessment) add(p *ingest.PathwaySpec) error {
	drawn := map[string][]float64{}
	for i, route := range p.Routes {
		steps := map[string]random.Distribution{}
		maps.Copy(steps, p.Steps)
		maps.Copy(steps, p.ByOrigin[route.Origin])
		unit := slices.Repeat([]float64{1}, a.draws)
		for _, step := range slices.Sorted(maps.Keys(steps)) {
			name := step
			if _, own := p.ByOrigin[route.Origin][step]; own {
				name = fmt.Sprintf("%s (%s)", step, route.Origin)
			}
			if drawn[name] == nil {
				drawn[name] = a.draw(p.Name, name, 0, steps[step])
			}
			floats.Mul(unit, drawn[name])
		}
		volume := a.draw(p.Name, fmt.Sprintf("volume (%s → %s)", route.Origin, route.Area), i+1, route.Volume)
		hazard := make([]float64, a.draws)
		for draw, units := range volume {
			if units > 0 {
				hazard[draw] = -units * math.Log1p(-unit[draw])
			}
		}
		floats.Mul(unit, volume)
		for _, key := range [][2]string{{levelAll}, {levelPathway, p.Name}, {levelOrigin, route.Origin}} {
			a.credit(key, 1, sums{hazard, unit})
		}
		if len(route.Codes) == 0 {
			a.credit([2]string{Area}, 1, sums{hazard, unit})
		}
		for _, code := range route.Codes {
			a.credit([2]string{Area, code}, 1/float64(len(route.Codes)), sums{hazard, unit})
		}
		if (2*len(a.sums)+len(a.inputs))*a.draws > maxValues {
			return fmt.Errorf("risk.introduction.draws: %d draws of so many routes and areas are more than %d values; lower it", a.draws, maxValues)
		}
	}
	return nil
}

func (a *assessment) draw(pathway, name string, route int, from random.Distribution) []float64 {
	stream, values := a.stream.Named(pathway).Named(name).Sub(uint64(route)), make([]float64, a.draws)
	for i := range values {
		values[i] = from.Sample(&stream)
	}
	if low, high := from.Bounds(); low < high {
		a.inputs = append(a.inputs, input{Driver{Pathway: pathway, Input: name}, values})
	}
	return values
}

func (a *assessment) credit(key [2]string, share float64, more sums) {
	if a.sums[key].hazard == nil {
		a.sums[key] = sums{make([]float64, a.draws), make([]float64, a.draws)}
	}
	floats.AddScaled(a.sums[key].hazard, share, more.hazard)
	floats.AddScaled(a.sums[key].expected, share, more.expected)
}

// estimate sorts the values.
func estimate(values []float64) Estimate {
	mean, sd := stat.MeanStdDev(values, nil)
	slices.Sort(values)
	return Estimate{mean, sd / math.Sqrt(float64(len(values))), stat.Quantile(0.025, stat.Empirical, values, nil), stat.Quantile(0.975, stat.Empirical, values, nil)}
}
