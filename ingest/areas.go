package ingest

import (
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/ingest/internal/areajoin"
)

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
	return mirror[*areajoin.Areas](a).Bound()
}

// Extent bounds the areas the short way round the globe: across the 180th meridian, its right side is beyond 180°.
func (a *Areas) Extent() (bound orb.Bound, ok bool) {
	return mirror[*areajoin.Areas](a).Extent()
}

// Province returns the province of the area at a position of List, or "" when none is known.
// It comes from the text column called province.
func (a *Areas) Province(area int) string {
	if at := a.columnAt(areajoin.ProvinceColumn); at >= 0 && a.Columns[at].Text != nil {
		return a.Columns[at].Text[area]
	}
	return ""
}

// Label names the area at a position of List for a reader: "NAME (PROVINCE)", or the name alone when
// the province is not known or is the same.
func (a *Areas) Label(area int) string {
	name, province := a.List[area].Name, a.Province(area)
	if province == "" || strings.EqualFold(province, name) {
		return name
	}
	return name + " (" + province + ")"
}

// HasProvinces says whether any area's province is known. Areas may be nil.
func (a *Areas) HasProvinces() bool {
	for i := 0; a != nil && i < len(a.List); i++ {
		if a.Province(i) != "" {
			return true
		}
	}
	return false
}

// columnAt ignores case, as SQL does. It returns -1 when there is no such column.
func (a *Areas) columnAt(name string) int {
	return slices.IndexFunc(a.Columns, func(c AreaColumn) bool { return strings.EqualFold(c.Name, name) })
}
