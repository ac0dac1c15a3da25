package zones

import (
	"math"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"pgregory.net/rapid"

	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/internal/spatial"
)

func treeOf(farms []vector) *spatial.Tree {
	points := make([]spatial.Point, len(farms))
	for i, farm := range farms {
		points[i] = spatial.Point{X: farm.x, Y: farm.y, ID: int32(i)}
	}
	return spatial.NewTree(points)
}

func scatter(s *random.Stream, count int, sideKm float64) []vector {
	places := make([]vector, count)
	for i := range places {
		places[i] = vector{s.Float64(), s.Float64()}.times(sideKm)
	}
	return places
}

// A scene lies within 12 km north and east of its origin.
type scene struct {
	origin      vector
	foci, farms []vector
	radius      float64
}

// drawScene scatters foci, rings some with others, or puts them on lattices where circles touch and meet in points.
func drawScene(t *rapid.T) scene {
	s := random.New(rapid.Uint64().Draw(t, "seed"), "scene")
	sc := scene{foci: scatter(&s, 1+s.IntN(60), 12), farms: scatter(&s, 60, 12), radius: 0.6 + 1.4*s.Float64()}
	layout := s.IntN(5)
	for i, f := range sc.foci {
		switch layout {
		case 1:
			sc.radius = []float64{0.5, math.Sqrt2 / 2, 1, math.Sqrt2, math.Sqrt(5) / 2}[len(sc.foci)%5]
			sc.foci[i] = vector{math.Floor(f.x / 2), math.Floor(f.y / 2)}
		case 2:
			sc.radius = []float64{0.5, 1 / math.Sqrt(3), math.Sqrt(3) / 2, 1}[len(sc.foci)%4]
			row := math.Floor(f.y / 2)
			sc.foci[i] = vector{math.Floor(f.x/2) + row/2, row * math.Sqrt(3) / 2}
		case 3:
			sin, cos := math.Sincos(float64(i) * 2 * math.Pi * 7 / 24)
			sc.foci[i] = vector{6, 6}.plus(vector{cos, sin}.times([]float64{6, 6, 6, 6, 2 * s.Float64()}[i%5]))
		}
	}
	if layout == 1 || layout == 2 {
		for i, f := range sc.farms {
			sc.farms[i] = vector{math.Floor(f.x), math.Floor(f.y)}.times(0.5)
		}
	}
	sc.farms = append(sc.farms, sc.foci...)
	sc.origin = vector{-3001.7, 1999.3}.times(float64(s.IntN(2)))
	for _, places := range [][]vector{sc.foci, sc.farms} {
		for i := range places {
			places[i] = places[i].plus(sc.origin)
		}
	}
	return sc
}

func (sc *scene) brute() *brute { return &brute{radius: sc.radius + 1e-10} }

func TestFarmsAndPartsMatchBruteForceAfterEveryFocus(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sc := drawScene(t)
		layer, outline, want := NewLayer(len(sc.farms), sc.radius, treeOf(sc.farms)), NewOutline(sc.radius), sc.brute()
		for _, farm := range sc.farms {
			layer.Add(farm.x, farm.y)
			outline.Add(farm.x, farm.y)
		}
		layer.Reset()
		outline.Reset()
		timesEntered := make([]int, len(sc.farms))
		for step, focus := range sc.foci {
			want.add(focus)
			outline.Add(focus.x, focus.y)
			for _, farm := range layer.Add(focus.x, focus.y) {
				timesEntered[farm]++
			}
			names, parts := map[int]int32{none: none}, map[int32]int{none: none}
			for farm, place := range sc.farms {
				part, name := want.part(place), layer.Part(int32(farm))
				if _, seen := names[part]; !seen {
					if _, taken := parts[name]; !taken {
						names[part], parts[name] = name, part
					}
				}
				if known, ok := names[part]; !ok || known != name || timesEntered[farm] != min(part+1, 1) {
					t.Fatalf("focus %d: farm %d entered %d times and is in part %d; want that of focus %d", step, farm, timesEntered[farm], name, part)
				}
			}
			if count := len(names) - 1; outline.Parts() != count || len(outline.Polygons()) != count {
				t.Fatalf("focus %d: %d parts and %d polygons, want %d", step, outline.Parts(), len(outline.Polygons()), count)
			}
		}
	})
}

// A raster cannot see gaps narrower than a pixel, so the zone is held between those of smaller and larger circles.
func TestZoneLiesBetweenFloodFills(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const pixelKm = 17.0 / rasterSide
		sc := drawScene(t)
		layer, outline := NewLayer(len(sc.farms), sc.radius, treeOf(sc.farms)), NewOutline(sc.radius)
		for _, focus := range sc.foci {
			layer.Add(focus.x, focus.y)
			outline.Add(focus.x, focus.y)
		}
		corner := sc.origin.minus(vector{2.5, 2.5})
		inner, outer := flood(sc.foci, sc.radius-pixelKm, corner, pixelKm), flood(sc.foci, sc.radius+pixelKm, corner, pixelKm)
		for farm, place := range sc.farms {
			if inside := layer.Part(int32(farm)) != none; inside && !outer.dry(place) || !inside && inner.dry(place) {
				t.Fatalf("farm %d: inside is %v", farm, inside)
			}
		}
		if area := outline.AreaKm2(); area < inner.dryKm2 || area > outer.dryKm2 {
			t.Fatalf("area %g is not between %g and %g", area, inner.dryKm2, outer.dryKm2)
		}
	})
}

