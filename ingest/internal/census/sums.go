package census

import (
	"slices"
	"sort"
	"strings"
)

// A rowSum adds up some rows.
type rowSum struct {
	rows, matched int64
	figures       []figureSum
}

type figureSum struct{ value, unknown int64 }

func (s *rowSum) addRow(row *censusRow, sign int64) {
	if s.rows += sign; len(row.Areas) > 0 {
		s.matched += sign
	}
	for i := range row.cells {
		if s.figures[i].value += sign * row.cells[i].value; row.cells[i].fault != nil {
			s.figures[i].unknown += sign
		}
	}
}

func (s *rowSum) add(other *rowSum, sign int64) {
	s.rows, s.matched = s.rows+sign*other.rows, s.matched+sign*other.matched
	for i := range s.figures {
		s.figures[i].value += sign * other.figures[i].value
		s.figures[i].unknown += sign * other.figures[i].unknown
	}
}

// A rowList sums any stretch of its rows in logarithmic time, while rows are taken out and filled: a Fenwick tree.
// Adding up each possible total row by row would take time with the square of the table's length.
type rowList struct {
	rows []*censusRow
	keys []string // what the rows are sorted by, if not as in the table
	at   map[*censusRow]int
	tree []rowSum
}

// newRowList returns a list in which no row is counted yet. With a key, it has the rows whose key is not "".
func newRowList(rows []*censusRow, figures int, key func(*censusRow) string) *rowList {
	l := &rowList{rows: rows, at: map[*censusRow]int{}}
	if key != nil {
		groups := map[string][]*censusRow{}
		for _, row := range rows {
			if k := key(row); k != "" {
				groups[k], l.keys = append(groups[k], row), append(l.keys, k)
			}
		}
		slices.Sort(l.keys)
		for l.rows = nil; len(l.rows) < len(l.keys); {
			l.rows = append(l.rows, groups[l.keys[len(l.rows)]]...)
		}
	}
	for i, row := range l.rows {
		l.at[row] = i
	}
	l.tree = make([]rowSum, len(l.rows)+1)
	for i := range l.tree {
		l.tree[i].figures = make([]figureSum, figures)
	}
	return l
}

// count puts a row into the sums, or with a sign of -1 takes it out.
func (l *rowList) count(row *censusRow, sign int64) {
	if at, listed := l.at[row]; listed {
		for i := at + 1; i < len(l.tree); i += i & -i {
			l.tree[i].addRow(row, sign)
		}
	}
}

// A scope is a stretch of a list, which a total may add up.
type scope struct {
	list     *rowList
	from, to int
}

func (l *rowList) all() scope { return scope{l, 0, len(l.rows)} }

func (l *rowList) withKey(key string) scope { return l.withPrefix(key + keyEnd) }

// keyEnd closes a key that is to be matched whole.
const keyEnd = "\x00"

func (l *rowList) withPrefix(prefix string) scope {
	from := sort.SearchStrings(l.keys, prefix)
	n := sort.Search(len(l.keys)-from, func(i int) bool { return !strings.HasPrefix(l.keys[from+i], prefix) })
	return scope{l, from, from + n}
}

func (s scope) sum() *rowSum {
	sum := &rowSum{figures: make([]figureSum, len(s.list.tree[0].figures))}
	s.sumInto(sum)
	return sum
}

// sumInto gives as many of the first figures as sum has room for.
func (s scope) sumInto(sum *rowSum) {
	sum.rows, sum.matched = 0, 0
	clear(sum.figures)
	for from, to := s.from, s.to; from != to; {
		if to > from {
			sum.add(&s.list.tree[to], 1)
			to -= to & -to
		} else {
			sum.add(&s.list.tree[from], -1)
			from -= from & -from
		}
	}
}
