package ingest

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hato-epi/hato/internal/table"
)

// areaRows steps through the rows of a table that its AreaJoin keeps.
type areaRows struct {
	*table.Table
	file           string
	join           *AreaJoin
	columns        map[string]table.Column
	kept, filtered int
	skipped        []Issue
}

func openAreaRows(project *Project, file string, format TableFormat, join *AreaJoin, want []string) (*areaRows, error) {
	want = slices.Concat([]string{join.Area, join.Parent}, slices.Sorted(maps.Keys(join.Filter)), want)
	t, err := table.Open(project.Resolve(file), format.options(file, want...))
	if err != nil {
		return nil, err
	}
	r := &areaRows{Table: t, file: file, join: join, columns: map[string]table.Column{"": table.NoColumn}}
	for _, name := range want {
		if r.columns[name], err = t.Column(name); err != nil {
			_ = t.Close()
			return nil, err
		}
	}
	return r, nil
}

func (r *areaRows) cell(column string) string { return strings.Clone(r.Text(r.columns[column])) }

// name is a cell without its footnote mark.
func (r *areaRows) name(column string) string { return strings.Clone(r.Label(r.columns[column])) }

func (r *areaRows) label() areaLabel { return areaLabel{r.name(r.join.Area), r.name(r.join.Parent)} }

// place is the row's area cell.
func (r *areaRows) place() Problem { return *r.Problem(r.columns[r.join.Area], "") }

func (r *areaRows) holds(column string, values []string) bool {
	spellings := []string{table.Fold(r.cell(column)), table.Fold(r.name(column))}
	return slices.ContainsFunc(values, func(value string) bool { return slices.Contains(spellings, table.Fold(value)) })
}

func (r *areaRows) passesFilter() bool {
	for column, values := range r.join.Filter {
		if !r.holds(column, values) {
			return false
		}
	}
	return true
}

func (r *areaRows) nextKept() bool {
	for r.Next() {
		switch {
		case !r.passesFilter():
			r.filtered++
		case len(r.join.Skip) > 0 && r.holds(r.join.Area, r.join.Skip):
			r.skipped = append(r.skipped, Issue{File: r.file, Row: r.Row(), Problem: fmt.Sprintf("%q is listed in skip", r.cell(r.join.Area)), Action: "left out"})
		default:
			r.kept++
			return true
		}
	}
	return false
}

// finish returns what was left out or assumed, once all rows are read.
func (r *areaRows) finish() ([]Issue, error) {
	issues := slices.Concat(r.Issues(), r.skipped)
	switch {
	case r.Err() != nil:
		return nil, r.Err()
	case r.kept == 0 && r.filtered > 0:
		return nil, &Problem{File: r.file, Sheet: r.Sheet(), Message: fmt.Sprintf("none of the %d rows passes the filter; check its values", r.filtered)}
	case r.kept == 0:
		return nil, &Problem{File: r.file, Sheet: r.Sheet(), Message: "there are no rows under the header"}
	case r.filtered > 0:
		issues = append(issues, Issue{File: r.file, Problem: fmt.Sprintf("rows that do not pass the filter: %d", r.filtered), Action: "left out"})
	}
	return issues, nil
}
