package geo

import (
	"math"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"pgregory.net/rapid"

	"github.com/hato-epi/hato/internal/random"
)

func box(west, south, east, north float64) orb.Ring {
	return orb.Bound{Min: orb.Point{west, south}, Max: orb.Point{east, north}}.ToRing()
}

// boxKm2 is the closed form on WGS84 (Snyder 1987, equation 3-12).
func boxKm2(b orb.Bound) float64 {
	const a = 6378.137
	e := math.Sqrt(eccentricitySquared)
	q := func(lat float64) float64 {
		sin := math.Sin(lat * math.Pi / 180)
		return (1 - e*e) * (sin/(1-e*e*sin*sin) + math.Atanh(e*sin)/e)
	}
	return a * a / 2 * (b.Right() - b.Left()) * math.Pi / 180 * (q(b.Top()) - q(b.Bottom()))
}

func TestProjectionKeepsAreasAndReverses(t *testing.T) {
	for want, ring := range map[string]orb.Ring{
		"aea +lat_1=-15.000000 +lat_2=-3.000000": box(-81, -18, -69, 0),
		"cea +lat_ts=4.000000":                   box(30, -6, 40, 6),
		"aea +lat_1=-3.980000":                   box(30, -5.98, 40, 6.02),
		"aea +lat_1=52.000000 +lat_2=52.000000":  box(1, 52, 1, 52),
		"aea +lat_1=-9.000000 +lat_2=-9.000000":  box(1, -9, 4, -9),
		"cea +lat_ts=0.000000":                   box(0, 0, 0, 0),
	} {
		made, err := NewEqualArea(ring.Bound())
		if err != nil || !strings.Contains(made.Definition(), want) {
			t.Fatalf("want %s, got %v, %v", want, made, err)
		}
		p, err := ParseProjection(made.Definition())
		if err != nil {
			t.Fatal(err)
		}
		padded := ring.Bound().Pad(0.5)
		if got, err := p.AreaKm2(orb.MultiPolygon{padded.ToPolygon()}); err != nil || math.Abs(got/boxKm2(padded)-1) > 1e-6 {
			t.Errorf("%s: %v km², want %v (%v)", want, got, boxKm2(padded), err)
		}
		points := []orb.Point{padded.Min}
		if p.ToKm(points) != nil || p.ToLonLat(points) != nil || planar.Distance(points[0], padded.Min) > 1e-7 {
			t.Errorf("%s: %v came back as %v", want, padded.Min, points[0])
		}
		if p.ToKm([]orb.Point{{0, 95}, {0, 0}}) == nil {
			t.Errorf("%s: latitude 95 was projected", want)
		}
	}
}

func TestProjectionRefusals(t *testing.T) {
	if _, err := NewEqualArea(box(0, 0, 5e5, 1).Bound()); err == nil || !strings.Contains(err.Error(), "not a range of longitude") {
		t.Error(err)
	}
	if _, err := ParseProjection("+proj=none"); err == nil || !strings.Contains(err.Error(), `"+proj=none"`) {
		t.Error(err)
	}
}

func TestRegionAndSamplerAgreeWithOrb(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		stream := random.New(rapid.Uint64().Draw(t, "seed"), "shape")
		point := func() orb.Point { return orb.Point{10 * stream.Float64(), 10 * stream.Float64()} }
		// Rings that cross themselves and one another, as the worst boundary files have.
		shape := make(orb.MultiPolygon, 1+stream.IntN(3))
		for i := range shape {
			for _, corners := range []int{3 + stream.IntN(20), 3, 3}[:1+stream.IntN(3)] {
				var ring orb.Ring
				for range corners {
					ring = append(ring, point())
				}
				shape[i] = append(shape[i], append(ring, ring[0]))
			}
		}
		region, sampler := NewRegion(shape), NewSampler(shape)
		for range 100 {
			if p := point(); region.Contains(p) != planar.MultiPolygonContains(shape, p) {
				t.Fatalf("Contains(%v) = %v", p, region.Contains(p))
			}
			if p, ok := sampler.Draw(&stream); ok && !planar.MultiPolygonContains(shape, p) {
				t.Fatalf("drew %v outside", p)
			}
		}
	})
}

func TestSamplerIsUniformOverGround(t *testing.T) {
	mainland, lake, island := box(0, 0, 10, 60), box(2, 10, 8, 30), box(80, 0, 81, 10)
	// Two triangles make the mainland's northern half, so that slanted edges are tested too.
	shape := orb.MultiPolygon{
		{box(0, 0, 10, 40), lake}, {island},
		{{{0, 40}, {10, 40}, {10, 60}, {0, 40}}}, {{{0, 40}, {10, 60}, {0, 60}, {0, 40}}},
	}
	total := boxKm2(mainland.Bound()) - boxKm2(lake.Bound()) + boxKm2(island.Bound())
	const draws = 100000
	sampler, stream := NewSampler(shape), random.New(1, "test")
	for _, window := range []orb.Ring{island, box(0, 0, 10, 10), box(0, 50, 5, 60), box(0, 40, 3, 45), box(8, 10, 10, 30)} {
		hits, bound := 0.0, window.Bound()
		for range draws {
			if p, _ := sampler.Draw(&stream); bound.Contains(p) {
				hits++
			}
		}
		if want := draws * boxKm2(bound) / total; math.Abs(hits-want) > 4*math.Sqrt(want) {
			t.Errorf("%v: %v points, want about %.0f", bound, hits, want)
		}
	}
}

func TestShapesWithLittleOrNoGround(t *testing.T) {
	stream := random.New(1, "test")
	if _, ok := NewSampler(orb.MultiPolygon{{{{0, 0}, {9, 9}, {9, 9.0000001}, {0, 0}}}}).Draw(&stream); !ok {
		t.Error("a sliver gave no point")
	}
	for _, shape := range []orb.MultiPolygon{nil, {{}}, {{box(0, 1, 5, 1)}}} {
		if p, ok := NewSampler(shape).Draw(&stream); ok || NewRegion(shape).Contains(orb.Point{1, 1}) {
			t.Errorf("%v holds %v", shape, p)
		}
	}
}

func TestManyPointsProjectAsEachDoesAlone(t *testing.T) {
	p, err := NewEqualArea(box(-81, -18, -69, 0).Bound())
	if err != nil {
		t.Fatal(err)
	}
	stream, points := random.New(1, "points"), make(orb.MultiPoint, 40_001)
	for i := range points {
		points[i] = orb.Point{-81 + 12*stream.Float64(), -18 * stream.Float64()}
	}
	together := points.Clone()
	if err := p.ToKm(together); err != nil {
		t.Fatal(err)
	}
	for i, point := range points {
		if alone := []orb.Point{point}; p.ToKm(alone) != nil || alone[0] != together[i] {
			t.Fatalf("point %d is %v alone and %v among others", i, alone[0], together[i])
		}
	}
	if points[30_000][1] = 95; p.ToKm(points) == nil {
		t.Error("latitude 95 was projected")
	}
}
