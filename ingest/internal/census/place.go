package census

import (
	"cmp"
	"fmt"
	"slices"
)

// A censusPlacer gives the figures of a series to areas.
type censusPlacer struct {
	*censusTable
	series  *censusSeries
	weights []areaWeight
	figures []*placedFigures // one for each area; nil where there is no row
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
	p.series.trimCategories(values)
	p.head[p.series.species] += values[0]
	switch {
	case row.Ambiguous != "":
		return row.refuse("%s", row.Ambiguous)
	case len(row.Areas) == 0:
		p.placeUnmatched(row, values)
		return nil
	case !p.claim(row):
		return nil
	case row.faults() != nil:
		return row.faults()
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
			if !p.setAside(p.spec.NoGeometry, "no polygon", strayFigures{placedFigures{row, share}, "area " + code + " has no geometry"}) {
				return row.refuse(`the boundary file has no polygon for this area (%s), so its farms cannot be placed; set no_geometry to "spread" or "drop"`, code)
			}
			share = make([]int64, len(share))
		}
		if p.figures[area] == nil {
			p.figures[area], p.order = &placedFigures{row, make([]int64, len(share))}, append(p.order, area)
		}
		addFigures(p.figures[area].values, share)
	}
	return nil
}

// claim refuses a second row for an area, unless an alias merges it with the first.
func (p *censusPlacer) claim(row *censusRow) bool {
	for _, area := range row.Areas {
		key := areaSpecies{area, p.series.species}
		for _, first := range p.counted[key] {
			if first.Alias == row.Alias || first.series != row.series {
				if p.repeats[row.place.Row] = true; p.firstRepeat == nil {
					p.firstRepeat, p.repeated = row, first
				}
				return false
			}
			p.note(row.place.Row, fmt.Sprintf("an alias gives %q the same area as row %d", row.label.Area, first.place.Row),
				"added together")
		}
		p.counted[key] = append(p.counted[key], row)
	}
	p.placed[row.place.Row] = true
	return true
}

func (p *censusPlacer) placeUnmatched(row *censusRow, values []int64) {
	why, spreads := fmt.Sprintf("%q matches no area", row.label.Area), p.spec.Unmatched == spreadAnimals
	switch {
	case row.faults() == nil && !row.countsSomething():
		p.noteRow(row, why+", and has no animals or farms of "+p.series.species, "left out")
	case spreads && row.faults() != nil:
		p.refuseUnmatched(row, fmt.Sprintf("Row %d cannot be spread, since not all its counts can be read; "+
			"list the marks that mean none in zero_marks.", row.place.Row))
	case spreads && row.likeTotal:
		p.refuseUnmatched(row, fmt.Sprintf("Row %d is not spread, since it may be a total or a part of other rows, "+
			"and would then be counted twice.", row.place.Row))
	case !p.setAside(p.spec.Unmatched, "no area", strayFigures{placedFigures{row, values}, why}):
		p.refuseUnmatched(row, "")
	}
}

// refuseUnmatched adds a row to the table's one problem of unmatched rows.
func (p *censusPlacer) refuseUnmatched(row *censusRow, noSpreading string) {
	if p.unmatched.Len() == 0 {
		p.hasRow = p.series.hasRow()
	}
	p.unmatched.Add(row.place, row.label, row.head())
	p.noSpreading = cmp.Or(p.noSpreading, noSpreading)
}

// setAside reports whether the user has said what to do with the figures.
func (p *censusPlacer) setAside(policy, reason string, stray strayFigures) bool {
	switch {
	case policy == dropAnimals && stray.row.cells[0].fault != nil:
		p.noteRow(stray.row, stray.why, fmt.Sprintf("dropped its %s, whose count is not given", p.series.species))
	case policy == dropAnimals:
		p.noteRow(stray.row, stray.why, fmt.Sprintf("dropped its %d head of %s", stray.values[0], p.series.species))
	case policy == spreadAnimals:
		p.strays = append(p.strays, stray)
	default:
		return false
	}
	p.tally(policy, reason, stray)
	return true
}
