package ingest

import (
	"strconv"
	"strings"

	"github.com/hato-epi/hato/internal/table"
)

// OwnCalibration is the Posterior of a scenario that draws from the project's own [calibrate].
const OwnCalibration = "calibrate"

// ReadPosterior returns a variant of a scenario for each row of a table whose headings are keys. name is for errors.
func ReadPosterior(scenario *Scenario, path, name string) ([]*Scenario, []string, error) {
	t, err := table.Open(path, table.Options{Name: name, HeaderRow: 1})
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = t.Close() }()
	var variants []*Scenario
	for t.Next() {
		var settings []Setting
		for i, key := range t.Header() {
			// An apostrophe keeps a spreadsheet from taking text for a formula.
			text := strings.TrimPrefix(t.Text(table.Column(i)), "'")
			value := QuoteTOML(text)
			if !strings.Contains(text, "(") {
				number, err := strconv.ParseFloat(text, 64)
				if err != nil {
					if number, err = t.Number(table.Column(i)); err != nil {
						return nil, nil, err
					}
				}
				value = strconv.FormatFloat(number, 'f', -1, 64)
			}
			settings = append(settings, Setting{key, value})
		}
		variant, err := scenario.With("this row", settings...)
		if err != nil {
			return nil, nil, t.Problem(table.NoColumn, err.Error())
		}
		variants = append(variants, variant)
	}
	if t.Err() == nil && len(variants) == 0 {
		return nil, nil, &Problem{File: name, Message: "the table has no draws: give one a row, under the keys of its parameters"}
	}
	return variants, t.Header(), t.Err()
}
