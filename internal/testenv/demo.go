package testenv

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"
	"github.com/paulmach/orb/project"
)

// QuickenDemo gives a copy of the demo other scenarios in place of its own. It stretches the country, so that
// outbreaks stay small, and makes the maps coarse.
func QuickenDemo(tb testing.TB, folder, scenarios string) {
	tb.Helper()
	rewrite := func(name string, change func([]byte) ([]byte, error)) {
		path := filepath.Join(folder, name)
		text, err := os.ReadFile(path)
		if err == nil {
			text, err = change(text)
		}
		if err == nil {
			err = os.WriteFile(path, text, 0o600)
		}
		if err != nil {
			tb.Fatal(err)
		}
	}
	rewrite("districts.geojson", stretch)
	rewrite("hato.toml", func(text []byte) ([]byte, error) {
		inputs, _, _ := bytes.Cut(text, []byte("\n[[scenario]]"))
		inputs = bytes.Replace(inputs, []byte("distance_scale_km = 10"), []byte("distance_scale_km = 20"), 1)
		return append(inputs, scenarios+"\n[map]\ncell_km = 4\nbandwidth_km = 12\n"...), nil
	})
}

func stretch(boundaries []byte) ([]byte, error) {
	const factor, lon, lat = 3, -120, -40
	areas, err := geojson.UnmarshalFeatureCollection(boundaries)
	if err != nil {
		return nil, err
	}
	for _, area := range areas.Features {
		area.Geometry = project.Geometry(area.Geometry, func(p orb.Point) orb.Point {
			return orb.Point{lon + factor*(p[0]-lon), lat + factor*(p[1]-lat)}
		})
	}
	return areas.MarshalJSON()
}
