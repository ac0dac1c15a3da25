package census

import (
	"fmt"
	"slices"
	"strings"
)

// fillWithheld shares what a total has beyond its known rows among those whose cells are withheld.
func (c *censusTable) fillWithheld(s *censusSeries, total *censusRow, rows []*censusRow) {
	// Head comes last, since its categories may settle it and farms are its best weight.
	for i := len(s.kinds) - 1; i >= 0; i-- {
		for _, row := range rows {
			c.fillWithinRow(s, row, 1)
		}
		c.fillFigure(s, i, total, rows)
	}
}

func (c *censusTable) fillFigure(s *censusSeries, figure int, total *censusRow, rows []*censusRow) {
	if total.cells[figure].fault != nil {
		return
	}
	rest := total.cells[figure].value
	var open []*censusRow
	var cells []*censusCell
	for _, row := range rows {
		cell := &row.cells[figure]
		if rest -= cell.value; cell.withheld {
			open, cells = append(open, row), append(cells, cell)
		} else if cell.fault != nil {
			return // the misread cell is reported later
		}
	}
	if -rest <= s.slack(figure, int64(len(rows))) {
		rest = max(0, rest)
	}
	if rest < 0 && len(open) == 0 {
		c.problems.Add(total.refuse("the rows under this total exceed it by %d once their withheld cells are filled; "+
			"list it in skip, or list the marks that mean none in zero_marks", -rest))
	}
	if rest < 0 {
		return
	}
	weights, how := withheldWeights(cells), "in equal shares"
	// Head follows farms, and farms follow head.
	if farms := s.position(MeasureFarms); farms > 0 && (figure == 0 || figure == farms) {
		if related := knownValues(open, farms-figure); sumOfWeights(related) > 0 {
			weights, how = related, "in proportion to their "+string(s.kinds[farms-figure].Measure)
		}
	}
	if len(open) == 1 {
		how = "as the only one withheld"
	}
	for i, share := range shareOut(rest, weights) {
		c.fill(s, open[i], figure, share, fmt.Sprintf("what is left of the total in row %d, %s", total.place.Row, how))
	}
}

// withheldWeights gives a dash or an empty cell no share where other marks are used, since it then means none.
func withheldWeights(cells []*censusCell) []float64 {
	weights := make([]float64, len(cells))
	for i, cell := range cells {
		if strings.Trim(cell.mark, "-–—") != "" {
			weights[i] = 1
		}
	}
	if sumOfWeights(weights) == 0 {
		return slices.Repeat([]float64{1}, len(cells))
	}
	return weights
}

// knownValues returns nil unless every row has the figure.
func knownValues(rows []*censusRow, figure int) (values []float64) {
	for _, row := range rows {
		if row.cells[figure].fault != nil {
			return nil
		}
		values = append(values, float64(row.cells[figure].value))
	}
	return values
}

// fillWithinRow settles up to most withheld breakdowns from the row's own head or farms, or those from their breakdowns.
func (c *censusTable) fillWithinRow(s *censusSeries, row *censusRow, most int) {
	if s.categoriesAreAll || most > 1 && row.cells[0].fault == nil {
		c.fillBreakdown(s, row, 0, MeasureCategory, most)
	}
	if farms := s.position(MeasureFarms); farms > 0 {
		c.fillBreakdown(s, row, farms, MeasureSizeClass, most)
	}
}

func (c *censusTable) fillBreakdown(s *censusSeries, row *censusRow, whole int, measure Measure, most int) {
	var sum int64
	var open []int
	var cells []*censusCell
	for i, kind := range s.kinds {
		if kind.Measure != measure {
			continue
		}
		if sum += row.cells[i].value; row.cells[i].fault != nil {
			open, cells = append(open, i), append(cells, &row.cells[i])
		}
	}
	switch total := row.cells[whole]; {
	case s.position(measure) < 0 || slices.ContainsFunc(cells, func(cell *censusCell) bool { return !cell.withheld }):
	case total.withheld && len(open) == 0:
		c.fill(s, row, whole, sum-total.value, "the sum of its breakdown")
	case total.fault == nil && total.value+s.slack(whole, int64(len(s.kinds))) >= sum && len(open) <= most:
		for i, share := range shareOut(max(0, total.value-sum), withheldWeights(cells)) {
			c.fill(s, row, open[i], share, "from what is left of the row's "+string(s.kinds[whole].Measure))
		}
	}
}

func (c *censusTable) fill(s *censusSeries, row *censusRow, figure int, more int64, source string) {
	cell, kind := row.cells[figure], s.kinds[figure]
	row.cells[figure] = censusCell{value: cell.value + more}
	c.note(row.place.Row, fmt.Sprintf("%s of %s in %q is not given (%q)", strings.TrimSpace(string(kind.Measure)+" "+kind.Label), s.species, row.label.Area, cell.mark),
		fmt.Sprintf("filled with %d: %s", cell.value+more, source))
}

// position returns -1 when the series does not have the measure.
func (s *censusSeries) position(measure Measure) int {
	return slices.IndexFunc(s.kinds, func(kind Count) bool { return kind.Measure == measure })
}
