package geofile

import (
	"errors"
	"io"
	"math"
	"strings"
	"testing"
)

func smallGrid() Grid {
	return Grid{Projection: "+proj=cea +lat_ts=4 +ellps=WGS84 +units=km", CellKm: 1, Cols: 2, Rows: 1, Values: []float64{1, 2}, Name: "risk"}
}

func (g Grid) writers() []func(io.Writer) error {
	return []func(io.Writer) error{g.WriteGeoTIFF, g.WriteGeoJSON, g.WriteGeoParquet}
}

func TestBadGridsAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(*Grid){
		"2 values and 0 classes for 4": func(g *Grid) { g.Rows = 2 },
		"1 classes":                    func(g *Grid) { g.Classes = []uint8{1} },
		"is not a grid":                func(g *Grid) { g.CellKm = math.NaN() },
		"infinite":                     func(g *Grid) { g.Values[1] = math.Inf(1) },
		"+proj=none":                   func(g *Grid) { g.Projection = "+proj=none" },
	} {
		g := smallGrid()
		spoil(&g)
		for i, write := range g.writers() {
			if err := write(io.Discard); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("format %d: got %v, want %q", i, err, want)
			}
		}
	}
}

func TestGeoTIFFRefusesAPlaneItWouldMisplace(t *testing.T) {
	for _, projection := range []string{
		"+proj=utm +zone=18 +ellps=WGS84 +units=km", "+proj=cea +ellps=intl +units=km", "+proj=cea +ellps=WGS84",
		"+proj=cea +k_0=0.9 +ellps=WGS84 +units=km", "+proj=cea +lon_0=75W +ellps=WGS84 +units=km",
	} {
		g := smallGrid()
		if g.Projection = projection; g.WriteGeoTIFF(io.Discard) == nil {
			t.Errorf("%s was written", projection)
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestWriteErrorsAreReported(t *testing.T) {
	for i, write := range smallGrid().writers() {
		if err := write(fullDisk{}); !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("format %d: got %v", i, err)
		}
	}
}

func TestAnEmptyMapIsAnEmptyLayer(t *testing.T) {
	g := smallGrid()
	g.Values = []float64{0, math.NaN()}
	for _, path := range []string{save(t, "risk.geojson", g.WriteGeoJSON), throughDuckDB(t, save(t, "risk.parquet", g.WriteGeoParquet))} {
		if info := gdal(t, "", "ogrinfo", "-so", "-al", path); !strings.Contains(info, "Feature Count: 0") {
			t.Error(info)
		}
	}
}

func BenchmarkAMillionCells(b *testing.B) {
	g := smallGrid()
	g.Cols, g.Rows, g.Values = 1000, 1000, make([]float64, 1000*1000)
	for i := range g.Values {
		g.Values[i] = math.Sqrt(float64(i))
	}
	for i, format := range []string{"GeoTIFF", "GeoJSON", "GeoParquet"} {
		b.Run(format, func(b *testing.B) {
			for b.Loop() {
				must(0, g.writers()[i](io.Discard))
			}
		})
	}
}
