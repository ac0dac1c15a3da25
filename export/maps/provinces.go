package maps

import (
	"errors"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"gonum.org/v1/plot/vg"

	"github.com/hato-epi/hato/export/internal/geofile"
	"github.com/hato-epi/hato/ingest"
)

const noProvince = -2 // not the sea

// NewCanvasOf is NewCanvas for areas that may lie in provinces. Its maps draw the provinces' borders.
func NewCanvasOf(areas *ingest.Areas, projection string) (*Canvas, error) {
	c, err := NewCanvas(areas.List, projection)
	if err != nil || !areas.HasProvinces() {
		return c, err
	}
	for i := range areas.List {
		c.provinceNames = append(c.provinceNames, areas.Province(i))
	}
	names := slices.Compact(slices.Sorted(slices.Values(c.provinceNames)))
	names = slices.DeleteFunc(names, func(name string) bool { return name == "" })
	c.provinces = make([]ingest.Area, len(names))
	for i, area := range areas.List {
		at, known := slices.BinarySearch(names, c.provinceNames[i])
		if !known {
			c.provinceOf = append(c.provinceOf, noProvince)
			continue
		}
		province := &c.provinces[at]
		province.Code, province.Name, province.Km2 = names[at], names[at], province.Km2+area.Km2
		province.Shape, c.provinceOf = append(province.Shape, area.Shape...), append(c.provinceOf, int32(at))
	}
	return c, nil
}

// Provinces returns a layer of values by province. Provinces that are left out have no value.
func (c *Canvas) Provinces(values map[string]float64) (*Layer, error) {
	if c.provinces == nil {
		return nil, errors.New("no area has a province: set boundaries.province")
	}
	return (&Layer{canvas: c, byProvince: true}).fill(values, "province", "names")
}

// places are the areas or provinces that the layer has a value for.
func (l *Layer) places() []ingest.Area {
	if l.byProvince {
		return l.canvas.provinces
	}
	return l.canvas.areas
}

func (l *Layer) valueOfArea(area int32) float64 {
	if !l.byProvince {
		return l.values[area]
	}
	if province := l.canvas.provinceOf[area]; province != noProvince {
		return l.values[province]
	}
	return math.NaN()
}

func (m *Map) placesFile(name string) *geofile.Areas {
	file := &geofile.Areas{List: m.places(), Values: m.values, Classes: m.classesOf(m.values), Name: name}
	if !m.byProvince {
		file.Provinces = m.canvas.provinceNames
		return file
	}
	file.List, file.AreProvinces = slices.Clone(file.List), true
	for i, province := range file.List {
		file.List[i].Shape = geofile.Dissolve(province.Shape)
	}
	return file
}

// provinceBorder traces the parts of a polygon's outline that have another province, or the sea, on one side.
// It looks at the pixels, since neighbours in a boundary file need not share their corners.
func (c *Canvas) provinceBorder(polygon orb.Polygon, corner vg.Point) (path vg.Path) {
	b := c.base
	provinceAt := func(x, y float64) int32 {
		if pixel, found := b.pixels.Cell(x, y); found && b.areaAt[pixel] != sea {
			return c.provinceOf[b.areaAt[pixel]]
		}
		return sea
	}
	const stepPixels, asidePixels = 1.5, 1.2
	for _, ring := range polygon {
		last, drawing := 0, false
		for i := 1; i < len(ring); i++ {
			from, to := ring[last], ring[i]
			km := planar.Distance(from, to)
			if km == 0 || km < stepPixels*b.pixels.CellKm && i < len(ring)-1 {
				continue
			}
			x, y, scale := (from[0]+to[0])/2, (from[1]+to[1])/2, asidePixels*b.pixels.CellKm/km
			dx, dy := (to[1]-from[1])*scale, (from[0]-to[0])*scale
			divides := provinceAt(x+dx, y+dy) != provinceAt(x-dx, y-dy)
			if divides && !drawing {
				path.Move(b.onPage(corner, from))
			}
			if divides {
				path.Line(b.onPage(corner, to))
			}
			last, drawing = i, divides
		}
	}
	return path
}
