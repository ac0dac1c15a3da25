package gis

import (
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb/planar"
)

// The projected files are ogr2ogr's copies of made_up.geojson: a square with a hole, and a triangular island.
func TestEveryFormatGivesTheSameLayer(t *testing.T) {
	for _, name := range strings.Fields("made_up.geojson made_up.topojson mercator.geojson utm.shp utm.zip national.gpkg " +
		"made_up.parquet made_up.kml made_up.kmz made_up.geojson.gz") {
		layer, err := Read("testdata/"+name, Options{})
		if err != nil || len(layer.Features) != 2 {
			t.Errorf("%s: %v, %v", name, layer, err)
			continue
		}
		first := layer.Features[0]
		if area := planar.Area(first.Geometry); math.Abs(area-1.25) > 1e-7 || math.Abs(first.Geometry.Bound().Left()+75) > 1e-7 {
			t.Errorf("%s: %v", name, first.Geometry)
		}
		for column, want := range map[string]string{"code": "01", "name": "Ñandú", "head": "7"} {
			if i := slices.Index(layer.Columns, column); first.Values[i] != want || first.IsNumber[i] != (column == "head") {
				t.Errorf("%s: %s is %q", name, column, first.Values[i])
			}
		}
		if layer.Features[1].Geometry != nil {
			t.Errorf("%s: a missing geometry is %v", name, layer.Features[1].Geometry)
		}
	}
}

func TestWrongOptionsAreRefused(t *testing.T) {
	for want, options := range map[string]Options{
		`layers: ["utm"]`: {Layer: "other"}, `"EPSG:1" is not known`: {CRS: "1"},
		"not a longitude": {CRS: "EPSG:4326"}, `encoding "x"`: {Encoding: "x"},
	} {
		if _, err := Read("testdata/utm.zip", options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func FuzzParsers(f *testing.F) {
	load := func(name string) []byte {
		data, _ := os.ReadFile("testdata/" + name)
		return data
	}
	for _, name := range []string{"utm.shp", "made_up.geojson", "made_up.topojson"} {
		f.Add(load(name), load("utm.dbf"))
	}
	f.Add([]byte("GP\x00\x00\x00\x00\x00\x00\x01\x06\x00\x00\x00\x01\x00\x00\x00\x01\x03\x00\x00\x00\x00\x00\x00\x00"), []byte{})
	f.Fuzz(func(t *testing.T, data, dbf []byte) {
		_, _ = parseGeoPackageBlob(data) // must not panic
		r := &reader{}
		if r.parseJSON(data) != nil {
			if r = (&reader{}); r.parseShapefile(map[string][]byte{".shp": data, ".dbf": dbf}) != nil {
				return
			}
		}
		if r.crs = ""; r.toWGS84() != nil {
			return
		}
		for _, feature := range r.Features {
			if len(feature.Values) != len(r.Columns) {
				t.Error("values and columns differ in number")
			}
		}
	})
}
