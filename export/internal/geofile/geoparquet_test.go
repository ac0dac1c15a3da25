package geofile

import (
	"database/sql"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"testing"

	_ "github.com/duckdb/duckdb-go/v2"
	"github.com/paulmach/orb/encoding/wkt"
	"github.com/paulmach/orb/geojson"
)

// throughDuckDB turns GeoParquet into GeoJSON, because Debian's GDAL has no Parquet driver.
// DuckDB has its own reader of Parquet and of WKB, and gives a GEOMETRY only when the footer declares one.
func throughDuckDB(t *testing.T, path string) string {
	t.Helper()
	db := must(sql.Open("duckdb", "?autoinstall_known_extensions=false"))
	defer func() { _ = db.Close() }()

	var footer string
	must(0, db.QueryRow("SELECT decode(value) FROM parquet_kv_metadata(?) WHERE key = 'geo'", path).Scan(&footer))
	var geo struct {
		Version string
		Primary string `json:"primary_column"`
		Columns map[string]struct {
			Encoding string
			Types    []string `json:"geometry_types"`
			CRS      json.RawMessage
		}
	}
	must(0, json.Unmarshal([]byte(footer), &geo))
	column := geo.Columns[geo.Primary]
	if geo.Version != "1.1.0" || column.Encoding != "WKB" || column.CRS != nil || len(column.Types) != 1 {
		t.Fatalf("not GeoParquet 1.1 in longitude and latitude: %s", footer)
	}

	collection := geojson.NewFeatureCollection()
	rows := must(db.Query(`SELECT typeof(geometry), ST_AsText(geometry), to_json(struct_pack(*COLUMNS(* EXCLUDE geometry)))::VARCHAR
		FROM read_parquet(?)`, path))
	for rows.Next() {
		var kind, properties string
		var shape sql.NullString
		must(0, rows.Scan(&kind, &shape, &properties))
		if !strings.HasPrefix(kind, "GEOMETRY") {
			t.Fatalf("the geometry column is a %s", kind)
		}
		f := geojson.NewFeature(nil)
		if shape.Valid {
			if f.Geometry = must(wkt.Unmarshal(shape.String)); f.Geometry.GeoJSONType() != column.Types[0] {
				t.Fatalf("%s is not the declared %s", shape.String, column.Types[0])
			}
		}
		must(0, json.Unmarshal([]byte(properties), &f.Properties))
		collection.Append(f)
	}
	must(0, rows.Err())
	return save(t, "risk.geojson", func(out io.Writer) error {
		_, err := fmt.Fprintf(out, "%s", must(collection.MarshalJSON()))
		return err
	})
}
