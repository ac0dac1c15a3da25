package raster

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// testdata/make.py describes the files.
func eachFile(t *testing.T, pattern string, options Options, check func(path string, r *Raster)) {
	t.Helper()
	paths, _ := filepath.Glob("testdata/" + pattern + ".tif")
	if len(paths) == 0 {
		t.Fatal("no file is", pattern)
	}
	for _, path := range paths {
		if r, err := Read(path, options); err != nil {
			t.Error(err)
		} else {
			check(path, r)
		}
	}
}

func TestNoDataScaleAndOffset(t *testing.T) {
	eachFile(t, "east_*", Options{}, func(path string, r *Raster) {
		if got := fmt.Sprint(r.CellsIn(world)); got != "[{{[-74.5 4] [-74 4.5]} 4} {{[-74.5 4.5] [-74 5]} 3}]" {
			t.Errorf("%s: %s", path, got)
		}
	})
}

func TestSidecarsAreListed(t *testing.T) {
	for name, want := range map[string]string{"east_msk": ".tif.msk", "east_aux": ".tif.aux.xml"} {
		if got := Sidecars("testdata/" + name + ".tif"); !slices.Contains(got, want) {
			t.Errorf("%s: %q", name, got)
		}
	}
}

func TestProjectionsWithNoCode(t *testing.T) {
	centre := orb.Point{-74.5, 4.5}
	within := centre.Bound()
	eachFile(t, "centred_*", Options{Within: &within}, func(path string, r *Raster) {
		if cells := r.CellsIn(world); len(cells) != 1 || planar.Distance(cells[0].Bound.Center(), centre) > 1e-6 {
			t.Errorf("%s: %v", path, cells)
		}
	})
}

func TestClassCodesNeedWeights(t *testing.T) {
	for name, want := range map[string]string{"palette": "a palette", "names": "1 (crops), 2 (water)"} {
		_, err := Read("testdata/classes_"+name+".tif", Options{})
		if got := fmt.Sprint(err); !strings.Contains(got, want) || !strings.Contains(got, "classes = {") {
			t.Errorf("%s: %v", name, err)
		}
	}
	eachFile(t, "classes_*", Options{Classes: map[int]float64{0: 5, 1: 0.5}}, func(path string, r *Raster) {
		cells := r.CellsIn(world)
		if len(cells) != 2 || cells[0].Value != 5 || cells[1].Value != 0.5 || len(r.Issues) != 1 {
			t.Errorf("%s: %v, %v", path, cells, r.Issues)
		}
	})
	eachFile(t, "classes_*", Options{AsWeights: true}, func(path string, r *Raster) {
		if cells := r.CellsIn(world); len(cells) != 3 || cells[0].Value != 2 {
			t.Errorf("%s: %v", path, cells)
		}
	})
	if _, err := Read("testdata/classes_names.tif", Options{Classes: map[int]float64{7: 1}}); err == nil {
		t.Error("weights for no cell were accepted")
	}
}

func TestAWindowHasTheCellsOfTheWholeGrid(t *testing.T) {
	for _, west := range []float64{-179, -77, -8, 33, 171} {
		within := orb.Bound{Min: orb.Point{west, -21}, Max: orb.Point{west + 17, 3}}
		beyond := orb.Bound{Min: orb.Point{west - 360, -21}, Max: orb.Point{west - 343, 3}}
		eachFile(t, "globe_??0", Options{Within: &within}, func(path string, part *Raster) {
			whole, err := Read(path, Options{})
			if err != nil {
				t.Fatal(err)
			}
			if want := whole.CellsIn(within); len(want) == 0 || len(part.cells) > 100 ||
				!slices.Equal(part.CellsIn(within), want) || !slices.Equal(part.CellsIn(beyond), whole.CellsIn(beyond)) {
				t.Errorf("%s from %v: %v", path, west, part.cells)
			}
		})
	}
}

func TestTheLimitIsOnTheWindow(t *testing.T) {
	within := orb.Bound{Min: orb.Point{-75, 4}, Max: orb.Point{-74, 5}}
	if _, err := Read("testdata/globe_empty.tif", Options{Within: &within}); err != nil {
		t.Error(err)
	}
	if _, err := Read("testdata/globe_empty.tif", Options{Within: &world}); !strings.Contains(fmt.Sprint(err), "25 million") {
		t.Error(err)
	}
	if _, err := Read("testdata/made_up.asc", Options{Within: &within}); !strings.Contains(fmt.Sprint(err), "crs =") {
		t.Errorf("metres passed as degrees: %v", err)
	}
}
