package export

import (
	"encoding/json"
	"strings"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/columnar"
)

const areaColumnsKey = "hato:area_columns"

// An extraColumn describes one of the user's own columns.
type extraColumn struct {
	Name    string `json:"name"`
	Numeric bool   `json:"numeric"`
}

// An areaRow holds each extra column in text or in numbers, at that column's index.
type areaRow struct {
	ingest.Area
	text    []string
	numbers []float64
}

func (a *areaRow) withRoom(columns int) *areaRow {
	if a.text == nil {
		a.text, a.numbers = make([]string, columns), make([]float64, columns)
	}
	return a
}

func areasTable(extras []extraColumn) columnar.Table[areaRow] {
	columns := []columnar.Column[areaRow]{
		columnar.Text("area", "The area's code.", func(a *areaRow) *string { return &a.Code }),
		columnar.Text("name", "Its name.", func(a *areaRow) *string { return &a.Name }),
		columnar.Float("km2", "Its surface.", func(a *areaRow) *float64 { return &a.Km2 }),
	}
	taken := map[string]bool{"": true, "area": true, "name": true, "km2": true, geometryColumn: true}
	for i, extra := range extras {
		name := extra.Name
		for taken[strings.ToLower(name)] { // SQL ignores case
			name = "area_" + name
		}
		taken[strings.ToLower(name)] = true
		const description = "From the project's own files."
		if extra.Numeric {
			columns = append(columns, columnar.Float(name, description, func(a *areaRow) *float64 { return &a.withRoom(len(extras)).numbers[i] }))
		} else {
			columns = append(columns, columnar.Text(name, description, func(a *areaRow) *string { return &a.withRoom(len(extras)).text[i] }))
		}
	}
	columns = append(columns, shapeColumn(func(a *areaRow) *orb.MultiPolygon { return &a.Shape }))
	return columnar.Table[areaRow]{Name: "areas", Description: "The administrative units.", Columns: columns}
}

// WriteAreas writes the table areas.
func (f Folder) WriteAreas(areas *ingest.Areas) error {
	rows := make([]areaRow, len(areas.List))
	for i, area := range areas.List {
		rows[i].Area = area
	}
	extras := make([]extraColumn, len(areas.Columns))
	for c, column := range areas.Columns {
		extras[c] = extraColumn{column.Name, column.Numbers != nil}
		for i, text := range column.Text {
			rows[i].withRoom(len(extras)).text[c] = text
		}
		for i, number := range column.Numbers {
			rows[i].withRoom(len(extras)).numbers[c] = number
		}
	}
	described, err := json.Marshal(extras)
	if err != nil {
		return err
	}
	table := areasTable(extras)
	table.Metadata = map[string]string{geoParquetKey: geoParquet("MultiPolygon"), areaColumnsKey: string(described)}
	return write(f, table, place{}, rows)
}

// ReadAreas reads what WriteAreas wrote.
func (f Folder) ReadAreas() (*ingest.Areas, error) {
	described, err := f.metadata("areas", areaColumnsKey)
	if err != nil {
		return nil, err
	}
	var extras []extraColumn
	if err := json.Unmarshal([]byte(described), &extras); err != nil {
		return nil, err
	}
	rows, err := read(f, areasTable(extras), place{})
	if err != nil {
		return nil, err
	}
	areas := &ingest.Areas{}
	for _, row := range rows {
		areas.List = append(areas.List, row.Area)
	}
	for c, extra := range extras {
		column := ingest.AreaColumn{Name: extra.Name}
		for _, row := range rows {
			if extra.Numeric {
				column.Numbers = append(column.Numbers, row.numbers[c])
			} else {
				column.Text = append(column.Text, row.text[c])
			}
		}
		areas.Columns = append(areas.Columns, column)
	}
	return areas, nil
}

func areaCodes(areas *ingest.Areas) []string {
	if areas == nil {
		return nil
	}
	return namesOf(areas.List, func(a *ingest.Area) string { return a.Code })
}
