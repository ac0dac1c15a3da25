package costs

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/internal/table"
	"github.com/hato-epi/hato/internal/tomlx"
	"github.com/hato-epi/hato/population"
)

// herdNames matches the species and categories that prices name to those of the population.
type herdNames struct {
	model *params.Model
	p     *population.Population
	*tariff
}

func sameName(a, b string) bool { return table.Fold(a) == table.Fold(b) }

// answersTo lists the names that a species or category takes its price from, the best first.
func (h herdNames) answersTo(name string) []string {
	names := []string{name}
	for _, aliases := range []map[string]string{h.model.Costs.SameAs, h.model.TreatAs} {
		for _, alias := range slices.Sorted(maps.Keys(aliases)) {
			if sameName(alias, name) {
				names = append(names, aliases[alias])
			}
		}
	}
	return append(names, params.AnyType)
}

// check refuses a misspelt name, whose animals would get another price in silence.
func (h herdNames) check(key, name string, kept []string) {
	known := slices.Concat(kept, h.model.Types, slices.Sorted(maps.Values(h.model.Costs.SameAs)),
		slices.Sorted(maps.Values(h.model.TreatAs)), []string{params.AnyType})
	if name != "" && !slices.ContainsFunc(known, func(k string) bool { return sameName(k, name) }) {
		h.types.Refuse("%s: no herd is of %q; did you mean %q? If not, pair it with a name of the herds view in costs.same_as", key, name, tomlx.Nearest(name, known))
	}
}

// A herdKind is a species and a category.
type herdKind struct{ species, category int32 }

func (h herdNames) describe(k herdKind) string {
	return fmt.Sprintf("%s (%s)", h.p.Species[k.species], h.p.Categories[k.category])
}

// kinds lists the kinds that are kept, with the areas that keep each.
func (h herdNames) kinds() (kinds []herdKind, areas map[herdKind][]int32) {
	areas = map[herdKind][]int32{}
	lastArea := slices.Repeat([]int32{none - 1}, len(h.p.Species)*len(h.p.Categories))
	for _, herd := range h.p.Herds {
		last, area := &lastArea[int(herd.Species)*len(h.p.Categories)+int(herd.Category)], h.p.Farms[herd.Farm].Area
		if kind := (herdKind{int32(herd.Species), int32(herd.Category)}); *last != area {
			if areas[kind] == nil {
				kinds = append(kinds, kind)
			}
			*last, areas[kind] = area, append(areas[kind], area)
		}
	}
	return kinds, areas
}

// matches lists the rows that could price a kind, the best first: by species, then category, then regional before general.
func (h herdNames) matches(rows []params.HerdPrice, kind herdKind) (found []int) {
	for _, species := range h.answersTo(h.p.Species[kind.species]) {
		for _, category := range h.answersTo(h.p.Categories[kind.category]) {
			for _, regional := range [2]bool{true, false} {
				for i, row := range rows {
					general := row.Category == "" && category == params.AnyType
					if regional == (row.Areas != nil) && sameName(row.Species, species) && (general || sameName(row.Category, category)) {
						found = append(found, i)
					}
				}
			}
		}
	}
	return found
}

type herdPlace struct {
	herdKind
	area int32
}

// rowsOf finds the row of every herd. Without regions, it is filed under the area none.
func (h herdNames) rowsOf(key string, rows []params.HerdPrice) map[herdPlace]int {
	checked := map[[2]string]bool{}
	for _, row := range rows {
		if names := [2]string{row.Species, row.Category}; !checked[names] {
			checked[names] = true
			h.check(key, row.Species, h.p.Species)
			h.check(key, row.Category, h.p.Categories)
		}
	}
	kinds, areas := h.kinds()
	rowOf := map[herdPlace]int{}
	taken := map[herdKind]params.HerdPrice{}
	for _, kind := range kinds {
		matches := h.matches(rows, kind)
		for _, area := range append(slices.Compact(slices.Sorted(slices.Values(areas[kind]))), none) {
			at := slices.IndexFunc(matches, func(i int) bool { return rows[i].Areas == nil || slices.Contains(rows[i].Areas, area) })
			if at >= 0 {
				rowOf[herdPlace{kind, area}] = matches[at]
			} else if slices.Contains(areas[kind], area) {
				farm := slices.IndexFunc(h.p.Farms, func(f population.Farm) bool { return f.Area == area })
				h.types.Refuse("%s has no price for %s in the area of farm %q; add one, or one with no region or category", key, h.describe(kind), h.p.Farms[farm].ID)
				break
			}
		}
		if len(matches) > 0 {
			taken[kind] = rows[matches[0]]
		}
	}
	h.noteDefaults(key, rows, taken)
	return rowOf
}

