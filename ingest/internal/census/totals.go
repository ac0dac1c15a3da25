package census

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hato-epi/hato/ingest/internal/areajoin"
	"github.com/hato-epi/hato/internal/table"
)

// fewRows is how many rows may well add up to another by chance.
const fewRows = 4

// A totalFinder leaves out the rows of a series that repeat the animals of others.
type totalFinder struct {
	*censusTable
	series  *censusSeries
	rows    []*censusRow
	speller *areajoin.Speller

	inOrder, byParent, byCode *rowList
	blocks                    map[*censusRow]scope
	lastOfArea                map[int]*censusRow
	mostlyUnmatched           bool

	found int // totals, so far
	// doubted is a total by its sum alone, and doubtedScope its rows. It stands only if the table has another total.
	doubted      *censusRow
	doubtedScope scope
}

func (c *censusTable) leaveOutTotals(s *censusSeries) {
	s.rows = slices.DeleteFunc(s.rows, func(row *censusRow) bool {
		isNote := row.blank && len(row.Areas) == 0 && row.Ambiguous == ""
		if isNote {
			c.noteRow(row, fmt.Sprintf("the row has no counts, and %q is not an area", row.label.Area), "left out as a note")
		}
		return isNote
	})
	s.findBreaks()
	f := &totalFinder{censusTable: c, series: s, rows: s.rows, speller: c.joiner.NewSpeller(s.hasRow())}
	for i := range f.rows {
		f.leaveOutParts(i)
	}
	f.rows = slices.DeleteFunc(f.rows, func(row *censusRow) bool { return row.leftOut })
	f.index()
	// Small totals first: they say most about withheld cells, and are then out of the way of large ones.
	candidates := f.candidates()
	slices.SortFunc(candidates, func(a, b int) int {
		first, second := f.rows[a], f.rows[b]
		return cmp.Or(cmp.Compare(first.head(), second.head()), cmp.Compare(second.indent, first.indent), a-b)
	})
	for _, i := range candidates {
		f.count(f.rows[i], -1) // no row is a part of its own sum
		f.resolve(i)
		f.count(f.rows[i], 1)
	}
	if f.doubted != nil {
		f.doubted.leftOut, f.doubted.likeTotal = false, true
	}
	s.rows = slices.DeleteFunc(f.rows, func(row *censusRow) bool { return row.leftOut })
}

func (r *censusRow) labelledTotal() bool { return len(r.Areas) == 0 && r.saysTotal }

func (f *totalFinder) index() {
	figures := len(f.series.kinds)
	f.inOrder = newRowList(f.rows, figures, nil)
	f.byParent = newRowList(f.rows, figures, func(row *censusRow) string {
		if row.label.Parent == "" {
			return ""
		}
		return table.Fold(row.label.Parent) + keyEnd
	})
	f.byCode = newRowList(f.rows, figures, func(row *censusRow) string {
		if len(row.Areas) == 0 {
			return ""
		}
		return f.joiner.Value(row.Areas[0])
	})
	f.blocks, f.lastOfArea = blocksOf(f.inOrder), map[int]*censusRow{}
	for _, row := range f.rows {
		if f.count(row, 1); len(row.Areas) > 0 {
			f.lastOfArea[row.Areas[0]] = row
		}
	}
	const manyRows = 100
	all := f.inOrder.all().sum()
	f.mostlyUnmatched = all.rows-all.matched > max(all.matched, manyRows)
}

// summed reports whether a total may add up this row.
func (r *censusRow) summed() bool { return !r.leftOut && !r.labelledTotal() }

func (f *totalFinder) count(row *censusRow, sign int64) {
	if row.summed() {
		f.inOrder.count(row, sign)
		f.byParent.count(row, sign)
		f.byCode.count(row, sign)
	}
}

// addsUp reports whether each figure that total gives can be the sum of rows, and whether their head are all known.
func (s *censusSeries) addsUp(total *censusRow, sum *rowSum) (fits, exact bool) {
	for i, cell := range total.cells {
		excess, slack := sum.figures[i].value-cell.value, s.slack(i, sum.rows)
		if cell.fault == nil && (excess > slack || excess < -slack && sum.figures[i].unknown == 0) {
			return false, false
		}
	}
	return sum.rows > 0, sum.rows > 0 && total.cells[0].fault == nil && sum.figures[0].unknown == 0
}

// candidates are the rows that match no area, share one with another row, or head an indented list.
func (f *totalFinder) candidates() (positions []int) {
	rowsOf := map[int]int{}
	for _, row := range f.rows {
		if len(row.Areas) > 0 && row.Alias == "" {
			rowsOf[row.Areas[0]]++
		}
	}
	for i, row := range f.rows {
		if len(row.Areas) == 0 || rowsOf[row.Areas[0]] > 1 || f.indentedUnder(i) > 1 {
			positions = append(positions, i)
		}
	}
	return positions
}

