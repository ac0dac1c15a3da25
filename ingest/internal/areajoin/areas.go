package areajoin

import (
	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/internal/geo"
)

// An Area has the fields of ingest.Area, which explains them.
type Area struct {
	Code  string
	Name  string
	Km2   float64
	Shape orb.MultiPolygon // longitude and latitude on WGS84; empty when the file has no geometry for it
}

// A Column has the fields of ingest.AreaColumn.
type Column struct {
	Name    string
	Text    []string  // "" where missing
	Numbers []float64 // NaN where missing
}

// Areas are the units of a country, in the order of their codes.
type Areas struct {
	List    []Area
	Columns []Column
}

// ProvinceColumn names the column that says which larger unit an area lies in.
const ProvinceColumn = "province"

// Bound returns the range of longitude and latitude of the areas, or false when none has a shape.
func (a *Areas) Bound() (bound orb.Bound, ok bool) {
	for _, area := range a.List {
		switch {
		case len(area.Shape) == 0:
		case ok:
			bound = bound.Union(area.Shape.Bound())
		default:
			bound, ok = area.Shape.Bound(), true
		}
	}
	return bound, ok
}

// Extent bounds the areas the short way round the globe: across the 180th meridian, its right side is beyond 180°.
func (a *Areas) Extent() (bound orb.Bound, ok bool) {
	var corners []orb.Point
	for _, area := range a.List {
		for _, polygon := range area.Shape {
			part := polygon.Bound()
			corners = append(corners, part.Min, part.Center(), part.Max) // the centre shows which way round it lies
		}
	}
	return geo.Extent(corners), len(corners) > 0
}
