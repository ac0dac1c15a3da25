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
// An edge longer than 180° is taken to go the short way round. It may change its argument.
func SplitAtMeridian(shape orb.MultiPolygon) orb.MultiPolygon {
	var split orb.MultiPolygon
	for _, polygon := range shape {
		for _, ring := range polygon {
			previous := polygon[0][0][0]
			for i := range ring {
				if gap := previous - ring[i][0]; math.Abs(gap) > 180 {
					ring[i][0] += 360 * math.Round(gap/360)
				}
				previous = ring[i][0]
			}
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
