package maps

import (
	"slices"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/internal/geo"
)

// SumByArea adds up the weights of the points inside each area, in the order of the areas,
// and counts the points that lie in none.
func (c *Canvas) SumByArea(cloud *Cloud) (totals []float64, outside int) {
	// Each polygon is listed in the strips, from west to east, that it reaches.
	const strips = 256
	stripAt := func(x float64) int { return min(max(int((x-c.bound.Min[0])/c.widthKm()*strips), 0), strips-1) }
	var near [strips][]int
	bounds, regions := make([]orb.Bound, len(c.land)), make([]*geo.Region, len(c.land))
	for i, polygon := range c.land {
		bounds[i], regions[i] = polygon.Bound(), geo.NewRegion(orb.MultiPolygon{polygon})
		for strip := stripAt(bounds[i].Min[0]); strip <= stripAt(bounds[i].Max[0]); strip++ {
			near[strip] = append(near[strip], i)
		}
	}
	totals = make([]float64, len(c.areas))
	for _, p := range cloud.points {
		place, candidates := orb.Point{p.X, p.Y}, near[stripAt(p.X)]
		at := slices.IndexFunc(candidates, func(i int) bool {
			return bounds[i].Contains(place) && regions[i].Contains(place)
		})
		if at < 0 || len(totals) == 0 {
			outside++
		} else {
			totals[c.owners[candidates[at]]] += p.Weight
		}
	}
	return totals, outside
}
