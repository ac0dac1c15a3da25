package boundaries

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/hato-epi/hato/ingest/internal/areajoin"
	"github.com/hato-epi/hato/ingest/internal/input"
	"github.com/hato-epi/hato/internal/problem"
	"github.com/hato-epi/hato/internal/table"
)

// AddTables adds the columns of the project's area tables to areas. A table may join to the columns of earlier ones.
// Last, it adds the column that boundaries.province asks for.
func AddTables(project input.Project, spec *Spec, tables []TableSpec, areas *areajoin.Areas) ([]problem.Issue, error) {
	if len(tables) > 0 && areas == nil {
		return nil, &problem.Problem{File: project.Path, Message: "an [[area_table]] needs a [boundaries] table to add its columns to"}
	}
	var issues []problem.Issue
	var problems problem.List
	for i := range tables {
		r := &areaTableReader{spec: &tables[i], areas: areas}
		problems.Add(r.read(project))
		issues = append(issues, r.issues...)
	}
	if err := problems.Err(); err != nil || areas == nil {
		return issues, err
	}
	more, err := addProvinces(project, spec, areas)
	return append(issues, more...), err
}

type areaTableReader struct {
	spec    *TableSpec
	areas   *areajoin.Areas
	added   []areajoin.Column
	sources []string // the table's column for each
	issues  []problem.Issue
}

// An areaTableRow has a place in text and in numbers for each added column.
type areaTableRow struct {
	place   problem.Problem
	text    []string
	numbers []float64
	faults  error
}

func (r *areaTableReader) read(project input.Project) error {
	inProject := func(err error) error {
		return &problem.Problem{File: project.Path, Message: fmt.Sprintf("area_table %s: %v", r.spec.Path, err)}
	}
	if err := errors.Join(r.spec.Check(), r.addEmptyColumns()); err != nil {
		return inProject(err)
	}
	t, err := areajoin.OpenRows(project, r.spec.Path, r.spec.Format, &r.spec.Keys, r.sources)
	if err != nil {
		return err
	}
	defer func() { _ = t.Close() }()
	var rows []areaTableRow
	var labels []areajoin.Label
	for t.NextKept() {
		rows, labels = append(rows, r.readRow(t)), append(labels, t.AreaLabel())
	}
	if r.issues, err = t.Finish(); err != nil {
		return err
	}
	joiner, err := areajoin.NewJoiner(r.areas, &r.spec.Keys, labels)
	if err != nil {
		return inProject(err)
	}
	r.issues = append(r.issues, joiner.Repairs(r.spec.Path, labels)...)
	if err := r.fill(joiner, rows, labels); err != nil {
		return err
	}
	r.noteMissing()
	return nil
}

func (r *areaTableReader) addEmptyColumns() error {
	n := len(r.areas.List)
	for _, name := range slices.Sorted(maps.Keys(r.spec.Text)) {
		r.added, r.sources = append(r.added, areajoin.Column{Name: name, Text: make([]string, n)}), append(r.sources, r.spec.Text[name])
	}
	for _, name := range slices.Sorted(maps.Keys(r.spec.Numbers)) {
		r.added = append(r.added, areajoin.Column{Name: name, Numbers: slices.Repeat([]float64{math.NaN()}, n)})
		r.sources = append(r.sources, r.spec.Numbers[name])
	}
	for _, column := range r.added {
		if _, err := r.areas.NamedColumn(column.Name); err == nil || strings.EqualFold(column.Name, "geometry") {
			return fmt.Errorf("the areas already have a column %q; choose another name", column.Name)
		}
		r.areas.Columns = append(r.areas.Columns, column)
	}
	return nil
}

func (r *areaTableReader) readRow(t *areajoin.Rows) areaTableRow {
	row := areaTableRow{place: t.Place(), text: make([]string, len(r.added)), numbers: make([]float64, len(r.added))}
	for c, source := range r.sources {
		row.text[c], row.numbers[c] = t.Cell(source), math.NaN()
		if r.added[c].Numbers == nil {
			continue
		}
		if number, err := t.Number(t.Columns[source]); err == nil {
			row.numbers[c] = number
		} else if t.Mark(t.Columns[source]) == table.NoMark {
			row.faults = errors.Join(row.faults, err)
		}
	}
	return row
}

func (r *areaTableReader) fill(joiner *areajoin.Joiner, rows []areaTableRow, labels []areajoin.Label) error {
	var problems problem.List
	var unmatched areajoin.Unmatched
	first := map[int]*areaTableRow{}
	for i := range rows {
		row, match := &rows[i], joiner.Match(labels[i])
		switch {
		case match.Ambiguous != "":
			problems.Add(areajoin.Refuse(row.place, match.Ambiguous))
		case len(match.Areas) == 0:
			unmatched.Add(row.place, labels[i], 0)
		case first[match.Areas[0]] == nil:
			problems.Add(row.faults)
			for _, area := range match.Areas {
				first[area] = row
				r.set(area, row)
			}
		case !slices.Equal(first[match.Areas[0]].text, row.text):
			problems.Add(areajoin.Refuse(row.place, fmt.Sprintf("row %d gives this area other values; choose among the rows with filter",
				first[match.Areas[0]].place.Row)))
		}
	}
	aliases := unmatched.AliasAdvice(joiner.NewSpeller(func(area int) bool { return first[area] != nil }))
	if unmatched.Len() == len(rows) {
		return unmatched.Problem(0, aliases, unmatched.JoinAdvice(joiner), "No row matches; check area and join_to.")
	}
	if unmatched.Len() > 0 {
		what := fmt.Sprintf("rows that match no area: %d, such as %s. %s", unmatched.Len(), unmatched.Examples(), aliases)
		r.issues = append(r.issues,
			problem.Issue{File: r.spec.Path, Problem: strings.Join(strings.Fields(what), " "), Action: "left out"})
	}
	return problems.Err()
}

func (r *areaTableReader) set(area int, row *areaTableRow) {
	for c, column := range r.added {
		if column.Numbers != nil {
			column.Numbers[area] = row.numbers[c]
		} else {
			column.Text[area] = row.text[c]
		}
	}
}

func (r *areaTableReader) noteMissing() {
	for _, column := range r.added {
		var missing []int
		for i := range r.areas.List {
			if column.Numbers != nil && math.IsNaN(column.Numbers[i]) || column.Text != nil && column.Text[i] == "" {
				missing = append(missing, i)
			}
		}
		if len(missing) > 0 {
			r.issues = append(r.issues, problem.Issue{File: r.spec.Path, Action: "left empty",
				Problem: fmt.Sprintf("areas with no %s: %s", column.Name, r.areas.ListCodes(missing))})
		}
	}
}
