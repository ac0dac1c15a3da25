package census

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/hato-epi/hato/ingest/internal/areajoin"
	"github.com/hato-epi/hato/internal/table"
)

// A totalFinder leaves out the rows of a series that repeat the animals of others.
type totalFinder struct {
	*censusTable
	series *censusSeries
	rows   []*censusRow
}

func (c *censusTable) leaveOutTotals(s *censusSeries) {
	s.rows = slices.DeleteFunc(s.rows, func(row *censusRow) bool {
		isNote := row.blank && len(row.Areas) == 0 && row.Ambiguous == ""
		if isNote {
			c.note(row.place.Row, fmt.Sprintf("the row has no counts, and %q is not an area", row.label.Area), "left out as a note")
		}
		return isNote
	})
	f := totalFinder{c, s, s.rows}
	for i := range f.rows {
		f.leaveOutParts(i)
	}
	f.rows = slices.DeleteFunc(f.rows, func(row *censusRow) bool { return row.leftOut })
	// Small totals first: they say most about withheld cells, and are then out of the way of large ones.
	candidates := f.candidates()
	slices.SortStableFunc(candidates, func(a, b int) int {
		return cmp.Or(cmp.Compare(f.rows[a].head(), f.rows[b].head()), cmp.Compare(f.rows[b].indent, f.rows[a].indent))
	})
	for _, i := range candidates {
		f.resolve(i)
	}
	s.rows = slices.DeleteFunc(f.rows, func(row *censusRow) bool { return row.leftOut })
}

func (r *censusRow) labelledTotal() bool {
	return len(r.Areas) == 0 && (r.label.Area == "" || saysTotal(r.label.Area))
}

// leaveOutParts finds the sub-regions of an area: rows that follow it, add up to it, and are no other area.
func (f totalFinder) leaveOutParts(i int) {
	whole := f.rows[i]
	if len(whole.Areas) == 0 || whole.leftOut || whole.cells[0].fault != nil {
		return
	}
	var parts []*censusRow
	indented := i+1 < len(f.rows) && f.rows[i+1].indent > whole.indent
	for _, row := range f.rows[i+1:] {
		elsewhere := row.Ambiguous != "" || len(row.Areas) > 0 && !slices.Equal(row.Areas, whole.Areas)
		if elsewhere && indented && row.indent > whole.indent {
			return // a subtotal that has the name of an area
		}
		if elsewhere || row.labelledTotal() || indented && row.indent <= whole.indent {
			break
		}
		complete := len(parts) > 1 && headOf(parts) == whole.head() && row.head() > 0
		repeated := slices.ContainsFunc(parts, func(part *censusRow) bool { return part.label == row.label })
		if !indented && (complete || repeated || areajoin.IsNumber(row.label.Area)) {
			break
		}
		parts = append(parts, row)
	}
	if fits, exact := addsUp(whole, parts); !fits || !indented && (!exact || len(parts) < 2) {
		return
	}
	for _, part := range parts {
		part.leftOut = true
		f.note(part.place.Row, fmt.Sprintf("%q is a part of %q in row %d", part.label.Area, whole.label.Area, whole.place.Row),
			"left out, so as not to count it twice")
	}
}

func headOf(rows []*censusRow) (head int64) {
	for _, row := range rows {
		head += row.head()
	}
	return head
}

// addsUp reports whether each figure that total gives can be the sum of rows, and whether their head are all known.
func addsUp(total *censusRow, rows []*censusRow) (fits, exact bool) {
	exact = total.cells[0].fault == nil
	for i, cell := range total.cells {
		sum, open := int64(0), false
		for _, row := range rows {
			sum, open = sum+row.cells[i].value, open || row.cells[i].fault != nil
		}
		if cell.fault == nil && (sum > cell.value || sum < cell.value && !open) {
			return false, false
		}
		exact = exact && (i > 0 || !open)
	}
	return len(rows) > 0, exact
}

// candidates are the rows that match no area, share one with another row, or head an indented list.
func (f totalFinder) candidates() (positions []int) {
	rowsOf := map[int]int{}
	for _, row := range f.rows {
		if len(row.Areas) > 0 && row.Alias == "" {
			rowsOf[row.Areas[0]]++
		}
	}
	for i, row := range f.rows {
		if len(row.Areas) == 0 || rowsOf[row.Areas[0]] > 1 || len(f.indentedUnder(i)) > 1 {
			positions = append(positions, i)
		}
	}
	return positions
}

func (f totalFinder) resolve(i int) {
	row := f.rows[i]
	stated := slices.DeleteFunc(f.statedScopes(i), func(scope []*censusRow) bool { return len(scope) == 0 })
	for _, scope := range stated {
		if fits, exact := addsUp(row, scope); fits && (exact || len(row.Areas) == 0 || len(f.indentedUnder(i)) > 1) {
			f.leaveOutTotal(row, scope)
			return
		}
	}
	// Sums alone are weaker evidence: one equal row is no total, and a code is more likely mistaken than a total's.
	if !areajoin.IsNumber(row.label.Area) {
		for _, scope := range [][]*censusRow{f.runThatAddsUp(i, 1), f.runThatAddsUp(i, -1), f.counted(f.rows, row)} {
			if _, exact := addsUp(row, scope); exact && (len(scope) > 1 || row.labelledTotal()) {
				f.leaveOutTotal(row, scope)
				return
			}
		}
	}
	if len(row.Areas) == 0 && len(stated) > 0 && row.countsSomething() && (row.labelledTotal() || f.spec.Unmatched != dropAnimals) {
		row.leftOut = true
		f.problems.Add(row.refuse("the row matches no area and looks like a total of %d head of %s, but its figures are not the sums of the other rows (%d head); "+
			"correct the code or the counts, or list it in skip", row.head(), f.series.species, headOf(stated[0])))
	}
}

