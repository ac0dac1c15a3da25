// Package geofile writes maps as GeoTIFF, GeoJSON and GeoParquet, for a GIS to read.
package geofile

import (
	"fmt"
	"iter"
	"math"

	"github.com/paulmach/orb"
)

// A feature is a cell or an area with its value.
type feature struct {
	code, name string
	province   string
	value      float64          // NaN for no data
	class      float64          // NaN for none
	shape      orb.MultiPolygon // longitude and latitude, outer rings anticlockwise; may be empty
}

// A layer is what the vector formats write.
type layer struct {
	name         string
	ofAreas      bool // features have a code and a name
	hasProvinces bool
	classed      bool
	features     iter.Seq2[feature, error]
}

func newFeature(values []float64, classes []uint8, i int) feature {
	f := feature{value: values[i], class: math.NaN()}
	if len(classes) > 0 && !math.IsNaN(f.value) {
		f.class = float64(classes[i])
	}
	return f
}

func checkValues(name string, values []float64, classes []uint8, places int) error {
	if len(values) != places || len(classes) > 0 && len(classes) != places {
		return fmt.Errorf("map %q has %d values and %d classes for %d places", name, len(values), len(classes), places)
	}
	for i, value := range values {
		if math.IsInf(value, 0) {
			return fmt.Errorf("value %d of map %q is infinite: look for a division by zero", i+1, name)
		}
	}
	return nil
}
