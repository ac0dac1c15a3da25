package geofile

import (
	"fmt"
	"io"
	"math"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/internal/geo"
)

// A Grid is a value for each square cell of an equal-area plane.
type Grid struct {
	Projection      string  // PROJ definition of the plane, in km, as a population has it
	WestKm, SouthKm float64 // the outer corner of the first cell, not its centre
	CellKm          float64
	Cols, Rows      int
	Values          []float64 // row by row, from the south-west; NaN for no data
	Classes         []uint8   // written as given, in the vector formats; nil for none
	Name            string    // of the layer or band
}

// WriteGeoJSON writes the cells that have a value other than zero, with the properties value and class.
func (g Grid) WriteGeoJSON(out io.Writer) error { return g.write(out, layer.writeGeoJSON) }

// WriteGeoParquet writes the cells that have a value other than zero, with the columns value, class and geometry.
func (g Grid) WriteGeoParquet(out io.Writer) error { return g.write(out, layer.writeGeoParquet) }

func (g Grid) check() error {
	if sum := g.WestKm + g.SouthKm + g.CellKm; g.Cols < 1 || g.Rows < 1 || g.CellKm <= 0 || math.IsNaN(sum) || math.IsInf(sum, 0) {
		return fmt.Errorf("map %q is not a grid: %d by %d cells of %g km from %g, %g", g.Name, g.Cols, g.Rows, g.CellKm, g.WestKm, g.SouthKm)
	}
	return checkValues(g.Name, g.Values, g.Classes, g.Cols*g.Rows)
}

func (g Grid) write(out io.Writer, format func(layer, io.Writer) error) error {
	if err := g.check(); err != nil {
		return err
	}
	plane, err := geo.ParseProjection(g.Projection)
	if err != nil {
		return err
	}
	features := func(yield func(feature, error) bool) {
		if err := g.eachCell(plane, func(f feature) bool { return yield(f, nil) }); err != nil {
			yield(feature{}, fmt.Errorf("cells of map %q: %w", g.Name, err))
		}
	}
	return format(layer{name: g.Name, classed: len(g.Classes) > 0, features: features}, out)
}

func (g Grid) eachCell(plane *geo.Projection, visit func(feature) bool) error {
	south, north := make([]orb.Point, g.Cols+1), make([]orb.Point, g.Cols+1)
	if err := g.locateCorners(plane, 0, north); err != nil {
		return err
	}
	for row := range g.Rows {
		south, north = north, south
		if err := g.locateCorners(plane, row+1, north); err != nil {
			return err
		}
		for col := range g.Cols {
			if !g.isWritten(col, row) {
				continue
			}
			f := newFeature(g.Values, g.Classes, row*g.Cols+col)
			f.shape = geo.SplitAtMeridian(orb.MultiPolygon{{{south[col], south[col+1], north[col+1], north[col], south[col]}}})
			if !visit(f) {
				return nil
			}
		}
	}
	return nil
}

func (g Grid) isWritten(col, row int) bool {
	return col >= 0 && row >= 0 && col < g.Cols && row < g.Rows && math.Abs(g.Values[row*g.Cols+col]) > 0
}

// locateCorners finds the longitude and latitude of the corners that written cells have on the south side of a row.
// Neighbours share them, and so leave no seam.
func (g Grid) locateCorners(plane *geo.Projection, row int, corners []orb.Point) error {
	var cols []int
	var places []orb.Point
	for col := range corners {
		if g.isWritten(col, row) || g.isWritten(col-1, row) || g.isWritten(col, row-1) || g.isWritten(col-1, row-1) {
			cols = append(cols, col)
			places = append(places, orb.Point{g.WestKm + float64(col)*g.CellKm, g.SouthKm + float64(row)*g.CellKm})
		}
	}
	if err := plane.ToLonLat(places); err != nil {
		return err
	}
	const stepsPerDegree = 1e6 // about 10 cm; more digits would double a GeoJSON file
	for i, col := range cols {
		for axis, degrees := range places[i] {
			corners[col][axis] = math.Round(degrees*stepsPerDegree) / stepsPerDegree
		}
	}
	return nil
}