func (f totalFinder) leaveOutTotal(total *censusRow, scope []*censusRow) {
	total.leftOut = true
	f.fillWithheld(f.series, total, scope)
	if total.cells[0].fault != nil {
		f.note(total.place.Row, "the row is a total whose head count is not given", "left out as a total")
		return
	}
	f.note(total.place.Row, fmt.Sprintf("the row equals the sum of the others (%d head)", total.head()), "left out as a total")
}

// counted keeps the rows that a total may add up.
func (totalFinder) counted(rows []*censusRow, total *censusRow) []*censusRow {
	return slices.DeleteFunc(slices.Clone(rows), func(row *censusRow) bool { return row == total || row.leftOut || row.labelledTotal() })
}

// statedScopes lists the rows that the table's layout, parents or codes say that a row adds up, likeliest first.
func (f totalFinder) statedScopes(i int) [][]*censusRow {
	row := f.rows[i]
	others := func(belongs func(*censusRow) bool) []*censusRow {
		return slices.DeleteFunc(f.counted(f.rows, row), func(other *censusRow) bool { return !belongs(other) })
	}
	scopes := [][]*censusRow{f.counted(f.indentedUnder(i), row)}
	if len(row.Areas) > 0 || row.Ambiguous != "" {
		return scopes
	}
	name, parent := table.Fold(row.label.Area), table.Fold(row.label.Parent)
	if f.joiner.HasParent && (row.labelledTotal() || parent == "" || parent == name) {
		parent = cmp.Or(parent, name)
		scopes = append(scopes, others(func(other *censusRow) bool { return parent != "" && table.Fold(other.label.Parent) == parent }))
	}
	for _, prefix := range f.codePrefixes(row.label.Area) {
		scopes = append(scopes, others(func(other *censusRow) bool {
			return len(other.Areas) > 0 && strings.HasPrefix(f.joiner.Value(other.Areas[0]), prefix)
		}))
	}
	if row.labelledTotal() {
		scopes = append(scopes, f.counted(f.blockOf(i), row))
	}
	return scopes
}

// codePrefixes gives the start of the codes under a higher unit's code, written as 05, 5 or 05000.
func (f totalFinder) codePrefixes(code string) []string {
	if !areajoin.IsNumber(code) {
		return nil
	}
	if strings.HasSuffix(code, "00") {
		code = strings.Repeat("0", max(0, len(f.joiner.Value(0))-len(code))) + code
		short := strings.TrimRight(code, "0")
		if short != "" && len(code)-len(short) > 2 {
			return []string{short + "0", short}
		}
		return []string{short}
	}
	if len(code) == 1 {
		return []string{"0" + code, code}
	}
	return []string{code, "0" + code}
}

func (f totalFinder) indentedUnder(i int) []*censusRow {
	end := i + 1
	for end < len(f.rows) && f.rows[end].indent > f.rows[i].indent {
		end++
	}
	return f.rows[i+1 : end]
}

var grandTotalLabel = regexp.MustCompile(`^((gran|grand) )?total( (nacional|national|general|geral|pais|del pais))?$|^(nacional|national)$`)

// blockOf returns the rows between a labelled total and the next one of its rank, or all rows for the grand total.
func (f totalFinder) blockOf(i int) []*censusRow {
	isGrand := func(row *censusRow) bool { return grandTotalLabel.MatchString(table.Fold(row.label.Area)) }
	rows, total := slices.Clone(f.rows), f.rows[i]
	totals := slices.DeleteFunc(slices.Clone(rows), func(row *censusRow) bool { return !row.labelledTotal() })
	largest := slices.MaxFunc(totals, func(a, b *censusRow) int { return cmp.Compare(a.head(), b.head()) })
	grand := slices.DeleteFunc(slices.Clone(totals), func(row *censusRow) bool { return !isGrand(row) })
	if len(grand) != 1 || grand[0].head() != largest.head() {
		grand = nil
		if rows[0].labelledTotal() && rows[len(rows)-1].labelledTotal() {
			grand = []*censusRow{largest}
		}
	}
	if slices.Contains(grand, total) {
		return rows
	}
	if rows = slices.DeleteFunc(rows, func(row *censusRow) bool { return slices.Contains(grand, row) }); !rows[0].labelledTotal() {
		slices.Reverse(rows) // totals stand under their rows
	}
	rank := func(at int) int {
		return slices.IndexFunc(rows[at:], func(row *censusRow) bool { return !row.labelledTotal() })
	}
	start := slices.Index(rows, total)
	end := start + 1
	for end < len(rows) && rank(end) < rank(start) {
		end++
	}
	return rows[start+1 : end]
}

// runThatAddsUp walks down or up from a row until the head are as many as its own and a list of areas ends.
func (f totalFinder) runThatAddsUp(i, step int) (run []*censusRow) {
	var head int64
	for at := i + step; at >= 0 && at < len(f.rows) && head <= f.rows[i].head(); at += step {
		row := f.rows[at]
		if head == f.rows[i].head() && (row.leftOut || len(row.Areas) == 0 || f.repeatedAfter(at)) {
			break
		}
		if !row.leftOut && !row.labelledTotal() {
			run, head = append(run, row), head+row.head()
		}
	}
	return run
}

// repeatedAfter reports whether a later row has the same area, as when a province is named after its capital.
func (f totalFinder) repeatedAfter(i int) bool {
	return slices.ContainsFunc(f.rows[i+1:], func(row *censusRow) bool { return slices.Equal(row.Areas, f.rows[i].Areas) })
}
