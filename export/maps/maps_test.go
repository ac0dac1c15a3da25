package maps

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/geo"
)

func square(code string, lon, lat, side float64) ingest.Area {
	return ingest.Area{Code: code, Shape: orb.MultiPolygon{orb.Bound{Min: orb.Point{lon, lat}, Max: orb.Point{lon + side, lat + side}}.ToPolygon()}}
}

// country is two neighbours, an island of 550 m to their north-west, and an area with no shape.
func country(t *testing.T) *Canvas {
	t.Helper()
	plane, err := geo.NewEqualArea(orb.Bound{Min: orb.Point{-77, 4}, Max: orb.Point{-71, 8}})
	if err != nil {
		t.Fatal(err)
	}
	c, err := NewCanvas([]ingest.Area{square("a", -75, 4, 2), square("b", -73, 4, 2), square("c", -77, 7, 0.005), {Code: "d"}}, plane.Definition())
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func cloud(t *testing.T, c *Canvas, points ...Point) *Cloud {
	t.Helper()
	projected, err := c.Project(points)
	if err != nil {
		t.Fatal(err)
	}
	return projected
}

func frame(t *testing.T, c *Canvas, spec ingest.MapSpec, clouds ...*Cloud) *Frame {
	t.Helper()
	f, err := c.Frame(spec, clouds...)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func surface(t *testing.T, c *Canvas, spec ingest.MapSpec, points ...Point) *Map {
	t.Helper()
	projected := cloud(t, c, points...)
	return frame(t, c, spec, projected).Density(projected).Map(Style{}, Labels{Title: "Región", Units: "Farms per km²"})
}

func cellsOf(t *testing.T, m *Map) []export.GridCell {
	t.Helper()
	table, err := m.Table("")
	if err != nil {
		t.Fatal(err)
	}
	return table.Cells
}

// placesOf returns the pixels of the map, left of the legend, that have a colour.
func placesOf(t *testing.T, m *Map, colour color.NRGBA) (places image.Rectangle) {
	t.Helper()
	var file bytes.Buffer
	if err := m.writePNG(&file); err != nil {
		t.Fatal(err)
	}
	picture, err := png.Decode(&file)
	if err != nil {
		t.Fatal(err)
	}
	for y := range picture.Bounds().Dy() {
		for x := range int((margin + mapWidth) * pixelsPerPoint) {
			if color.NRGBAModel.Convert(picture.At(x, y)) == colour {
				places = places.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return places
}

func TestDensityKeepsWeightAndPlaceAcrossAnInnerBorder(t *testing.T) {
	s := surface(t, country(t), ingest.MapSpec{BandwidthKm: 20, CellKm: 2}, Point{-73, 5, 7})
	var total, lon, lat float64
	for _, cell := range cellsOf(t, s) {
		weight := 4 * cell.Density
		total, lon, lat = total+weight, lon+weight*cell.Lon, lat+weight*cell.Lat
	}
	if math.Abs(total-7) > 0.01 || math.Hypot(lon/total+73, lat/total-5) > 1e-3 {
		t.Errorf("weight %g at %g, %g; want 7 at -73, 5", total, lon/total, lat/total)
	}
}

func TestTheDarkestClassIsDrawnWhereThePointIs(t *testing.T) {
	c, darkest := country(t), palette(ramp("", false), 5)[4]
	southEast := placesOf(t, surface(t, c, ingest.MapSpec{}, Point{-71.5, 4.5, 1}), darkest)
	island := placesOf(t, surface(t, c, ingest.MapSpec{}, Point{-76.9975, 7.0025, 1}), palette(ramp("", false), 1)[0])
	if southEast.Empty() || island.Dx() < 8 || southEast.Min.X < island.Max.X+800 || southEast.Min.Y < island.Max.Y+330 {
		t.Errorf("the south-east is at %v and the north-western island at %v", southEast, island)
	}
}

func TestAnEmptySurfaceDrawsBareLand(t *testing.T) {
	c := country(t)
	s := surface(t, c, ingest.MapSpec{}, Point{-73, 5, 0})
	if len(cellsOf(t, s)) > 0 || placesOf(t, s, emptyLand).Dx() < 800 {
		t.Error("want no cells, and grey land")
	}
}

func TestRefusals(t *testing.T) {
	c := country(t)
	for want, bad := range map[string]struct {
		point Point
		spec  ingest.MapSpec
	}{
		"give a longitude and a latitude": {point: Point{500000, 4, 1}},
		"has weight -1":                   {point: Point{-73, 5, -1}},
		"has weight NaN":                  {point: Point{-73, 5, math.NaN()}},
		"must be positive":                {spec: ingest.MapSpec{CellKm: -1}},
		"the limit is":                    {spec: ingest.MapSpec{CellKm: 0.001}},
		"would miss farms":                {spec: ingest.MapSpec{BandwidthKm: 5, CellKm: 5}},
		"add no detail":                   {spec: ingest.MapSpec{BandwidthKm: 5000, CellKm: 1}},
	} {
		projected, err := c.Project([]Point{bad.point})
		if err == nil {
			_, err = c.Frame(bad.spec, projected)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := NewCanvas(nil, c.projection.Definition()); err == nil || !strings.Contains(err.Error(), "no area has a shape") {
		t.Errorf("with no areas, got %v", err)
	}
}

func TestLongTextWrapsWithoutLoss(t *testing.T) {
	text, face := "Riesgo de infección en Nariño "+strings.Repeat("ñ", 60), bold(17)
	lines := wrap(text, face, ink, 200).lines
	for _, line := range lines {
		if face.Width(line) > 200 {
			t.Errorf("%q is too wide", line)
		}
	}
	if strings.ReplaceAll(strings.Join(lines, ""), " ", "") != strings.ReplaceAll(text, " ", "") {
		t.Errorf("lost text: %q", lines)
	}
}

func TestLabelsTellCloseLimitsApart(t *testing.T) {
	m := &Map{Layer: &Layer{}, limits: []float64{0.0000123, 1.501, 1.512}}
	if got, want := m.classLabels(1), []string{"> 0 – 0.0000123", "0.0000123 – 1.5", "1.5 – 1.51"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSmallDensitiesAreRestatedWithTheirUnits(t *testing.T) {
	for _, c := range []struct {
		units, wantUnits string
		limit, want      float64
	}{
		{"Farms per km²", "Farms per km²", 0.5, 0.5},
		{"Farms per km²", "Farms per 1,000 km²", 2e-4, 0.2},
		{"Farms per km²", "Farms per million km²", 2e-7, 0.2},
		{"Fincas por km²", "Fincas por km²", 2e-4, 2e-4},
	} {
		if units, scale := readableScale(c.units, c.limit); units != c.wantUnits || math.Abs(c.limit*scale/c.want-1) > 1e-12 {
			t.Errorf("%g %s became %g %s", c.limit, c.units, c.limit*scale, units)
		}
	}
}

func TestEveryPaletteDarkens(t *testing.T) {
	for name, stops := range sequential {
		for classes := 2; classes <= 9; classes++ {
			last := 255 + 15
			for _, colour := range palette(stops, classes) {
				grey := int(color.GrayModel.Convert(colour).(color.Gray).Y)
				if grey > last-15 {
					t.Errorf("%s, %d classes: grey %d follows %d", name, classes, grey, last)
				}
				last = grey
			}
		}
	}
}