func TestMeasuresMatchPolygonsAndSampling(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sc := drawScene(t)
		outline, want := NewOutline(sc.radius), sc.brute()
		for _, focus := range sc.foci {
			outline.Add(focus.x, focus.y)
			want.add(focus)
		}
		polygons := outline.Polygons()
		for _, polygon := range polygons {
			if !polygon[0].Closed() || polygon[0].Orientation() != orb.CCW {
				t.Fatal("a ring is open or clockwise")
			}
		}
		for name, ratio := range map[string]float64{
			"area": planar.Area(polygons) / outline.AreaKm2(), "perimeter": planar.Length(polygons) / outline.PerimeterKm(),
		} {
			if !(math.Abs(ratio-1) < 5e-4) {
				t.Fatalf("the polygons have %g times the %s", ratio, name)
			}
		}
		// Each end of an arc can be out by half a sample.
		const samples = 120
		ends := 0.0
		for _, a := range outline.union.arcs {
			if !a.buried {
				ends += 2
			}
		}
		if got, km := outline.PerimeterKm(), want.perimeterKm(samples); math.Abs(got-km) > ends*math.Pi*sc.radius/samples {
			t.Fatalf("perimeter %g, sampled %g", got, km)
		}
	})
}

func TestClosedForms(t *testing.T) {
	const pi = math.Pi
	square := []vector{{0, 0}, {2, 0}, {0, 2}, {2, 2}}
	for name, c := range map[string]struct {
		radius          float64
		foci            []vector
		parts, holes    int
		area, perimeter float64
	}{
		"empty":        {1, nil, 0, 0, 0, 0},
		"no radius":    {0, []vector{{5, 5}, {5, 5}, {6, 5}}, 2, 0, 0, 0},
		"coincident":   {3, []vector{{5, 5}, {5, 5}, {5, 5 + 1e-14}}, 1, 0, 9 * pi, 6 * pi},
		"apart":        {1, []vector{{0, 0}, {2.000001, 0}}, 2, 0, 2 * pi, 4 * pi},
		"lens":         {1, []vector{{0, 0}, {1, 0}}, 1, 0, 4*pi/3 + math.Sqrt(3)/2, 8 * pi / 3},
		"tangent ring": {1, square, 1, 1, 4 + 3*pi, 6 * pi},
		"concurrent":   {math.Sqrt2, square, 1, 0, 8 + 4*pi, 4 * math.Sqrt2 * pi},
		"two holes":    {1, []vector{{0, 0}, {4, 0}, {0, 2}, {2, 2}, {4, 2}, {2, 0}}, 1, 2, 8 + 4*pi, 8 * pi},
	} {
		o := NewOutline(c.radius)
		for _, focus := range c.foci {
			o.Add(focus.x, focus.y)
		}
		if o.Parts() != c.parts || o.HolesFilled() != c.holes || !(math.Abs(o.AreaKm2()-c.area) < 1e-7) || !(math.Abs(o.PerimeterKm()-c.perimeter) < 1e-3) {
			t.Errorf("%s: %d parts, %d holes, %g km², %g km; want %+v", name, o.Parts(), o.HolesFilled(), o.AreaKm2(), o.PerimeterKm(), c)
		}
	}
}

func TestFarmOnTheEdgeIsInside(t *testing.T) {
	layer := NewLayer(2, 5, treeOf([]vector{{3, 4}, {3, 4.000001}}))
	if got := layer.Add(0, 0); !slices.Equal(got, []int32{0}) {
		t.Errorf("entered: %v, want farm 0 alone", got)
	}
}

func TestLayerWithoutFarms(t *testing.T) {
	if got := NewLayer(0, 5, treeOf(nil)).Add(0, 0); len(got) > 0 {
		t.Errorf("entered: %v", got)
	}
}

func TestLargeZoneDoesNotDependOnTheOrderOfFoci(t *testing.T) {
	s := random.New(1, "large")
	farms, foci := scatter(&s, 20000, 100), scatter(&s, 4000, 100)
	for _, radius := range []float64{0.9, 1, 1.5, 3} {
		forward, backward := NewLayer(len(farms), radius, treeOf(farms)), NewLayer(len(farms), radius, treeOf(farms))
		for i, focus := range foci {
			forward.Add(focus.x, focus.y)
			backward.Add(foci[len(foci)-1-i].x, foci[len(foci)-1-i].y)
		}
		if a, b := forward.union.parts.Count(), backward.union.parts.Count(); a != b {
			t.Errorf("radius %g: %d parts, or %d backwards", radius, a, b)
		}
		for farm := range int32(len(farms)) {
			if (forward.Part(farm) == none) != (backward.Part(farm) == none) {
				t.Fatalf("radius %g: farm %d is inside in one order only", radius, farm)
			}
		}
	}
}
