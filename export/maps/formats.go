package maps

import (
	"errors"
	"io"
	"math"
	"slices"

	"github.com/hato-epi/hato/export/internal/geofile"
)

// A Format is a kind of file that a map can be written as.
type Format struct {
	Name       string
	Extensions []string // the usual one first
}

// Formats lists them all.
func Formats() []Format {
	return []Format{
		{"png", []string{".png"}},
		{"svg", []string{".svg"}},
		{"geotiff", []string{".tif", ".tiff"}},
		{"geojson", []string{".geojson", ".json"}},
		{"geoparquet", []string{".parquet", ".geoparquet"}},
	}
}

// Fits says whether the map can be written in a format: areas are no raster.
func (m *Map) Fits(format Format) bool { return m.frame != nil || format.Name != "geotiff" }

// Write writes the map. Files for a GIS call its values by name.
func (m *Map) Write(w io.Writer, format Format, name string) error {
	switch {
	case !m.Fits(format):
		return errors.New("a map of areas or provinces has no GeoTIFF: choose GeoJSON or GeoParquet")
	case format.Name == "png":
		return m.writePNG(w)
	case format.Name == "svg":
		return m.writeSVG(w)
	case format.Name == "geotiff":
		return m.gridFile(name).WriteGeoTIFF(w)
	}
	var file interface {
		WriteGeoJSON(io.Writer) error
		WriteGeoParquet(io.Writer) error
	}
	if m.frame == nil {
		file = m.placesFile(name)
	} else {
		file = m.gridFile(name)
	}
	if format.Name == "geojson" {
		return file.WriteGeoJSON(w)
	}
	return file.WriteGeoParquet(w)
}

func (m *Map) gridFile(name string) *geofile.Grid {
	grid, values := m.frame.grid, slices.Clone(m.values)
	for cell, counted := range m.counted {
		if !counted {
			values[cell] = math.NaN()
		}
	}
	return &geofile.Grid{
		Projection: m.canvas.Projection(), WestKm: grid.X0 - grid.CellKm/2, SouthKm: grid.Y0 - grid.CellKm/2, CellKm: grid.CellKm,
		Cols: grid.Cols, Rows: grid.Rows, Values: values, Classes: m.classesOf(values), Name: name,
	}
}

func (m *Map) classesOf(values []float64) []uint8 {
	classes := make([]uint8, len(values))
	for i, value := range values {
		classes[i] = uint8(m.class(value))
	}
	return classes
}
