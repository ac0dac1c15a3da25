package geofile

import (
	"io"
	"slices"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/geo"
)

// Areas is a value for each area. Every area is written, even one without a value or a shape.
type Areas struct {
	List    []ingest.Area
	Values  []float64 // NaN for no data
	Classes []uint8   // written as given; nil for none
	Name    string    // of the layer

	Provinces    []string // of each area; nil for none
	AreProvinces bool     // List holds provinces, which have a name and no code
}

// WriteGeoJSON writes features with the properties area, name, province, value and class, as far as they apply.
func (a Areas) WriteGeoJSON(out io.Writer) error { return a.write(out, layer.writeGeoJSON) }

// WriteGeoParquet writes the same as columns, and geometry.
func (a Areas) WriteGeoParquet(out io.Writer) error { return a.write(out, layer.writeGeoParquet) }

func (a Areas) write(out io.Writer, format func(layer, io.Writer) error) error {
	if err := checkValues(a.Name, a.Values, a.Classes, len(a.List)); err != nil {
		return err
	}
	return format(layer{
		name: a.Name, ofAreas: !a.AreProvinces, hasProvinces: a.AreProvinces || a.Provinces != nil,
		classed: len(a.Classes) > 0, features: a.features,
	}, out)
}

func (a Areas) features(yield func(feature, error) bool) {
	for i, area := range a.List {
		f := newFeature(a.Values, a.Classes, i)
		f.code, f.name, f.shape = area.Code, area.Name, conforming(area.Shape)
		if a.AreProvinces {
			f.province = area.Name
		} else if a.Provinces != nil {
			f.province = a.Provinces[i]
		}
		if !yield(f, nil) {
			return
		}
	}
}

// conforming returns a copy as RFC 7946 wants it: cut at the 180th meridian, outer rings anticlockwise, holes clockwise.
func conforming(shape orb.MultiPolygon) orb.MultiPolygon {
	shape = geo.SplitAtMeridian(slices.DeleteFunc(shape.Clone(), func(p orb.Polygon) bool { return len(p) == 0 || len(p[0]) == 0 }))
	for _, polygon := range shape {
		for i, ring := range polygon {
			if isOuter := i == 0; len(ring) > 0 && isOuter != (ring.Orientation() == orb.CCW) {
				ring.Reverse()
			}
		}
	}
	return shape
}
