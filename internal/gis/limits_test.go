package gis

import (
	"archive/zip"
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestLimits(t *testing.T) {
	var huge bytes.Buffer
	archive := zip.NewWriter(&huge)
	if _, err := archive.CreateRaw(&zip.FileHeader{Name: "a.shp", UncompressedSize64: 2 << 30}); err != nil || archive.Close() != nil {
		t.Fatal("cannot write the zip")
	}
	nested := strings.Repeat(`{"type":"GeometryCollection","geometries":[`, 20) + strings.Repeat("]}", 20)
	for _, c := range []struct{ name, content, want string }{
		{"a.zip", huge.String(), "over 1 GiB"},
		{"a.json", `{"features":[{"geometry":` + nested + `}]}`, "nested too deeply"},
		{"a.kmz", huge.String(), "over 1 GiB"},
		{"a.kml", strings.Repeat("<Folder>", 101), "nested too deeply"},
		{"a.geojson.gz", "\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\x00", "damaged"},
		{"a.shp", "", ".dbf is missing"},
		{"a.gpkg", "text", "not a GeoPackage"},
		{"a.parquet", "text", "damaged"},
	} {
		path := filepath.Join(t.TempDir(), c.name)
		if err := os.WriteFile(path, []byte(c.content), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := Read(path, Options{}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("want %q, got %v", c.want, err)
		}
	}
}
