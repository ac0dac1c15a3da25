package register

import (
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"
	orbgeo "github.com/paulmach/orb/geo"

	"github.com/hato-epi/hato/internal/geo"
	"github.com/hato-epi/hato/internal/problem"
)

// A made-up landscape may be laid out from 0, 0. It then has other farms this near.
const (
	nearOriginDegrees = 1
	nearOriginMetres  = 100_000
)

// settlePlaces refuses numbers that only pass for places, and converts the rest to WGS84.
func (r *registerReader) settlePlaces() error {
	_, converted := r.rows.(*registerFeatures)
	switch {
	case r.isHerdFile:
	case converted || r.spec.CRS == "" || !r.isInMetres():
		r.checkOrigin(r.problems)
	case !slices.ContainsFunc(r.LonLat, func(p orb.Point) bool { return !geo.IsLonLat(p) && !math.IsNaN(p[0]+p[1]) }):
		return &problem.Problem{File: r.spec.Path, Message: fmt.Sprintf(
			"the coordinates look like degrees, but crs = %q is in metres or feet; remove the key crs", r.spec.CRS)}
	case !slices.ContainsFunc(r.LonLat, func(p orb.Point) bool { return !geo.IsLonLat(p) && isNear(p, nearOriginMetres) }):
		for i, p := range r.LonLat {
			if geo.IsLonLat(p) {
				r.problems.at(i, &problem.Problem{File: r.spec.Path, Row: r.Row(i), Message: fmt.Sprintf(
					"%g, %g looks like degrees or a missing place, but the other rows follow crs = %q", p[0], p[1], r.spec.CRS)})
				r.LonLat[i] = nowhere
			}
		}
	}
	return r.toWGS84()
}

func isNear(p orb.Point, reach float64) bool {
	return math.Abs(p[0]) <= reach && math.Abs(p[1]) <= reach
}

// isInMetres measures one unit of the crs on the ground, at the first place that could be in degrees.
func (r *registerReader) isInMetres() bool {
	const mostMetres = 100
	i := slices.IndexFunc(r.LonLat, geo.IsLonLat)
	if i < 0 {
		return false
	}
	ends := []orb.Point{r.LonLat[i], {r.LonLat[i][0], r.LonLat[i][1] - math.Copysign(1, r.LonLat[i][1])}}
	return geo.ToWGS84(r.spec.CRS, ends) == nil && orbgeo.DistanceHaversine(ends[0], ends[1]) < mostMetres
}

// checkOrigin refuses 0, 0, which databases write for a place that is not known, unless other farms lie around it.
func (r *Register) checkOrigin(problems *faults) {
	var origin orb.Point
	if slices.ContainsFunc(r.LonLat, func(p orb.Point) bool { return p != origin && isNear(p, nearOriginDegrees) }) {
		return
	}
	for i, p := range r.LonLat {
		if p == origin {
			problems.at(i, &problem.Problem{File: problems.file, Row: r.Row(i), Value: r.IDs[i],
				Message: "the coordinates are 0, 0, which stands for a place that is not known"})
		}
	}
}
