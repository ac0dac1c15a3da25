package areajoin

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hato-epi/hato/ingest/internal/input"
	"github.com/hato-epi/hato/internal/problem"
	"github.com/hato-epi/hato/internal/table"
)

// Rows steps through the rows of a table that its Keys keeps.
type Rows struct {
	*table.Table
	file           string
	join           *Keys
	Columns        map[string]table.Column
	kept, filtered int
	// AfterBreak is the last row before the latest empty line, note or repeated header, or 0.
	AfterBreak int
	previous   int
	skipped    []problem.Issue
}

// OpenRows opens a table that must have the columns of join, and those in want.
func OpenRows(project input.Project, file string, format input.Format, join *Keys, want []string) (*Rows, error) {
	want = slices.Concat([]string{join.Area, join.Parent}, slices.Sorted(maps.Keys(join.Filter)), want)
	t, err := table.Open(project.Resolve(file), format.Options(file, want...))
	if err != nil {
		return nil, err
	}
	r := &Rows{Table: t, file: file, join: join, Columns: map[string]table.Column{"": table.NoColumn}}
	for _, name := range want {
		if r.Columns[name], err = t.Column(name); err != nil {
			_ = t.Close()
			return nil, err
		}
	}
	return r, nil
}

// Cell is the text in a named column.
func (r *Rows) Cell(column string) string { return strings.Clone(r.Text(r.Columns[column])) }

// Name is a cell without its footnote mark.
func (r *Rows) Name(column string) string { return strings.Clone(r.Label(r.Columns[column])) }

// AreaLabel is what the row says about where it is.
func (r *Rows) AreaLabel() Label { return Label{r.Name(r.join.Area), r.Name(r.join.Parent)} }

// Place is the row's area cell.
func (r *Rows) Place() problem.Problem { return *r.Problem(r.Columns[r.join.Area], "") }

func (r *Rows) holds(column string, values []string) bool {
	spellings := []string{table.Fold(r.Cell(column)), table.Fold(r.Name(column))}
	return slices.ContainsFunc(values, func(value string) bool { return slices.Contains(spellings, table.Fold(value)) })
}

func (r *Rows) passesFilter() bool {
	for column, values := range r.join.Filter {
		if !r.holds(column, values) {
			return false
		}
	}
	return true
}

// NextKept moves to the next row that passes filter and skip.
func (r *Rows) NextKept() bool {
	for r.Next() {
		if r.previous > 0 && r.Row() > r.previous+1 {
			r.AfterBreak = r.previous
		}
		r.previous = r.Row()
		switch {
		case !r.passesFilter():
			r.filtered++
		case len(r.join.Skip) > 0 && r.holds(r.join.Area, r.join.Skip):
			r.skipped = append(r.skipped, problem.Issue{File: r.file, Row: r.Row(), Problem: fmt.Sprintf("%q is listed in skip", r.Cell(r.join.Area)), Action: "left out"})
		default:
			r.kept++
			return true
		}
	}
	return false
}

// Finish returns what was left out or assumed, once all rows are read.
func (r *Rows) Finish() ([]problem.Issue, error) {
	issues := slices.Concat(r.Issues(), r.skipped)
	switch {
	case r.Err() != nil:
		return nil, r.Err()
	case r.kept == 0 && r.filtered > 0:
		return nil, &problem.Problem{File: r.file, Sheet: r.Sheet(), Message: fmt.Sprintf("none of the %d rows passes the filter; check the values in filter", r.filtered)}
	case r.kept == 0:
		return nil, &problem.Problem{File: r.file, Sheet: r.Sheet(), Message: "there are no rows under the header; check sheet, header_row and last_row"}
	case r.filtered > 0:
		issues = append(issues, problem.Issue{File: r.file, Problem: fmt.Sprintf("rows that do not pass the filter: %d", r.filtered), Action: "left out"})
	}
	return issues, nil
}

// Refuse returns a problem at the place of an area cell.
func Refuse(place problem.Problem, message string) error {
	place.Message = message
	return &place
}
