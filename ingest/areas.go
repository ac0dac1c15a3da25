package ingest

import "github.com/paulmach/orb"

// An Area is one administrative unit of the boundary file.
type Area struct {
	Code  string
	Name  string
	Km2   float64
	Shape orb.MultiPolygon // longitude and latitude on WGS84; empty when the file has no geometry for it
}

// An AreaColumn is a further attribute of every area, for use in SQL. One of Text and Numbers is set.
type AreaColumn struct {
	Name    string
	Text    []string  // "" where missing
	Numbers []float64 // NaN where missing
}

// Areas are the units of a country, in the order of their codes.
type Areas struct {
	List    []Area
	Columns []AreaColumn
}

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