func (f *totalFinder) resolve(i int) {
	row := f.rows[i]
	var likeliest *rowSum
	for _, rows := range f.statedScopes(i) {
		sum := rows.sum()
		if fits, exact := f.series.addsUp(row, sum); fits && (exact || len(row.Areas) == 0 || f.indentedUnder(i) > 1) {
			f.leaveOutTotal(row, rows)
			return
		}
		if likeliest == nil && sum.rows > 0 {
			likeliest = sum
		}
	}
	// A code is more likely mistaken than a total's.
	if !areajoin.IsNumber(row.label.Area) && f.resolveBySums(i) {
		return
	}
	if len(row.Areas) > 0 || likeliest == nil || !row.countsSomething() {
		return
	}
	if !row.labelledTotal() || row.label.Area == "" && f.spec.Unmatched == dropAnimals {
		row.likeTotal = true
		return
	}
	row.leftOut = true
	f.problems.Add(row.refuse("the row looks like a total of %d head of %s, but its figures are not the sums of the "+
		"other rows (%d head); check filter and last_row, or leave the row out with skip = %s",
		row.head(), f.series.species, likeliest.figures[0].value,
		areajoin.QuoteList(append(slices.Clone(f.spec.Skip), row.label.Area))))
}

// resolveBySums takes a row for a total because it equals its neighbours, or all the others. That is weak evidence:
// one equal row is no total, and the row may be an area that has no other, under a name that the boundaries lack.
func (f *totalFinder) resolveBySums(i int) bool {
	row, others := f.rows[i], f.inOrder.all().sum().rows
	for _, rows := range []scope{f.runThatAddsUp(i, 1), f.runThatAddsUp(i, -1), f.inOrder.all()} {
		sum := rows.sum()
		if _, exact := f.series.addsUp(row, sum); !exact || sum.rows < 2 && !row.labelledTotal() {
			continue
		}
		few, ofAll := sum.rows <= fewRows, sum.rows == others
		switch {
		case row.labelledTotal():
		case f.mostlyUnmatched && sum.matched < sum.rows && !ofAll, !roughlyEqual(row.head(), sum.figures[0].value):
			continue
		case len(row.Areas) > 0 || row.Ambiguous != "" || f.speller.AllHaveRows() || !few || f.namesLargerUnit(row):
		case f.mayBeMisspelt(row):
			row.likeTotal = true
			return false
		case !ofAll && f.found == 0 && f.doubted == nil:
			row.leftOut, f.doubted, f.doubtedScope = true, row, rows
			return true
		}
		f.leaveOutTotal(row, rows)
		return true
	}
	return false
}

// roughlyEqual keeps the rounding of small figures from making any row equal to its neighbours.
func roughlyEqual(a, b int64) bool { return 20*max(a-b, b-a) <= a }

func (f *totalFinder) namesLargerUnit(row *censusRow) bool {
	areas := f.joiner.HavingValue(row.label.Area)
	return len(areas) > 1 && areas[0] != areas[len(areas)-1]
}

func (f *totalFinder) mayBeMisspelt(row *censusRow) bool {
	_, near := f.speller.Near(row.label)
	return near && len(row.Areas) == 0
}

func (f *totalFinder) leaveOutTotal(total *censusRow, rows scope) {
	total.leftOut = true
	if doubted := f.doubted; doubted != nil {
		f.doubted = nil
		f.leaveOutTotal(doubted, f.doubtedScope)
	}
	f.found++
	sum := rows.sum()
	if slices.ContainsFunc(sum.figures, func(figure figureSum) bool { return figure.unknown > 0 }) &&
		slices.ContainsFunc(total.cells, func(cell censusCell) bool { return cell.fault == nil }) {
		f.fillScope(total, rows)
	}
	what := fmt.Sprintf("the row equals the sum of the others (%d head)", total.head())
	if head := sum.figures[0]; total.cells[0].fault != nil {
		what = "the row is a total whose head count is not given"
	} else if head.unknown == 0 && head.value != total.head() {
		what = fmt.Sprintf("the row (%d head) is the sum of the others (%d), but for rounding", total.head(), head.value)
	}
	f.noteRow(total, what, "left out as a total")
}

func (f *totalFinder) fillScope(total *censusRow, within scope) {
	rows := slices.DeleteFunc(slices.Clone(within.list.rows[within.from:within.to]),
		func(row *censusRow) bool { return !row.summed() })
	slices.SortStableFunc(rows, func(a, b *censusRow) int { return f.inOrder.at[a] - f.inOrder.at[b] })
	for _, row := range rows {
		f.count(row, -1)
	}
	f.fillWithheld(f.series, total, rows)
	for _, row := range rows {
		f.count(row, 1)
	}
}
