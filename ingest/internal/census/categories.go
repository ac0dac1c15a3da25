package census

import (
	"errors"
	"maps"
	"slices"

	"github.com/hato-epi/hato/ingest/internal/areajoin"
	"github.com/hato-epi/hato/internal/table"
)

// gatherCategories turns a long table's rows, one for each place and category, into one row for each place.
func (c *censusTable) gatherCategories(s *censusSeries) {
	type repeat struct {
		label    areajoin.Label
		category string
		times    int
	}
	names, seen := map[string]string{}, map[repeat]int{}
	var places []repeat
	groups := map[repeat][]*censusRow{}
	for _, row := range s.rows {
		category := table.Fold(row.category)
		if saysTotal(category) {
			category = ""
		}
		if category != "" && names[category] == "" {
			names[category] = row.category
		}
		row.category = category
		label := areajoin.Label{Area: table.Fold(row.label.Area), Parent: table.Fold(row.label.Parent)}
		seen[repeat{label, category, 0}]++
		place := repeat{label, "", seen[repeat{label, category, 0}]}
		if groups[place] == nil {
			places = append(places, place)
		}
		groups[place] = append(groups[place], row)
	}
	categories := slices.Sorted(maps.Keys(names))
	s.kinds, s.rows, s.categoriesAreAll = slices.Clone(s.kinds), nil, true
	for _, category := range categories {
		s.kinds = append(s.kinds, Count{Measure: MeasureCategory, Label: names[category]})
		s.steps = append(s.steps, s.steps[0])
	}
	for _, place := range places {
		s.rows = append(s.rows, s.gatherRow(groups[place], categories))
	}
}

func (s *censusSeries) gatherRow(group []*censusRow, categories []string) *censusRow {
	row, cells := *group[0], make([]censusCell, len(categories))
	var total *censusRow
	var sum censusCell
	for _, part := range group {
		row.blank = row.blank && part.blank
		if part.category == "" {
			total = part
			continue
		}
		cell := part.cells[0]
		cells[slices.Index(categories, part.category)] = cell
		sum.value += cell.value
		if cell.fault != nil {
			sum.fault, sum.withheld, sum.mark = errors.Join(sum.fault, cell.fault), cell.withheld, cell.mark
		}
	}
	if total == nil {
		row.cells = slices.Concat([]censusCell{sum}, row.cells[1:], cells)
		for _, part := range group {
			if !slices.EqualFunc(part.cells[1:], group[0].cells[1:], func(a, b censusCell) bool { return a.value == b.value }) {
				row.conflict = part.refuse("farms differ between this area's categories, and cannot be added up " +
					"since a farm may keep several; set mean_herd in place of the farms key")
				break
			}
		}
		return &row
	}
	if len(group) == 1 && saysTotal(row.label.Area) { // a total that is not broken down
		for i := range cells {
			cells[i] = censusCell{fault: total.refuse("the row has no categories")}
		}
	}
	if total.cells[0].fault == nil && sum.value > total.head()+s.slack(0, int64(len(group)-1)) {
		row.conflict = total.refuse("the categories add up to %d head, more than their total of %d; "+
			"use filter to leave out those that overlap", sum.value, total.head())
	}
	row.cells = slices.Concat(total.cells, cells)
	return &row
}
