package geofile

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"math"

	"github.com/paulmach/orb"
)

type jsonFeature struct {
	Type       string         `json:"type"`
	Properties jsonProperties `json:"properties"`
	Geometry   *jsonGeometry  `json:"geometry"`
}

type jsonProperties struct {
	Area     *string   `json:"area,omitempty"`
	Name     *string   `json:"name,omitempty"`
	Province *string   `json:"province,omitempty"`
	Value    *jsonReal `json:"value"`
	Class    *float64  `json:"class,omitempty"`
}

type jsonGeometry struct {
	Type        string           `json:"type"`
	Coordinates orb.MultiPolygon `json:"coordinates"`
}

// A jsonReal never looks like an integer, or a GIS would give the column that type on some maps and not on others.
type jsonReal float64

func (r jsonReal) MarshalJSON() ([]byte, error) {
	if value := float64(r); value == math.Trunc(value) {
		return fmt.Appendf(nil, "%.1f", value), nil
	}
	return json.Marshal(float64(r))
}

// writeGeoJSON writes RFC 7946, a feature to a line, without holding them all in memory.
func (l layer) writeGeoJSON(to io.Writer) error {
	name, err := json.Marshal(l.name)
	if err != nil {
		return err
	}
	out := bufio.NewWriterSize(to, 1<<16) // keeps a write error until Flush
	fmt.Fprint(out, `{"type":"FeatureCollection",`)
	if l.name != "" {
		fmt.Fprintf(out, `"name":%s,`, name)
	}
	fmt.Fprintln(out, `"features":[`)
	encoder, separator := json.NewEncoder(out), ""
	for f, err := range l.features {
		if err != nil {
			return err
		}
		fmt.Fprint(out, separator)
		if err := encoder.Encode(l.toJSON(f)); err != nil {
			return err
		}
		separator = ","
	}
	fmt.Fprintln(out, "]}")
	return out.Flush()
}

func (l layer) toJSON(f feature) jsonFeature {
	converted := jsonFeature{Type: "Feature"}
	if l.ofAreas {
		converted.Properties.Area, converted.Properties.Name = &f.code, &f.name
	}
	if f.province != "" {
		converted.Properties.Province = &f.province
	}
	if !math.IsNaN(f.value) {
		converted.Properties.Value = new(jsonReal(f.value))
	}
	if !math.IsNaN(f.class) {
		converted.Properties.Class = &f.class
	}
	if len(f.shape) > 0 {
		converted.Geometry = &jsonGeometry{"MultiPolygon", f.shape}
	}
	return converted
}
