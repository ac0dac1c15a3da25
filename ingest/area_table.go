package ingest

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/hato-epi/hato/internal/problem"
	"github.com/hato-epi/hato/internal/table"
)

// An AreaTableSpec is one [[area_table]] of the project file: a table that adds columns to the areas.
type AreaTableSpec struct {
	Path string `toml:"path,required"`
	TableFormat
	AreaJoin
	// Text and Numbers map the name of a new area column to the table's column.
	Text    map[string]string `toml:"text"`
	Numbers map[string]string `toml:"numbers"`
}

// Check reports keys that are missing or that contradict one another.
func (s *AreaTableSpec) Check() error {
	if len(s.Text)+len(s.Numbers) == 0 {
		return errors.New(`name the columns to add, such as text = { region = "REGION" } or numbers = { altitude = "ALTITUDE" }`)
	}
	for _, columns := range []map[string]string{s.Text, s.Numbers} {
		for name, source := range columns {
			if strings.TrimSpace(name) == "" || strings.TrimSpace(source) == "" {
				return errors.New("the name of a column cannot be empty")
			}
		}
	}
	return s.check()
}

// AddAreaTables adds the columns of the project's area tables to areas. A table may join to the columns of earlier ones.
// Last, it adds the column that boundaries.province asks for.
func AddAreaTables(project *Project, areas *Areas) ([]Issue, error) {
	if len(project.AreaTables) > 0 && areas == nil {
		return nil, &Problem{File: project.Path, Message: "an [[area_table]] needs a [boundaries] table to add its columns to"}
	}
	var issues []Issue
	var problems problem.List
	for i := range project.AreaTables {
		r := &areaTableReader{spec: &project.AreaTables[i], areas: areas}
		problems.Add(r.read(project))
		issues = append(issues, r.issues...)
	}
	if err := problems.Err(); err != nil || areas == nil {
		return issues, err
	}
	more, err := areas.addProvinces(project)
	return append(issues, more...), err
}

type areaTableReader struct {
	spec    *AreaTableSpec
	areas   *Areas
	added   []AreaColumn
	sources []string // the table's column for each
	issues  []Issue
}

// An areaTableRow has a place in text and in numbers for each added column.
type areaTableRow struct {
	place   Problem
	text    []string
	numbers []float64
	faults  error
}

func (r *areaTableReader) read(project *Project) error {
	inProject := func(err error) error {
		return &Problem{File: project.Path, Message: fmt.Sprintf("area_table %s: %v", r.spec.Path, err)}
	}
	if err := errors.Join(r.spec.Check(), r.addEmptyColumns()); err != nil {
		return inProject(err)
	}
	t, err := openAreaRows(project, r.spec.Path, r.spec.TableFormat, &r.spec.AreaJoin, r.sources)
	if err != nil {
		return err
	}
	defer func() { _ = t.Close() }()
	var rows []areaTableRow
	var labels []areaLabel
	for t.nextKept() {
		rows, labels = append(rows, r.readRow(t)), append(labels, t.label())
	}
	if r.issues, err = t.finish(); err != nil {
		return err
	}
	joiner, err := newAreaJoiner(r.areas, &r.spec.AreaJoin, labels)
	if err != nil {
		return inProject(err)
	}
	r.issues = append(r.issues, joiner.repairs(r.spec.Path, labels)...)
	if err := r.fill(joiner, rows, labels); err != nil {
		return err
	}
	r.noteMissing()
	return nil
}

func (r *areaTableReader) addEmptyColumns() error {
	n := len(r.areas.List)
	for _, name := range slices.Sorted(maps.Keys(r.spec.Text)) {
		r.added, r.sources = append(r.added, AreaColumn{Name: name, Text: make([]string, n)}), append(r.sources, r.spec.Text[name])
	}
	for _, name := range slices.Sorted(maps.Keys(r.spec.Numbers)) {
		r.added = append(r.added, AreaColumn{Name: name, Numbers: slices.Repeat([]float64{math.NaN()}, n)})
		r.sources = append(r.sources, r.spec.Numbers[name])
	}
	for _, column := range r.added {
		if _, err := r.areas.namedColumn(column.Name); err == nil || strings.EqualFold(column.Name, "geometry") {
			return fmt.Errorf("the areas already have a column %q; choose another name", column.Name)
		}
		r.areas.Columns = append(r.areas.Columns, column)
	}
	return nil
}

func (r *areaTableReader) readRow(t *areaRows) areaTableRow {
	row := areaTableRow{place: t.place(), text: make([]string, len(r.added)), numbers: make([]float64, len(r.added))}
	for c, source := range r.sources {
		row.text[c], row.numbers[c] = t.cell(source), math.NaN()
		if r.added[c].Numbers == nil {
			continue
		}
		if number, err := t.Number(t.columns[source]); err == nil {
			row.numbers[c] = number
		} else if t.Mark(t.columns[source]) == table.NoMark {
			row.faults = errors.Join(row.faults, err)
		}
	}
	return row
}

func (r *areaTableReader) fill(joiner *areaJoiner, rows []areaTableRow, labels []areaLabel) error {
	var problems problem.List
	var unmatched []string
	first := map[int]*areaTableRow{}
	for i := range rows {
		row, match := &rows[i], joiner.match(labels[i])
		switch {
		case match.ambiguous != "":
			problems.Add(refuseAreaCell(row.place, match.ambiguous))
		case len(match.areas) == 0:
			unmatched = append(unmatched, fmt.Sprintf("%q", labels[i].area))
		case first[match.areas[0]] == nil:
			problems.Add(row.faults)
			for _, area := range match.areas {
				first[area] = row
				r.set(area, row)
			}
		case !slices.Equal(first[match.areas[0]].text, row.text):
			problems.Add(refuseAreaCell(row.place, fmt.Sprintf("row %d gives this area other values; choose among the rows with filter",
				first[match.areas[0]].place.Row)))
		}
	}
	if len(unmatched) == len(rows) {
		return refuseAreaCell(rows[0].place, "no row of this column matches an area; check the area and join_to keys")
	}
	if len(unmatched) > 0 {
		r.issues = append(r.issues, Issue{File: r.spec.Path, Problem: "rows that match no area: " + listFirstFew(unmatched), Action: "left out"})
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
			r.issues = append(r.issues, Issue{File: r.spec.Path, Action: "left empty",
				Problem: fmt.Sprintf("areas with no %s: %s", column.Name, r.areas.listCodes(missing))})
		}
	}
}

func refuseAreaCell(place Problem, message string) error {
	place.Message = message
	return &place
}
