package main

import (
	"bytes"
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"
	"github.com/paulmach/orb/geojson"

	"github.com/hato-epi/hato/data"
)

func embedded(t *testing.T, name string) []byte {
	t.Helper()
	files, err := data.Example("demo")
	if err != nil {
		t.Fatal(err)
	}
	i := slices.IndexFunc(files, func(f data.File) bool { return f.Name == name })
	if i < 0 {
		t.Fatalf("the demo has no %s", name)
	}
	return files[i].Content
}

func embeddedDistricts(t *testing.T) []*geojson.Feature {
	t.Helper()
	collection, err := geojson.UnmarshalFeatureCollection(embedded(t, "districts.geojson"))
	if err != nil {
		t.Fatal(err)
	}
	return collection.Features
}

func TestEmbeddedFilesAreWhatTheGeneratorWrites(t *testing.T) {
	folder := t.TempDir()
	if err := write(folder); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"districts.geojson", "census.csv"} {
		written, err := os.ReadFile(filepath.Join(folder, name))
		if err != nil {
			t.Fatal(err)
		}
		if !bytes.Equal(written, embedded(t, name)) {
			t.Errorf("%s is out of date: run go generate ./data", name)
		}
	}
}

func TestNoBordersCross(t *testing.T) {
	var sides [][2]orb.Point
	for _, d := range embeddedDistricts(t) {
		for _, polygon := range d.Geometry.(orb.MultiPolygon) {
			for i, p := range polygon[0][1:] {
				sides = append(sides, [2]orb.Point{polygon[0][i], p})
			}
		}
	}
	straddles := func(a, b [2]orb.Point) bool {
		turn := func(p orb.Point) float64 {
			// The conversions forbid fused multiply-add, so that a shared corner gives exactly 0.
			return float64((a[1][0]-a[0][0])*(p[1]-a[0][1])) - float64((a[1][1]-a[0][1])*(p[0]-a[0][0]))
		}
		return turn(b[0])*turn(b[1]) < 0
	}
	for i, a := range sides {
		for _, b := range sides[:i] {
			if straddles(a, b) && straddles(b, a) {
				t.Fatalf("%v crosses %v", a, b)
			}
		}
	}
}

func TestCensusAddsUpAndFitsTheDistricts(t *testing.T) {
	rows, err := csv.NewReader(bytes.NewReader(embedded(t, "census.csv"))).ReadAll()
	districts := embeddedDistricts(t)
	if err != nil || len(rows) != 41 || len(districts) != 40 {
		t.Fatalf("got %d rows, %d districts and error %v", len(rows), len(districts), err)
	}
	allFarms := 0
	for i, row := range rows[1:] {
		total := func(columns ...string) (n int) {
			for _, column := range columns {
				value, err := strconv.Atoi(row[slices.Index(rows[0], column)])
				if err != nil {
					t.Fatal(err)
				}
				n += value
			}
			return n
		}
		if code := districts[i].Properties.MustString("code"); code != row[0] || code[0] != '0' {
			t.Errorf("district %s has the census row %s", code, row[0])
		}
		if total("cattle") != total("female_calves", "male_calves", "cows", "bulls_and_steers") {
			t.Errorf("%s: the categories do not add up", row[0])
		}
		if total("cattle_farms") != total("cattle_farms_1_50", "cattle_farms_51_100", "cattle_farms_101_500", "cattle_farms_501_up") {
			t.Errorf("%s: the size classes do not add up", row[0])
		}
		farms := total("cattle_farms", "pig_farms", "sheep_farms")
		if perKm2 := float64(farms) / (geo.Area(districts[i].Geometry) / 1e6); perKm2 < 0.44 || perKm2 > 6.39 {
			t.Errorf("%s has %.3f farms/km²", row[0], perKm2)
		}
		allFarms += farms
	}
	if allFarms < 11000 || allFarms > 13000 {
		t.Errorf("%d farms, want about 12,000", allFarms)
	}
}
