package engine

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/spatial"
	"github.com/hato-epi/hato/internal/tomlx"
)

// kernelSizes are T and S of every farm. They are 0 for a farm without animals.
type kernelSizes struct {
	transmission, susceptibility []float32
	// targets are weighted by S.
	targets *spatial.Tree
	// rules says what they were made from.
	rules string
}

// A sizeRule sums a term for each group of species. Species that share a term are counted together, as one herd.
type sizeRule struct {
	terms []params.SizeTerm
	// termOf gives each species its term.
	termOf []int
}

// newSizeRule finds each species' term: its own, that of the name that it is treated as, or the default.
func newSizeRule(e *epidemic, key string, terms map[string]params.SizeTerm) (rule sizeRule) {
	if len(terms) == 0 {
		return rule
	}
	names := slices.Sorted(maps.Keys(terms))
	known := slices.Concat(e.world.species, e.model.Types, slices.Sorted(maps.Values(e.model.TreatAs)), []string{params.AnyType})
	for _, name := range names {
		if rule.terms = append(rule.terms, terms[name]); indexFold(known, name) < 0 {
			e.types.Refuse("%s: no farm keeps the species %q; did you mean %q? If not, add it to the list \"types\"",
				key, name, tomlx.Nearest(name, known))
		}
	}
	for _, species := range e.world.species {
		term := indexFold(names, species)
		for _, alias := range slices.Sorted(maps.Keys(e.model.TreatAs)) {
			if term < 0 && strings.EqualFold(alias, species) {
				term = indexFold(names, e.model.TreatAs[alias])
			}
		}
		if term < 0 {
			term = indexFold(names, params.AnyType)
			note := fmt.Sprintf("kernel_spread has no size terms for the species %q, so it is assumed to have the default ones; "+
				"treat_as gives it those of another species.", species)
			if len(names) > 1 && !slices.Contains(e.notes, note) {
				e.notes = append(e.notes, note)
			}
		}
		if term < 0 {
			e.types.Refuse("%s has no term for the species %q; add one, with factor = 0 if it takes no part, or a default", key, species)
			return sizeRule{}
		}
		rule.termOf = append(rule.termOf, term)
	}
	return rule
}

func indexFold(names []string, name string) int {
	return slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(n, name) })
}

// apply gives each farm its sum. Where a population lists no herds, a farm's type is its species.
func (rule sizeRule) apply(w *World) []float32 {
	sums, head, herds := make([]float32, len(w.farms)), make([]float64, len(rule.terms)), w.herds
	for _, farm := range w.stocked() {
		if rule.terms == nil {
			sums[farm] = 1
			continue
		}
		if clear(head); len(w.herds) == 0 {
			head[rule.termOf[w.farms[farm].Type]] = float64(w.farms[farm].Animals)
		}
		for ; len(herds) > 0 && herds[0].Farm <= farm; herds = herds[1:] {
			head[rule.termOf[herds[0].Species]] += float64(herds[0].Animals)
		}
		for i, term := range rule.terms {
			if head[i] > 0 {
				sums[farm] += float32(term.Factor * math.Pow(head[i], term.Power))
			}
		}
	}
	return sums
}

// sizesBy keeps the latest few, since scenarios and the variants of a study mostly share their size terms.
func (w *World) sizesBy(transmission, susceptibility sizeRule) *kernelSizes {
	const kept = 3
	w.planning.Lock()
	defer w.planning.Unlock()
	rules := fmt.Sprint(transmission, susceptibility)
	if at := slices.IndexFunc(w.sizes, func(s *kernelSizes) bool { return s.rules == rules }); at >= 0 {
		return w.sizes[at]
	}
	s := &kernelSizes{transmission: transmission.apply(w), susceptibility: susceptibility.apply(w), rules: rules}
	if susceptibility.terms == nil {
		s.targets = w.everyFarm()
	} else {
		s.targets = w.tree(w.stocked(), func(farm int32) float32 { return s.susceptibility[farm] })
	}
	w.sizes = slices.Insert(w.sizes[:min(len(w.sizes), kept-1)], 0, s)
	return s
}
