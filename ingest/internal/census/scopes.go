package census

import (
	"cmp"
	"regexp"
	"slices"
	"sort"
	"strings"

	"github.com/hato-epi/hato/ingest/internal/areajoin"
	"github.com/hato-epi/hato/internal/table"
)

// statedScopes lists the rows that the table's layout, parents or codes say that a row adds up, likeliest first.
func (f *totalFinder) statedScopes(i int) []scope {
	row := f.rows[i]
	scopes := []scope{{f.inOrder, i + 1, i + 1 + f.indentedUnder(i)}}
	if len(row.Areas) > 0 || row.Ambiguous != "" {
		return scopes
	}
	if f.joiner.HasParent {
		name, parent := table.Fold(row.label.Area), table.Fold(row.label.Parent)
		if row.labelledTotal() || parent == "" || parent == name {
			scopes = append(scopes, f.byParent.withKey(cmp.Or(parent, name)))
		}
	}
	for _, prefix := range f.codePrefixes(row.label.Area) {
		scopes = append(scopes, f.byCode.withPrefix(prefix))
	}
	if row.labelledTotal() {
		scopes = append(scopes, f.blocks[row])
	}
	return scopes
}

// codePrefixes gives the start of the codes under a higher unit's code, written as 05, 5 or 05000.
func (f *totalFinder) codePrefixes(code string) []string {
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

// indentedUnder counts the rows.
func (f *totalFinder) indentedUnder(i int) int {
	end := i + 1
	for end < len(f.rows) && f.rows[end].indent > f.rows[i].indent {
		end++
	}
	return end - i - 1
}

var grandTotalLabel = regexp.MustCompile(
	`^((gran|grand) )?total( (nacional|national|general|geral|pais|del pais))?$|^(nacional|national)$`)

// grandTotal returns the labelled total of all rows, or nil.
func grandTotal(rows []*censusRow) *censusRow {
	var largest *censusRow
	var grand []*censusRow
	for _, row := range rows {
		if !row.labelledTotal() {
			continue
		}
		if largest == nil || row.head() > largest.head() {
			largest = row
		}
		if grandTotalLabel.MatchString(table.Fold(row.label.Area)) {
			grand = append(grand, row)
		}
	}
	switch {
	case len(grand) == 1 && grand[0].head() == largest.head():
		return grand[0]
	case largest != nil && rows[0].labelledTotal() && rows[len(rows)-1].labelledTotal():
		return largest
	}
	return nil
}

// blocksOf gives each labelled total the rows up to the next one of its rank, and the grand total all rows.
// A total's rank is the number of totals from it to the first of its rows.
func blocksOf(list *rowList) map[*censusRow]scope {
	grand := grandTotal(list.rows)
	blocks := map[*censusRow]scope{grand: list.all()}
	rows := slices.DeleteFunc(slices.Clone(list.rows), func(row *censusRow) bool { return row == grand })
	if len(rows) > 0 && !rows[0].labelledTotal() {
		slices.Reverse(rows) // totals stand under their rows
	}
	ranks, ends := make([]int, len(rows)+1), make([]int, len(rows))
	ranks[len(rows)] = -1 // no rows follow
	for i, row := range slices.Backward(rows) {
		ends[i] = i + 1
		if !row.labelledTotal() {
			continue
		}
		if ranks[i] = ranks[i+1]; ranks[i] >= 0 {
			ranks[i]++
		}
		for ends[i] < len(rows) && ranks[ends[i]] < ranks[i] {
			ends[i] = ends[ends[i]]
		}
		first, last := list.at[row], list.at[rows[ends[i]-1]]
		blocks[row] = scope{list, min(first, last), max(first, last) + 1}
	}
	return blocks
}

// runThatAddsUp goes down or up from a row until the head are as many as its own and a list of areas ends.
func (f *totalFinder) runThatAddsUp(i, step int) scope {
	run, longest := func(n int) scope { return scope{f.inOrder, i + 1, i + 1 + n} }, len(f.rows)-i-1
	if step < 0 {
		run, longest = func(n int) scope { return scope{f.inOrder, i - n, i} }, i
	}
	if longest > 0 && f.mostlyUnmatched && !f.rows[i].labelledTotal() {
		if next := f.rows[i+step]; next.summed() && len(next.Areas) == 0 {
			return run(0) // among so many, unmatched rows add up by chance
		}
	}
	sum := rowSum{figures: make([]figureSum, 1)}
	excess := func(n int) (head, slack int64) {
		run(n).sumInto(&sum)
		return sum.figures[0].value - f.rows[i].head(), f.series.slack(0, sum.rows)
	}
	n := sort.Search(longest, func(n int) bool {
		head, slack := excess(n)
		return head >= -slack
	})
	for ; n < longest; n++ {
		next := f.rows[i+step*(n+1)]
		if head, slack := excess(n); head > slack || next.leftOut || len(next.Areas) == 0 || f.repeatedLater(next) {
			break
		}
	}
	return run(n)
}

// repeatedLater reports whether a later row has the same area, as when a province is named after its capital.
func (f *totalFinder) repeatedLater(row *censusRow) bool { return f.lastOfArea[row.Areas[0]] != row }
