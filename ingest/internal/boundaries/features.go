package boundaries

import (
	"github.com/paulmach/orb"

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

func readFeatures(path string, spec *Spec) ([]feature, []problem.Issue, error) {
	options := gis.Options{Name: spec.Path, Layer: spec.Layer, CRS: spec.CRS, Encoding: spec.Encoding}
	if spec.Filter != nil {
		options.Select = func(layer *gis.Layer) error { return applyFilter(layer, spec) }
	}
	layer, err := gis.Read(path, options)
	if err != nil {
		return nil, nil, err
	}
	var problems problem.List
	features := make([]feature, len(layer.Features))
	for i, raw := range layer.Features {
		shape, isPolygon := raw.Geometry.(orb.MultiPolygon)
		if !isPolygon && raw.Geometry != nil {
			problems.Add(&problem.Problem{File: spec.Path, Row: raw.Row,
				Message: `the geometry is a "Point"; an area needs a Polygon or a MultiPolygon`})
		}
		features[i] = feature{row: raw.Row, shape: shape, properties: map[string]property{}}
		for j, name := range layer.Columns {
			features[i].properties[name] = property{raw.Values[j], raw.IsNumber[j]}
		}
	}
	return features, layer.Issues, problems.Err()
}
