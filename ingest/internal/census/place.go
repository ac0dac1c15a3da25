package census

import (
	"fmt"
	"slices"
)

// A censusPlacer gives the figures of a series to areas.
type censusPlacer struct {
	*censusTable
	series  *censusSeries
	weights []areaWeight
	placed  []*placedFigures // one for each area; nil where there is no row
	order   []int            // the areas that have figures, as the table lists them
	strays  []strayFigures
}

type placedFigures struct {
	row    *censusRow
	values []int64
}

// strayFigures have no place of their own, and are to be spread over other areas.
type strayFigures struct {
	placedFigures
	why string
}

func (p *censusPlacer) drawn(area int) bool { return len(p.areas.List[area].Shape) > 0 }

func (p *censusPlacer) placeRow(row *censusRow) error {
	p.fillWithinRow(p.series, row, len(row.cells)+1)
	values := make([]int64, len(row.cells))
	for i, cell := range row.cells {
		values[i] = cell.value
	}
	switch {
	case row.Ambiguous != "":
		return row.refuse("%s", row.Ambiguous)
	case len(row.Areas) == 0:
		return p.placeUnmatched(row, values)
	case row.faults() != nil:
		return row.faults()
	}
	if err := p.claim(row); err != nil {
		return err
	}
	weights := make([]float64, len(row.Areas))
	if row.countsSomething() {
		var err error
		if weights, err = p.weigh(row); err != nil {
			return err
		}
	}
	for i, share := range splitFigures(p.series.kinds, values, weights) {
		area := row.Areas[i]
		if !p.drawn(area) && slices.Max(share) > 0 {
			code := p.areas.List[area].Code
			if !p.setAside(p.spec.NoGeometry, strayFigures{placedFigures{row, share}, "area " + code + " has no geometry"}) {
				return row.refuse(`the boundary file has no polygon for this area (%s), so its farms cannot be placed; add the polygon, or set no_geometry to "spread" or "drop"`, code)
			}
			share = make([]int64, len(share))
		}
		if p.placed[area] == nil {
			p.placed[area], p.order = &placedFigures{row, make([]int64, len(share))}, append(p.order, area)
		}
		addFigures(p.placed[area].values, share)
	}
	return nil
}

// claim refuses a second row for an area, unless an alias merges it with the first.
func (p *censusPlacer) claim(row *censusRow) error {
	for _, area := range row.Areas {
		key := areaSpecies{area, p.series.species}
		for _, first := range p.counted[key] {
			if first.Alias == row.Alias || !slices.Contains(p.series.rows, first) {
				return row.refuse("this area's %s are already counted in %s, row %d; keep one row for each area and species, or choose among them with filter",
					p.series.species, first.place.File, first.place.Row)
			}
			p.note(row.place.Row, fmt.Sprintf("an alias gives %q the same area as row %d", row.label.Area, first.place.Row), "added together")
		}
		p.counted[key] = append(p.counted[key], row)
	}
	return nil
}

func (p *censusPlacer) placeUnmatched(row *censusRow, values []int64) error {
	why := fmt.Sprintf("%q matches no area", row.label.Area)
	switch {
	case row.faults() != nil:
		return row.refuse("the row matches no area, and not all its counts can be read; correct it, or list it in skip if it is a note")
	case !row.countsSomething():
		p.note(row.place.Row, why+", and has no animals or farms of "+p.series.species, "left out")
	case !p.setAside(p.spec.Unmatched, strayFigures{placedFigures{row, values}, why}):
		what := p.joiner.Column
		if what == "area" {
			what = "code"
		}
		if p.joiner.HasParent {
			what += fmt.Sprintf(" within %q", row.label.Parent)
		}
		return row.refuse(`no area of the boundary file has this %s, so its %d head of %s would be lost; correct it, give it an alias, or set unmatched to "spread" or "drop"`,
			what, row.head(), p.series.species)
	}
	return nil
}

// setAside reports whether the user has said what to do with the figures.
func (p *censusPlacer) setAside(policy string, stray strayFigures) bool {
	switch policy {
	case dropAnimals:
		p.note(stray.row.place.Row, stray.why, fmt.Sprintf("dropped its %d head of %s", stray.values[0], p.series.species))
	case spreadAnimals:
		p.strays = append(p.strays, stray)
	default:
		return false
	}
	return true
}

// spreadStrays shares each among the areas of its parent, or else of the whole table, in proportion to their own head.
func (p *censusPlacer) spreadStrays() {
	own := make([]float64, len(p.placed))
	for _, area := range p.order {
		own[area] = float64(p.placed[area].values[0])
	}
	for _, stray := range p.strays {
		hasNone := func(area int) bool { return own[area] == 0 }
		takers := slices.DeleteFunc(slices.Clone(p.joiner.WithinParent(stray.row.label)), hasNone)
		where := fmt.Sprintf("%q", stray.row.label.Parent)
		if len(takers) == 0 {
			takers, where = slices.DeleteFunc(slices.Clone(p.order), hasNone), "the table"
			slices.Sort(takers)
		}
		if len(takers) == 0 {
			p.problems.Add(stray.row.refuse("%s, and no other area has %s to spread it over; check the area and join_to keys", stray.why, p.series.species))
			continue
		}
		weights := make([]float64, len(takers))
		for i, area := range takers {
			weights[i] = own[area]
		}
		for i, share := range splitFigures(p.series.kinds, stray.values, weights) {
			addFigures(p.placed[takers[i]].values, share)
		}
		p.note(stray.row.place.Row, stray.why,
			fmt.Sprintf("spread its %d head of %s over the other areas of %s, in proportion to theirs", stray.values[0], p.series.species, where))
	}
}
