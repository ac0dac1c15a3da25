package pipeline

import (
	"cmp"
	"context"
	stdsql "database/sql"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hato-epi/hato/export/maps"
	"github.com/hato-epi/hato/internal/words"
	"github.com/hato-epi/hato/sql"
)

const queryLayer = "query"

// mappedRows are a query's result, as points or as values by area or province.
type mappedRows struct {
	points     []maps.Point
	by         string // area or province; "" for points
	byPlace    map[string]float64
	measure    string // the column of weights or values, if any
	rows       int
	incomplete int // rows with a NULL
}

func readMappedRows(ctx context.Context, db *sql.DB, query string) (*mappedRows, error) {
	query, err := db.OneQuery(ctx, query)
	if err != nil {
		return nil, fmt.Errorf("--query: %w", err)
	}
	query = "(\n" + query + "\n)"
	var columns []string
	err = db.Each(ctx, "SELECT column_name FROM (DESCRIBE FROM "+query+")", nil, func(rows *stdsql.Rows) error {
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
	ofPoints, rest := has("lon") && has("lat"), others(byArea, byProvince)
	switch {
	case ofPoints:
		rest = others("lon", "lat")
	case has(byArea):
		found.by = byArea
	case has(byProvince):
		found.by = byProvince
	}
	switch {
	case !ofPoints && (found.by == "" || len(rest) == 0), len(rest) > 1 && !has("weight") && !has("value"):
		return nil, fmt.Errorf("the query gives the columns %s: select lon, lat and a weight, or area or province "+
			"and a value; among more columns, name the one to map weight or value", strings.Join(columns, ", "))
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
	found.byPlace = map[string]float64{}
	return found, db.Each(ctx, "SELECT "+found.by+"::VARCHAR, "+measure+"::DOUBLE FROM "+query, nil, found.addPlace)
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

func (m *mappedRows) addPlace(rows *stdsql.Rows) error {
	var place stdsql.NullString
	var value stdsql.NullFloat64
	err := rows.Scan(&place, &value)
	if m.rows++; !place.Valid || !value.Valid {
		m.incomplete++
		return err
	}
	if _, repeated := m.byPlace[place.String]; repeated {
		return fmt.Errorf("the query gives %s %q more than once: choose one scenario, or GROUP BY %[1]s", m.by, place.String)
	}
	m.byPlace[place.String] = value.Float64
	return err
}

// querySheet maps a query. One that names its places decides for itself, unless the flag --by says otherwise.
func (s *session) querySheet(ctx context.Context, db *sql.DB, query, byFlag string) (sheet, error) {
	found, err := readMappedRows(ctx, db, query)
	switch {
	case err != nil:
		return sheet{}, err
	case found.rows == found.incomplete:
		return sheet{}, errors.New("the query gives no rows, or none without a NULL, so there is nothing to map")
	case found.by != "" && cmp.Or(byFlag, found.by) != found.by:
		return sheet{}, fmt.Errorf("the query gives a value for each %s, and only you know how to turn that into one "+
			"for each %s: select %[2]s and a value; the view areas has both columns", found.by, byFlag)
	}
	// A per cent sign would have the legend multiply the user's figures.
	made := sheet{layer: queryLayer, units: strings.ReplaceAll(found.measure, "%", " per cent")}
	made.by = cmp.Or(found.by, s.project.Map.By)
	var places *division
	if made.by != "" {
		if places, err = s.division(made.by); err != nil {
			return made, err
		}
	}
	s.leaveOut(&made, found.incomplete, found.rows, "left out for a NULL")
	if found.by != "" {
		made.subtitle = found.measure + ", by " + found.by
		made.compute = func(sample) (*maps.Layer, error) { return places.layer(found.byPlace) }
	} else if err := s.mapPoints(&made, found, places); err != nil {
		return made, err
	}
	made.notes = append(made.notes, "Query: "+query)
	cutShort, err := s.scenariosCutShort(ctx, db)
	made.notes = slices.Concat(made.notes, cutShort, s.recordedLabels("ingest", "population", "network", "simulate"))
	return made, err
}

func (s *session) leaveOut(made *sheet, rows, of int, why string) {
	if rows > 0 {
		note := fmt.Sprintf("%s of %s %s", words.Sprintf("%v", rows), words.Count(of, "row", "rows"), why)
		made.notes = append(made.notes, note+".")
		fmt.Fprintln(s.options.Log, "warning:", note)
	}
}

// mapPoints completes a sheet with the density of a query's points: smoothed, or else in each of some places.
func (s *session) mapPoints(made *sheet, found *mappedRows, places *division) error {
	canvas, err := theCanvas.get(s)
	if err != nil {
		return err
	}
	cloud, err := canvas.Project(found.points)
	if err != nil {
		return err
	}
	beyond := canvas.Beyond(cloud)
	if beyond == len(found.points) {
		return errors.New("every point of the query lies off the map: check that lon and lat are not swapped")
	}
	made.subtitle = "Density of " + cmp.Or(found.measure, "points")
	made.units = cmp.Or(made.units, "Points") + " per km²"
	if places == nil {
		s.leaveOut(made, beyond, found.rows, "off the map")
		frame, err := canvas.Frame(s.project.Map, cloud)
		made.compute = func(sample) (*maps.Layer, error) { return frame.Density(cloud), nil }
		return err
	}
	ofAreas, outside := canvas.SumByArea(cloud)
	s.leaveOut(made, outside, found.rows, "in no area")
	made.subtitle += ", by " + made.by
	totals := places.totals(ofAreas, func(area int) int32 { return int32(area) })
	made.compute = func(sample) (*maps.Layer, error) { return places.ratios(totals, places.km2) }
	return nil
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
