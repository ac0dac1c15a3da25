package gis

import (
	"database/sql"
	"fmt"
	"net/url"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
	_ "modernc.org/sqlite" // the driver
)

func (r *reader) readGeoPackage(path string) error {
	path, err := filepath.Abs(path)
	if err != nil {
		return err
	}
	db, err := sql.Open("sqlite", (&url.URL{Scheme: "file", Path: filepath.ToSlash(path), RawQuery: "mode=ro"}).String())
	if err != nil {
		return err
	}
	defer func() { _ = db.Close() }()
	var names sql.NullString
	if err := db.QueryRow(`SELECT group_concat(table_name, char(10)) FROM gpkg_geometry_columns`).Scan(&names); err != nil {
		return fmt.Errorf("this is not a GeoPackage of features (%w); check the path key", err)
	}
	layer, err := r.chooseLayer(strings.FieldsFunc(names.String, func(c rune) bool { return c == '\n' }))
	if err != nil {
		return err
	}
	var geometry string
	err = db.QueryRow(`SELECT column_name, CASE WHEN upper(organization) = 'EPSG' THEN 'EPSG:' || organization_coordsys_id
		WHEN srs_id <= 0 OR srs_name LIKE 'undefined%' THEN '' ELSE definition END
		FROM gpkg_geometry_columns JOIN gpkg_spatial_ref_sys USING (srs_id) WHERE table_name = ?`, layer).Scan(&geometry, &r.crs)
	if err != nil {
		return errDamaged
	}
	if r.crs == "" {
		r.noteNoCRS("the layer's coordinate system is undefined")
	}
	rows, err := db.Query(`SELECT * FROM "` + strings.ReplaceAll(layer, `"`, `""`) + `"`)
	if err != nil {
		return errDamaged
	}
	defer func() { _ = rows.Close() }()
	return r.scanFeatures(rows, geometry)
}

func (r *reader) scanFeatures(rows *sql.Rows, geometry string) error {
	columns, err := rows.Columns()
	at := slices.IndexFunc(columns, func(name string) bool { return strings.EqualFold(name, geometry) })
	if err != nil || at < 0 {
		return errDamaged
	}
	r.Columns = slices.Concat(columns[:at], columns[at+1:])
	var blob []byte
	values := make([]property, len(r.Columns))
	var targets []any
	for i := range values {
		targets = append(targets, &values[i])
	}
	targets = slices.Insert(targets, at, any(&blob))
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return err
		}
		var f Feature
		for _, value := range values {
			f.Values, f.IsNumber = append(f.Values, value.text), append(f.IsNumber, value.isNumber)
		}
		f.Geometry, f.fault = parseGeoPackageBlob(blob)
		r.Features = append(r.Features, f)
	}
	return rows.Err()
}

// Scan implements sql.Scanner.
func (p *property) Scan(value any) error {
	switch v := value.(type) {
	case nil, []byte:
		*p = property{}
	case int64:
		*p = property{strconv.FormatInt(v, 10), true}
	case float64:
		*p = property{strconv.FormatFloat(v, 'f', -1, 64), true}
	default:
		*p = property{text: strings.TrimSpace(fmt.Sprint(v))}
	}
	return nil
}

func parseGeoPackageBlob(blob []byte) (orb.Geometry, error) {
	if len(blob) == 0 {
		return nil, nil
	}
	c := &cursor{data: blob}
	header := c.take(8)
	envelopeBytes := [8]int{0, 32, 48, 48, 64}
	if c.take(envelopeBytes[header[3]>>1&7]); c.short || string(header[:2]) != "GP" {
		return nil, errDamaged
	}
	return parseWKB(c.data)
}
