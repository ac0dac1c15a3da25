package geo

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/internal/random"
)

const (
	eccentricitySquared = 0.00669437999014 // of WGS84
	mostTries           = 10000
)

// A trapezoid is the part of a polygon between two latitudes and two edges.
type trapezoid struct {
	south, north           float64
	southWest, northWest   float64
	southWidth, northWidth float64
}

// A Sampler draws points uniformly over the ground of a shape in longitude and latitude.
// It cuts the shape into trapezoids, so slivers and far islands cost no more than squares.
type Sampler struct {
	region     *Region
	trapezoids []trapezoid
	cumulative []float64 // square degrees, up to and including each trapezoid
	mostGround float64
}

// NewSampler prepares a shape for sampling.
func NewSampler(shape orb.MultiPolygon) *Sampler {
	s := &Sampler{region: NewRegion(shape)}
	for _, polygon := range shape {
		s.cut(polygon)
	}
	nearestEquator := max(s.region.bound.Bottom(), min(0, s.region.bound.Top()))
	s.mostGround = groundPerSquareDegree(nearestEquator)
	return s
}

// cut sweeps from south to north; between two successive vertices, alternate gaps between edges are inside.
func (s *Sampler) cut(polygon orb.Polygon) {
	var waiting, active []edge
	for i, ring := range polygon {
		waiting = appendEdges(waiting, ring, i)
	}
	levels := make([]float64, 0, 2*len(waiting))
	for _, e := range waiting {
		levels = append(levels, e.low[1], e.high[1])
	}
	slices.Sort(levels)
	levels = slices.Compact(levels)
	slices.SortStableFunc(waiting, func(a, b edge) int { return cmp.Compare(a.low[1], b.low[1]) })
	for i := 1; i < len(levels); i++ {
		south, north := levels[i-1], levels[i]
		active = slices.DeleteFunc(active, func(e edge) bool { return e.high[1] <= south })
		for len(waiting) > 0 && waiting[0].low[1] <= south {
			active, waiting = append(active, waiting[0]), waiting[1:]
		}
		middle := (south + north) / 2
		slices.SortStableFunc(active, func(a, b edge) int { return cmp.Compare(a.xAt(middle), b.xAt(middle)) })
		for j := 1; j < len(active); j += 2 {
			s.add(south, north, active[j-1], active[j])
		}
	}
}

func (s *Sampler) add(south, north float64, west, east edge) {
	t := trapezoid{south: south, north: north, southWest: west.xAt(south), northWest: west.xAt(north)}
	t.southWidth, t.northWidth = max(0, east.xAt(south)-t.southWest), max(0, east.xAt(north)-t.northWest)
	if area := (north - south) * (t.southWidth + t.northWidth) / 2; area > 0 {
		s.trapezoids, s.cumulative = append(s.trapezoids, t), append(s.cumulative, s.total()+area)
	}
}

func (s *Sampler) total() float64 {
	if len(s.cumulative) == 0 {
		return 0
	}
	return s.cumulative[len(s.cumulative)-1]
}

// Draw returns a point inside the shape, or false when the shape encloses no ground.
func (s *Sampler) Draw(stream *random.Stream) (orb.Point, bool) {
	if len(s.trapezoids) == 0 {
		return orb.Point{}, false
	}
	for range mostTries {
		p := s.trapezoids[sort.SearchFloat64s(s.cumulative, stream.Float64()*s.total())].draw(stream)
		// Degrees shrink towards the poles; and where a ring crosses itself, trapezoids can stray outside.
		if stream.Float64()*s.mostGround < groundPerSquareDegree(p.Lat()) && s.region.Contains(p) {
			return p, true
		}
	}
	return orb.Point{}, false
}

// draw picks one of the trapezoid's two triangles by area; height in a triangle is the root of a uniform number.
func (t trapezoid) draw(stream *random.Stream) orb.Point {
	up := math.Sqrt(stream.Float64())
	if stream.Float64()*(t.southWidth+t.northWidth) < t.southWidth {
		up = 1 - up
	}
	west := t.southWest + up*(t.northWest-t.southWest)
	width := t.southWidth + up*(t.northWidth-t.southWidth)
	return orb.Point{west + stream.Float64()*width, t.south + up*(t.north-t.south)}
}

// groundPerSquareDegree is the ellipsoid's area element, cos φ / (1 − e² sin² φ)², up to a constant.
func groundPerSquareDegree(lat float64) float64 {
	cos := math.Cos(lat * math.Pi / 180)
	w := 1 - eccentricitySquared*(1-cos*cos)
	return cos / (w * w)
}
