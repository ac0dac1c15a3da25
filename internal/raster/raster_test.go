package raster

import (
	"bytes"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
)

var world = orb.Bound{Min: orb.Point{-180, -90}, Max: orb.Point{180, 90}}

// The GeoTIFFs are gdal_translate's copies of made_up.asc, whose cell i holds i mod 101, with 99 for no data.
func TestGeoTIFFsMatchTheirGrid(t *testing.T) {
	source, err := Read("testdata/made_up.asc", Options{CRS: "EPSG:32618"})
	if err != nil {
		t.Fatal(err)
	}
	want, total := source.CellsIn(world), 0.0
	for _, cell := range want {
		total += cell.Value
	}
	if math.Abs(total-(3*(5050-99)+56*57/2)) > 1e-6 {
		t.Errorf("total %v", total)
	}
	// The zone's central meridian meets the equator at the grid's lower left corner.
	if got := source.CellsIn(orb.Point{-74.999, 0.001}.Bound()); len(got) != 1 || got[0].Value != 340%101 {
		t.Errorf("corner: %v", got)
	}
	for _, name := range []string{"plain", "lzw", "tiles", "packbits", "zstd"} {
		if r, err := Read("testdata/"+name+".tif", Options{}); err != nil || !slices.Equal(r.CellsIn(world), want) {
			t.Errorf("%s differs: %v", name, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for name, want := range map[string]string{"refused_lzma.tif": "compression", "refused_bands.tif": "2 bands", "made_up.asc": "crs ="} {
		if _, err := Read("testdata/"+name, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
	const header = "ncols 2 nrows 1 cellsize 1 xllcorner 0 yllcorner 0 "
	for text, want := range map[string]string{
		"ncols 99999 nrows 99999 cellsize 1 xllcorner 0 yllcorner 0": "25 million", "a,b": "neither", "II+\x00": "damaged",
		header + "1": "column 2", header + "1 2 3": "more values", "ncols 1 nrows 1 cellsize 1 5": "xllcorner",
	} {
		if _, err := readBytes([]byte(text), Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func readBytes(data []byte, options Options) (*Raster, error) {
	return read(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), "none", options)
}

func FuzzParse(f *testing.F) {
	paths, _ := filepath.Glob("testdata/*.*")
	for _, path := range paths {
		data, _ := os.ReadFile(path)
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		g := &grid{}
		_, _ = g.parseAux(data), g.parseWorldFile(data) // must not panic
		g, err := parse(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), 1)
		if err != nil || g.rows*g.columns > 1e5 {
			return
		}
		g.system = system{} // each one that PROJ makes is kept
		if g.chooseWindow(&orb.Bound{Min: orb.Point{-75, 4}, Max: orb.Point{-74, 5}}) != nil {
			g.window = window{}
			if g.chooseWindow(nil) != nil {
				return
			}
		}
		if g.load() == nil && g.weigh(Options{}) == nil && len(g.values) != max(0, g.endRow-g.firstRow)*len(g.kept) {
			t.Error("the window is not full")
		}
	})
}