// noteDefaults names the species that have no price of their own, and those whose prices differ by category while
// none of their categories is recognised. taken holds each kind's best row.
func (h herdNames) noteDefaults(key string, rows []params.HerdPrice, taken map[herdKind]params.HerdPrice) {
	byCategory := func(row params.HerdPrice) bool { return row.Category != "" && row.Category != params.AnyType }
	var unnamed, alike []string
	for species, name := range h.p.Species {
		var own []params.HerdPrice
		recognised := false
		for category, categoryName := range h.p.Categories {
			if row, kept := taken[herdKind{int32(species), int32(category)}]; kept {
				own = append(own, row)
				recognised = recognised || byCategory(row) || slices.Contains(h.answersTo(categoryName), "adult")
			}
		}
		switch {
		case len(own) == 0:
		case own[0].Species == params.AnyType &&
			slices.ContainsFunc(rows, func(row params.HerdPrice) bool { return row.Species != params.AnyType }):
			unnamed = append(unnamed, name)
		case len(own) > 1 && !recognised &&
			slices.ContainsFunc(rows, func(row params.HerdPrice) bool { return row.Species == own[0].Species && byCategory(row) }):
			alike = append(alike, name)
		}
	}
	if len(unnamed) > 0 {
		h.notes = append(h.notes, fmt.Sprintf("%s does not name %s, so a default is assumed; "+
			"costs.same_as gives them the price of others.", key, strings.Join(unnamed, ", ")))
	}
	if len(alike) > 0 {
		h.notes = append(h.notes, fmt.Sprintf("In %s, all categories of %s take one price; "+
			"costs.same_as can say which are young.", key, strings.Join(alike, ", ")))
	}
}

func asRows[T any](values params.PerHerd[T], price func(T) params.Distribution) (rows []params.HerdPrice) {
	for _, species := range slices.Sorted(maps.Keys(values)) {
		for _, category := range slices.Sorted(maps.Keys(values[species])) {
			rows = append(rows, params.HerdPrice{Species: species, Category: category, PerHead: price(values[species][category])})
		}
	}
	return rows
}

// compensation draws each row's price once an iteration: what is uncertain is the market price, not each animal's.
func (h herdNames) compensation(c *params.Compensation, rows []params.HerdPrice) func(Burden, random.Stream) float64 {
	key := c.Path
	if c.Path == "" {
		key, rows = "costs.compensation.per_head", asRows(c.PerHead, func(d params.Distribution) params.Distribution { return d })
	}
	rowOf := h.rowsOf(key, rows)
	// Named, not numbered, so that a price keeps its luck when rows are added or moved.
	names := make([]string, len(rows))
	for i, row := range rows {
		names[i] = fmt.Sprintf("%q %q %v", table.Fold(row.Species), table.Fold(row.Category), row.Areas[:min(1, len(row.Areas))])
	}
	return func(b Burden, stream random.Stream) float64 {
		row := rowOf[herdPlace{herdKind{b.Species, b.Category}, b.Area}]
		stream = stream.Named(names[row])
		return b.Quantity * max(rows[row].PerHead.Sample(&stream), 0)
	}
}

func (h herdNames) immobilisation(perWeek params.PerHerd[float64]) func(Burden, random.Stream) float64 {
	rows := asRows(perWeek, random.Point)
	rowOf := h.rowsOf("costs.immobilisation", rows)
	return func(b Burden, stream random.Stream) float64 {
		return b.Quantity / 7 * rows[rowOf[herdPlace{herdKind{b.Species, b.Category}, none}]].PerHead.Sample(&stream)
	}
}
