package geo

import (
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// longestEdgeDegrees is short enough that an edge stays straight when projected.
const longestEdgeDegrees = 0.05

// AreaKm2 returns the ground covered by a shape whose edges are straight in longitude and latitude.
func (p *Projection) AreaKm2(shape orb.MultiPolygon) (float64, error) {
	total := 0.0
	for _, polygon := range shape {
		projected := make(orb.Polygon, len(polygon))
		for i, ring := range polygon {
			projected[i] = withShortEdges(ring)
			if err := p.ToKm(projected[i]); err != nil {
				return 0, err
			}
		}
		total += planar.Area(projected)
	}
	return total, nil
}

func withShortEdges(ring orb.Ring) orb.Ring {
	short := make(orb.Ring, 0, len(ring)+1)
	for i, a := range ring {
		b := ring[(i+1)%len(ring)]
		steps := max(1, math.Ceil(planar.Distance(a, b)/longestEdgeDegrees))
		for step := range int(steps) {
			along := float64(step) / steps
			short = append(short, orb.Point{a[0] + along*(b[0]-a[0]), a[1] + along*(b[1]-a[1])})
		}
	}
	if len(short) > 0 {
		short = append(short, short[0])
	}
	return short
}
