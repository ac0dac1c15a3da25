package ingest

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hato-epi/hato/internal/problem"
	"github.com/hato-epi/hato/internal/table"
)

// An OutbreaksSpec names a table of past outbreaks by month. The fields from Month on name its columns.
type OutbreaksSpec struct {
	Path string `toml:"path,required"`
	TableFormat
	Month     string `toml:"month" default:"month"`
	Outbreaks string `toml:"outbreaks" default:"outbreaks"`
	Exposed   string `toml:"exposed" default:"exposed"`
	Sick      string `toml:"sick" default:"sick"`
}

// MonthlyOutbreaks count the affected farms of a month, the animals on them, and those that fell sick.
type MonthlyOutbreaks struct {
	Month                    Month
	Outbreaks, Exposed, Sick float64
}

// ReadOutbreaks fills an empty count of animals from the means of the other months, and says so.
func ReadOutbreaks(project *Project) (months []MonthlyOutbreaks, issues []Issue, err error) {
	spec := &project.Risk.Vaccination.Outbreaks
	t, err := table.Open(project.Resolve(spec.Path), spec.options(spec.Path, spec.Month, spec.Outbreaks, spec.Exposed, spec.Sick))
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = t.Close() }()
	var problems problem.List
	var columns [4]table.Column
	for i, name := range []string{spec.Month, spec.Outbreaks, spec.Exposed, spec.Sick} {
		columns[i], err = t.Column(name)
		problems.Add(err)
	}
	if problems.Len() > 0 {
		return nil, nil, problems.Err()
	}
	var rows []int
	for t.Next() {
		if t.IsTotal(columns[0]) {
			issues = append(issues, Issue{File: spec.Path, Row: t.Row(), Problem: "the row is a total", Action: "skipped the row"})
			continue
		}
		m, err := readOutbreakRow(t, columns, project.Risk.Vaccination.PredictFrom)
		if at := slices.IndexFunc(months, func(other MonthlyOutbreaks) bool { return other.Month == m.Month }); at >= 0 && err == nil {
			err = t.Problem(columns[0], fmt.Sprintf("row %d has the same month: keep one row, with the month's totals", rows[at]))
		}
		if problems.Add(err); err == nil && m.Outbreaks > 0 {
			months, rows = append(months, m), append(rows, t.Row())
			if math.IsNaN(m.Exposed + m.Sick) {
				issues = append(issues, Issue{File: spec.Path, Row: t.Row(), Problem: "the animals exposed or sick are missing", Action: "assumed the means of the other months"})
			}
		}
	}
	if problems.Add(t.Err()); problems.Len() > 0 {
		return nil, nil, problems.Err()
	}
	if !fillOutbreaks(months) {
		return nil, nil, &Problem{File: spec.Path, Message: "no month has outbreaks with counts of exposed and sick animals: give at least one"}
	}
	for i, m := range months {
		if m.Sick > m.Exposed {
			return nil, nil, &Problem{File: spec.Path, Row: rows[i], Column: spec.Exposed, Message: fmt.Sprintf(
				"the cell is empty, and the other months suggest %.0f animals, fewer than the %.0f sick: give the number", m.Exposed, m.Sick)}
		}
	}
	return months, append(issues, t.Issues()...), nil
}

func readOutbreakRow(t *table.Table, columns [4]table.Column, predictFrom Month) (m MonthlyOutbreaks, err error) {
	if m.Month.UnmarshalText([]byte(t.Text(columns[0]))) != nil {
		day, err := t.Date(columns[0])
		if err != nil {
			return m, fmt.Errorf("%w; a month may be written as 2001-05", err)
		}
		m.Month = monthOf(day)
	}
	for i, target := range []*float64{&m.Outbreaks, &m.Exposed, &m.Sick} {
		if *target = math.NaN(); i == 0 || t.Text(columns[i+1]) != "" {
			read := t.Count
			if i == 0 { // farms, not animals
				read = t.UnscaledCount
			}
			count, countErr := read(columns[i+1])
			*target, err = float64(count), errors.Join(err, countErr)
		}
	}
	switch {
	case err != nil:
	case m.Month >= predictFrom:
		err = t.Problem(columns[0], "the month is not before predict_from: remove the row, or predict later")
	case m.Sick > m.Exposed || m.Outbreaks > m.Exposed || m.Outbreaks == 0 && (m.Exposed > 0 || m.Sick > 0):
		err = t.Problem(columns[2], "the exposed animals are those on the outbreaks' farms, the sick among them: check the row")
	}
	return m, err
}

func fillOutbreaks(months []MonthlyOutbreaks) bool {
	var farms, onFarms, exposed, sick float64
	for _, m := range months {
		if !math.IsNaN(m.Exposed) {
			farms, onFarms = farms+m.Outbreaks, onFarms+m.Exposed
		}
		if !math.IsNaN(m.Exposed + m.Sick) {
			exposed, sick = exposed+m.Exposed, sick+m.Sick
		}
	}
	for i := range months {
		m := &months[i]
		if math.IsNaN(m.Exposed) {
			m.Exposed = m.Outbreaks * onFarms / farms
		}
		if math.IsNaN(m.Sick) {
			m.Sick = m.Exposed * sick / exposed
		}
	}
	return sick > 0
}
