package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/simplify"

	"github.com/hato-epi/hato/internal/geo"
	"github.com/hato-epi/hato/internal/page"
)

// An atlas is all that the scripts draw. Its plane is the maps', in km, with y running south as on a screen.
type atlas struct {
	plane *geo.Projection
	bound orb.Bound

	Box       [4]float64    `json:"box"`
	Areas     []outline     `json:"areas"`
	Scenarios []scenarioMap `json:"scenarios"`
	// Layers are those of the whole project.
	Layers []layer `json:"layers"`
}

type outline struct {
	Name           string `json:"name"`
	Farms          string `json:"farms"`
	Path           string `json:"path"`
	code, province string
}

type scenarioMap struct {
	Layers  []layer  `json:"layers"`
	Replays []replay `json:"replays"`
}

// A layer is an image of classes, or a class for each area.
type layer struct {
	Name   string     `json:"name"`
	Title  string     `json:"title"`
	Unit   string     `json:"unit"`
	Legend []swatch   `json:"legend"`
	Image  string     `json:"image,omitempty"`
	Box    [4]float64 `json:"box"`
	Fills  []int      `json:"fills,omitempty"` // from 1; 0 for none
	// Values are each area's figure, for its tooltip.
	Values []string `json:"values,omitempty"`
	// Note says how far the layer can be trusted.
	Note string `json:"note"`
}

type swatch struct {
	Colour string `json:"colour"`
	Label  string `json:"label"`
}

func boxOf(b orb.Bound) [4]float64 {
	return [4]float64{b.Min[0], -b.Max[1], b.Max[0] - b.Min[0], b.Max[1] - b.Min[1]}
}

func (a *atlas) include(b orb.Bound) {
	if !a.bound.IsZero() {
		b = b.Union(a.bound)
	}
	a.bound, a.Box = b, boxOf(b)
}

func writeMap(b *builder) {
	b.Heading("Maps", "Mapas")
	plane, err := geo.ParseProjection(b.Projection)
	if b.Fail(err); err != nil {
		return
	}
	b.atlas = &atlas{plane: plane, Scenarios: make([]scenarioMap, len(b.scenarios))}
	if b.Areas != nil {
		b.drawAreas()
	}
	b.drawGrids()
	if b.Areas != nil {
		for i, s := range b.scenarios {
			shown := &b.atlas.Scenarios[i]
			shown.Layers = slices.Insert(shown.Layers, min(1, len(shown.Layers)), b.shadePlaces(s)...)
		}
	}
	b.Put(page.Block{Widget: "map"})
	b.forEachScenario(func(s *scenario) {
		b.Paragraph("From %d outbreaks, %d of them cut short. Grey land has none of what the layer shows, or too few farms to give a risk for each.",
			"Según %d brotes, %d de ellos interrumpidos. En gris, la capa vale cero o hay muy pocos predios para dar un riesgo por predio.", len(s.outbreaks), s.cutShort)
	})
}

// maxOutlinePoints keeps the page small and quick to pan.
const maxOutlinePoints = 150_000

func (b *builder) drawAreas() {
	farms := map[string]float64{}
	var code string
	var count float64
	b.Each(`SELECT area, count(*) FROM farms WHERE area IS NOT NULL AND animals > 0 GROUP BY area`, nil, []any{&code, &count}, func() { farms[code] = count })
	var shapes [][]orb.Ring
	for i, area := range b.Areas.List {
		rings := slices.Concat(area.Shape.Clone()...)
		for _, ring := range rings {
			b.Fail(b.atlas.plane.ToKm(ring))
			b.atlas.include(ring.Bound())
		}
		if len(rings) > 0 {
			shapes = append(shapes, rings)
			b.atlas.Areas = append(b.atlas.Areas, outline{
				Name: cmp.Or(b.Areas.Label(i), area.Code), Farms: b.Number(farms[area.Code]),
				code: area.Code, province: b.Areas.Province(i),
			})
		}
	}
	extentKm := max(b.atlas.Box[2], b.atlas.Box[3], 0.01)
	for toleranceKm := extentKm / 10_000; thin(shapes, toleranceKm) > maxOutlinePoints && toleranceKm < extentKm/200; {
		toleranceKm *= 2
	}
	decimals := max(0, 5-int(math.Log10(extentKm)+0.5))
	for i, rings := range shapes {
		var path []byte
		for _, ring := range rings {
			path = append(path, 'M')
			for _, point := range ring[:max(len(ring)-1, 0)] {
				path = fmt.Appendf(path, "%.*f,%.*f ", decimals, point[0], decimals, -point[1])
			}
			path = append(path, 'Z')
		}
		b.atlas.Areas[i].Path = string(path)
	}
}

// thin drops the points that matter less than a tolerance, but never a whole ring. It returns how many are left.
func thin(shapes [][]orb.Ring, toleranceKm float64) (points int) {
	for _, rings := range shapes {
		for i, ring := range rings {
			if thinned := simplify.DouglasPeucker(toleranceKm).Ring(ring.Clone()); len(thinned) >= 4 {
				rings[i] = thinned
			}
			points += len(rings[i])
		}
	}
	return points
}
