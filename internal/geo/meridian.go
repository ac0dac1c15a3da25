package geo

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"
	"github.com/paulmach/orb/planar"
)

// WrapLongitude brings a longitude into −180..180.
func WrapLongitude(lon float64) float64 { return math.Remainder(lon, 360) }

// Extent bounds points the short way round the globe: across the 180th meridian, its right side is beyond 180°.
func Extent(points []orb.Point) orb.Bound {
	bound := orb.MultiPoint(points).Bound()
	if bound.Right()-bound.Left() <= 180 {
		return bound
	}
	shifted := slices.Clone(points)
	for i := range shifted {
		if shifted[i][0] < 0 {
			shifted[i][0] += 360
		}
	}
	if across := orb.MultiPoint(shifted).Bound(); across.Right()-across.Left() <= 180 {
		return across
	}
	return bound
}

// SplitAtMeridian cuts polygons that cross the 180th meridian, so that all longitudes are in −180..180.
// An edge longer than 180° goes the short way round where that makes sense, and is straight otherwise: see unwrap.
// It may change its argument.
func SplitAtMeridian(shape orb.MultiPolygon) orb.MultiPolygon { return splitAtMeridian(shape, false) }

// SplitWithStraightBoxes is SplitAtMeridian, except that the edges of a rectangle never go the short way round.
func SplitWithStraightBoxes(shape orb.MultiPolygon) orb.MultiPolygon {
	return splitAtMeridian(shape, true)
}

func splitAtMeridian(shape orb.MultiPolygon, straightBoxes bool) orb.MultiPolygon {
	const boxPoints = 5
	var split orb.MultiPolygon
	for _, polygon := range shape {
		if len(polygon) == 0 {
			continue
		}
		whole := polygon.Bound()
		isWide := whole.Right()-whole.Left() > 180
		if isWide && (!straightBoxes || len(polygon[0]) > boxPoints) {
			polygon = unwrap(polygon)
		} else if !isWide {
			alignHoles(polygon)
		}
		if bound := polygon.Bound(); bound.Left() >= -180 && bound.Right() <= 180 {
			split = append(split, polygon)
			continue
		}
		for _, turn := range []float64{-360, 0, 360} {
			part := clip.Polygon(orb.Bound{Min: orb.Point{turn - 180, -90}, Max: orb.Point{turn + 180, 90}}, polygon.Clone())
			for _, ring := range part {
				for i := range ring {
					ring[i][0] -= turn
				}
			}
			if planar.Area(part) > 0 {
				split = append(split, part)
			}
		}
	}
	return split
}

// unwrap makes longitudes continuous across the 180th meridian. It returns the polygon as it is if the short way round
// gives an edge too long for a border, an open or flat ring, or a hole outside: masks of the whole sea are drawn so.
func unwrap(polygon orb.Polygon) orb.Polygon {
	const longestCrossingDegrees = 90
	short := polygon.Clone()
	for _, ring := range short {
		isClosed := ring[0] == ring[len(ring)-1]
		turns := 0.0
		for i, previous := 1, ring[0][0]; i < len(ring); i++ {
			if gap := previous - ring[i][0]; math.Abs(gap) > 180 {
				if math.Abs(WrapLongitude(gap)) > longestCrossingDegrees {
					return polygon
				}
				turns += math.Round(gap / 360)
			}
			previous = ring[i][0]
			ring[i][0] += 360 * turns
		}
		if isClosed && turns != 0 {
			return polygon
		}
	}
	if bound := short.Bound(); bound.Left() == bound.Right() || !alignHoles(short) {
		return polygon
	}
	return short
}

// alignHoles moves holes by whole turns of the globe to lie within the outer ring, and reports whether all do.
func alignHoles(polygon orb.Polygon) bool {
	bound, allWithin := polygon.Bound(), true
	for _, hole := range polygon[1:] {
		shift := 360 * math.Round((bound.Center()[0]-hole.Bound().Center()[0])/360)
		for i := range hole {
			hole[i][0] += shift
		}
		allWithin = allWithin && bound.Intersects(hole.Bound())
	}
	return allWithin
}
