package pipeline

import (
	"context"
	stdsql "database/sql"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hato-epi/hato/export/maps"
	"github.com/hato-epi/hato/sql"
)

// mappedRows are a query's result, as points or as values by area.
type mappedRows struct {
	points     []maps.Point
	byArea     map[string]float64 // nil for points
	measure    string             // the column of weights or values, if any
	rows       int
	incomplete int // rows with a NULL
}

func readMappedRows(ctx context.Context, db *sql.DB, query string) (*mappedRows, error) {
	query = "(\n" + strings.TrimRight(query, "; \t\r\n") + "\n)"
	var columns []string
	err := db.Each(ctx, "SELECT column_name FROM (DESCRIBE FROM "+query+")", nil, func(rows *stdsql.Rows) error {
		columns = append(columns, "")
		return rows.Scan(&columns[len(columns)-1])
	})
	if err != nil {
		return nil, err
	}
	found := &mappedRows{}
	others := func(names ...string) []string {
		return slices.DeleteFunc(slices.Clone(columns), func(column string) bool { return slices.Contains(names, strings.ToLower(column)) })
	}
	has := func(name string) bool { return len(others(name)) < len(columns) }
	ofPoints, rest := has("lon") && has("lat"), others("area")
	if ofPoints {
		rest = others("lon", "lat")
	}
	switch {
	case !ofPoints && (!has("area") || len(rest) == 0), len(rest) > 1 && !has("weight") && !has("value"):
		return nil, fmt.Errorf("the query gives the columns %s: select lon, lat and a weight, or area and a value; "+
			"among more columns, name the one to map weight or value", strings.Join(columns, ", "))
	case len(rest) == 1:
		found.measure = rest[0]
	case has("weight") && (ofPoints || !has("value")):
		found.measure = "weight"
	case has("value"):
		found.measure = "value"
	}
	measure := "1"
	if found.measure != "" {
		measure = `"` + strings.ReplaceAll(found.measure, `"`, `""`) + `"`
	}
	if ofPoints {
		return found, db.Each(ctx, "SELECT lon::DOUBLE, lat::DOUBLE, "+measure+"::DOUBLE FROM "+query, nil, found.addPoint)
	}
	found.byArea = map[string]float64{}
	return found, db.Each(ctx, "SELECT area::VARCHAR, "+measure+"::DOUBLE FROM "+query, nil, found.addArea)
}

func (m *mappedRows) addPoint(rows *stdsql.Rows) error {
	var lon, lat, weight stdsql.NullFloat64
	err := rows.Scan(&lon, &lat, &weight)
	if m.rows++; lon.Valid && lat.Valid && weight.Valid {
		m.points = append(m.points, maps.Point{Lon: lon.Float64, Lat: lat.Float64, Weight: weight.Float64})
	} else {
		m.incomplete++
	}
	return err
}

func (m *mappedRows) addArea(rows *stdsql.Rows) error {
	var area stdsql.NullString
	var value stdsql.NullFloat64
	err := rows.Scan(&area, &value)
	if m.rows++; !area.Valid || !value.Valid {
		m.incomplete++
		return err
	}
	if _, repeated := m.byArea[area.String]; repeated {
		return fmt.Errorf("the query gives area %q more than once: choose one scenario, or GROUP BY area", area.String)
	}
	m.byArea[area.String] = value.Float64
	return err
}

func (s *session) querySheet(ctx context.Context, db *sql.DB, query string) (sheet, error) {
	found, err := readMappedRows(ctx, db, query)
	if err != nil {
		return sheet{}, err
	}
	if found.rows == found.incomplete {
		return sheet{}, errors.New("the query gives no rows, or none without a NULL, so there is nothing to map")
	}
	canvas, err := theCanvas.get(s)
	if err != nil {
		return sheet{}, err
	}
	// A per cent sign would have the legend multiply the user's figures.
	made := sheet{name: "query", units: strings.ReplaceAll(found.measure, "%", " per cent")}
	leaveOut := func(rows int, why string) {
		if rows > 0 {
			note := fmt.Sprintf("%s of %s %s", english.Sprint(rows), count(found.rows, "row", "rows"), why)
			made.notes = append(made.notes, note+".")
			fmt.Fprintln(s.options.Log, "warning:", note)
		}
	}
	leaveOut(found.incomplete, "left out for a NULL")
	if found.byArea != nil {
		if s.project.Boundaries == nil {
			return sheet{}, errNoAreas
		}
		made.subtitle, made.compute = found.measure+", by area", func() (*maps.Layer, error) { return canvas.Areas(found.byArea) }
	} else {
		cloud, err := canvas.Project(found.points)
		if err != nil {
			return sheet{}, err
		}
		beyond := canvas.Beyond(cloud)
		if beyond == len(found.points) {
			return sheet{}, errors.New("every point of the query lies off the map: check that lon and lat are not swapped")
		}
		leaveOut(beyond, "off the map")
		if found.measure == "" {
			found.measure, made.units = "points", "Points"
		}
		made.subtitle, made.units = "Density of "+found.measure, made.units+" per km²"
		made.compute = func() (*maps.Layer, error) { return s.densityOf(cloud) }
	}
	made.notes = append(made.notes, "Query: "+query)
	cutShort, err := s.scenariosCutShort(ctx, db)
	made.notes = slices.Concat(made.notes, cutShort, s.recordedLabels("ingest", "population", "network", "simulate"))
	return made, err
}

// scenariosCutShort names them all, since a query may draw on any.
func (s *session) scenariosCutShort(ctx context.Context, db *sql.DB) ([]string, error) {
	if len(s.simulated()) == 0 {
		return nil, nil
	}
	const query = `SELECT format('{} ({} of {})', scenario, count(*) FILTER (ended <> 'extinct'), count(*))
		FROM iterations GROUP BY scenario HAVING bool_or(ended <> 'extinct') ORDER BY scenario`
	var names []string
	err := db.Each(ctx, query, nil, func(rows *stdsql.Rows) error {
		names = append(names, "")
		return rows.Scan(&names[len(names)-1])
	})
	if len(names) == 0 {
		return nil, err
	}
	return []string{"Iterations were cut short, so figures from these scenarios understate the outbreaks: " + strings.Join(names, ", ") + "."}, err
}
