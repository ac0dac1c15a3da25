// Package ingesttest makes small files for the readers' tests.
package ingesttest

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hato-epi/hato/ingest"
)

// Square is one degree wide, with a corner at 0, 0.
const Square = `{"type":"Polygon","coordinates":[[[0,0],[1,0],[1,1],[0,1],[0,0]]]}`

// Feature writes a GeoJSON feature.
func Feature(properties, geometry string) string {
	return fmt.Sprintf(`{"type":"Feature","properties":{%s},"geometry":%s}`, properties, geometry)
}

// Collection writes a GeoJSON file.
func Collection(features ...string) string {
	return `{"type":"FeatureCollection","features":[` + strings.Join(features, ",") + `]}`
}

// Project writes areas.geojson and census.csv, and returns a project with those boundaries.
func Project(t *testing.T, boundaries, census string) *ingest.Project {
	t.Helper()
	dir := t.TempDir()
	for name, content := range map[string]string{"areas.geojson": boundaries, "census.csv": census} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return &ingest.Project{Path: filepath.Join(dir, "hato.toml"), Boundaries: &ingest.BoundariesSpec{Path: "areas.geojson", Code: "code"}}
}
