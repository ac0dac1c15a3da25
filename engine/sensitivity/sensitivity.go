// Package sensitivity finds the factors that drive a result (Blower and Dowlatabadi 1994).
package sensitivity

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hato-epi/hato/internal/random"
)

// LatinHypercube gives each factor one value in each of so many equal slices of [0, 1), in its own random order.
//
// Deprecated: its stream is of an internal type, so only Hato itself can call it.
func LatinHypercube(factors, samples int, stream random.Stream) [][]float64 {
	design := make([][]float64, factors)
	for factor := range design {
		own := stream.Sub(uint64(factor)).Rand()
		for _, slice := range own.Perm(samples) {
			design[factor] = append(design[factor], (float64(slice)+own.Float64())/float64(samples))
		}
	}
	return design
}

// A Factor has a value in each sample. Those of a categorical one are 0, 1, 2 and so on.
type Factor struct {
	Values      []float64
	Categorical bool
}

// An Effect is a partial rank correlation with its 95% interval, and the p of there being none.
// That of a categorical factor has no sign and no interval, and is corrected for the number of categories.
// All are NaN if the result or the factor does not vary.
type Effect struct{ Correlation, Low, High, P float64 }

// Effects correlates the ranks of each factor and of the result, with the other factors' taken out of both.
func Effects(factors []Factor, result []float64) []Effect {
	columns := make([][][]float64, len(factors))
	for i, factor := range factors {
		columns[i] = factor.columns()
	}
	effects, ranked := make([]Effect, len(factors)), Ranks(result)
	for i, factor := range factors {
		var others basis
		others.add(slices.Repeat([]float64{1}, len(result)))
		for _, column := range slices.Concat(slices.Delete(slices.Clone(columns), i, i+1)...) {
			others.add(column)
		}
		y, all := others.residual(ranked), slices.Clone(others)
		for _, column := range columns[i] {
			all.add(column)
		}
		own, free, before := float64(len(all)-len(others)), float64(len(result)-len(all)), floats.Dot(y, y)
		if nan := math.NaN(); own == 0 || free < 2 || before < 1e-9 {
			effects[i] = Effect{nan, nan, nan, nan}
			continue
		}
		left := all.residual(y)
		explained := min(max(1-floats.Dot(left, left)/before, 0), 1-1e-15)
		p := distuv.Beta{Alpha: free / 2, Beta: own / 2}.CDF(1 - explained)
		if factor.Categorical {
			effects[i] = Effect{math.Sqrt(max(1-(1-explained)*(free+own)/free, 0)), math.NaN(), math.NaN(), p}
			continue
		}
		r, margin := math.Copysign(math.Sqrt(explained), floats.Dot(y, all[len(all)-1])), 1.96/math.Sqrt(free-1)
		effects[i] = Effect{r, math.Tanh(math.Atanh(r) - margin), math.Tanh(math.Atanh(r) + margin), p}
	}
	return effects
}

func (f Factor) columns() (columns [][]float64) {
	if !f.Categorical {
		return [][]float64{Ranks(f.Values)}
	}
	for sample, category := range f.Values {
		for len(columns) <= int(category) {
			columns = append(columns, make([]float64, len(f.Values)))
		}
		columns[int(category)][sample] = 1
	}
	return columns
}

// Ranks gives ties their mean rank.
func Ranks(values []float64) []float64 {
	order, ranked := make([]int, len(values)), make([]float64, len(values))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	for first, end := 0, 0; first < len(order); first = end {
		for end = first + 1; end < len(order) && values[order[end]] == values[order[first]]; {
			end++
		}
		for _, i := range order[first:end] {
			ranked[i] = float64(first+end+1) / 2
		}
	}
	return ranked
}

// A basis is orthonormal. Gram and Schmidt's method passes over columns that add nothing, as one category always is.
type basis [][]float64

func (b *basis) add(column []float64) {
	rest := b.residual(column)
	if length := floats.Norm(rest, 2); length > 1e-9*floats.Norm(column, 2) {
		floats.Scale(1/length, rest)
		*b = append(*b, rest)
	}
}

func (b basis) residual(column []float64) []float64 {
	rest := slices.Clone(column)
	for _, unit := range b {
		floats.AddScaled(rest, -floats.Dot(rest, unit), unit)
	}
	return rest
}
