package census

import (
	"fmt"
	"slices"

	"github.com/hato-epi/hato/ingest/internal/areajoin"
)

// leaveOutParts finds the sub-regions of an area: rows that follow it, add up to it, and are no other area.
func (f *totalFinder) leaveOutParts(i int) {
	whole := f.rows[i]
	if len(whole.Areas) == 0 || whole.leftOut || whole.cells[0].fault != nil {
		return
	}
	var parts []*censusRow
	sum, seen := &rowSum{figures: make([]figureSum, len(whole.cells))}, map[areajoin.Label]bool{}
	indented := i+1 < len(f.rows) && f.rows[i+1].indent > whole.indent
	for _, row := range f.rows[i+1:] {
		elsewhere := row.Ambiguous != "" || len(row.Areas) > 0 && !slices.Equal(row.Areas, whole.Areas)
		if elsewhere && indented && row.indent > whole.indent {
			return // a subtotal that has the name of an area
		}
		if elsewhere || row.labelledTotal() || indented && row.indent <= whole.indent {
			break
		}
		head := sum.figures[0].value
		complete := len(parts) > 1 && row.head() > 0 && head >= whole.head()-f.series.slack(0, sum.rows) &&
			head+row.head() > whole.head()
		if !indented && (complete || seen[row.label] || areajoin.IsNumber(row.label.Area)) {
			break
		}
		parts, seen[row.label] = append(parts, row), true
		sum.addRow(row, 1)
	}
	fits, exact := f.series.addsUp(whole, sum)
	if !fits || !indented && (!exact || len(parts) < 2 || !f.surelyParts(whole, parts, sum)) {
		return
	}
	for _, part := range parts {
		part.leftOut = true
		f.noteRow(part, fmt.Sprintf("%q is a part of %q in row %d", part.label.Area, whole.label.Area, whole.place.Row),
			"left out, so as not to count it twice")
	}
}

// surelyParts rules out rows that add up to an area by chance, and are other areas misspelt.
func (f *totalFinder) surelyParts(whole *censusRow, parts []*censusRow, sum *rowSum) bool {
	if !roughlyEqual(whole.head(), sum.figures[0].value) {
		return false
	}
	if len(parts) > fewRows || !slices.ContainsFunc(parts, f.mayBeMisspelt) {
		return true
	}
	for _, part := range parts {
		part.likeTotal = true
	}
	return false
}
