package areajoin

import (
	"maps"
	"slices"

	"github.com/hato-epi/hato/internal/table"
)

// A valueTally counts the rows that have each value of one column.
type valueTally struct{ wanted, unwanted map[string]int }

// FilterLine reads the rows, and returns a filter that keeps all wanted ones and leaves out most unwanted ones, or "".
// It tries the columns that no other key names, and keeps the filter that the table has.
func (r *Rows) FilterLine(wanted, unwanted func(row int) bool) string {
	const mostKept, mostValues = 5, 5000
	tallies := r.filterColumns()
	wantedRows, unwantedRows := 0, 0
	for r.NextKept() {
		keep := wanted(r.Row())
		if keep {
			wantedRows++
		} else if unwanted(r.Row()) {
			unwantedRows++
		} else {
			continue
		}
		for column, tally := range tallies {
			if keep {
				tally.wanted[r.Label(column)]++
			} else {
				tally.unwanted[table.Fold(r.Label(column))]++
			}
			if len(tally.wanted) > mostKept || len(tally.unwanted) > mostValues {
				delete(tallies, column)
			}
		}
	}
	best, mostLeftOut := table.NoColumn, 0
	for _, column := range slices.Sorted(maps.Keys(tallies)) {
		tally, leftOut := tallies[column], unwantedRows
		for value := range tally.wanted {
			leftOut -= tally.unwanted[table.Fold(value)]
			delete(tally.unwanted, table.Fold(value))
		}
		// A column with another value in each row is a name or a figure, and says nothing of a row's kind.
		groups := len(tally.wanted) == 1 || len(tally.wanted) > 1 && 2*len(tally.wanted) <= wantedRows
		better := leftOut > mostLeftOut ||
			best != table.NoColumn && leftOut == mostLeftOut && len(tally.wanted) < len(tallies[best].wanted)
		if groups && 2*leftOut >= unwantedRows && better {
			best, mostLeftOut = column, leftOut
		}
	}
	if best == table.NoColumn {
		return ""
	}
	filter := map[string][]string{r.Header()[best]: slices.Sorted(maps.Keys(tallies[best].wanted))}
	for name, values := range r.join.Filter {
		if r.Columns[name] != best {
			filter[name] = values
		}
	}
	return keyLine("filter", filter)
}

func (r *Rows) filterColumns() map[table.Column]valueTally {
	tallies := map[table.Column]valueTally{}
	for i, name := range r.Header() {
		if column, err := r.Column(name); err == nil && int(column) == i {
			tallies[column] = valueTally{map[string]int{}, map[string]int{}}
		}
	}
	for name, column := range r.Columns {
		if name != r.join.Parent && r.join.Filter[name] == nil {
			delete(tallies, column)
		}
	}
	return tallies
}
