package ingest

import (
	"path/filepath"
	"strings"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/internal/geo"
	"github.com/hato-epi/hato/internal/gis"
	"github.com/hato-epi/hato/internal/problem"
)

// A feature is one record of a boundary file, whatever its format.
type feature struct {
	row        int // its place in the file, from 1
	shape      orb.MultiPolygon
	properties map[string]property
}

// A property is an attribute as the file spells it, so that long numeric codes keep every digit.
type property struct {
	text     string
	isNumber bool
}

func readFeatures(path string, spec *BoundariesSpec) ([]feature, []Issue, error) {
	layer, err := gis.Read(path, gis.Options{Name: spec.Path, Layer: spec.Layer, CRS: spec.CRS, Encoding: spec.Encoding})
	if err != nil {
		return nil, nil, err
	}
	var problems problem.List
	features := make([]feature, len(layer.Features))
	for i, raw := range layer.Features {
		shape, isPolygon := raw.Geometry.(orb.MultiPolygon)
		if !isPolygon && raw.Geometry != nil {
			problems.Add(&Problem{File: spec.Path, Row: i + 1, Message: `the geometry is a "Point"; an area needs a Polygon or a MultiPolygon`})
		}
		features[i] = feature{row: i + 1, shape: shape, properties: map[string]property{}}
		for j, name := range layer.Columns {
			features[i].properties[name] = property{raw.Values[j], raw.IsNumber[j]}
		}
	}
	return features, layer.Issues, problems.Err()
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

// WithSidecars lists a file and, for a Shapefile, those beside it that are read with it.
func (p *Project) WithSidecars(path string) []string {
	paths := []string{path}
	for _, ending := range gis.Sidecars(p.Resolve(path)) {
		paths = append(paths, strings.TrimSuffix(path, filepath.Ext(path))+ending)
	}
	return paths
}
