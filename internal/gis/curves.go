package gis

import (
	"math"

	"github.com/paulmach/orb"
)

// curve reads a line, a run of arcs or a chain of both, as points.
func (c *cursor) curve(kind, dimensions int) (line []orb.Point) {
	switch kind {
	case wkbLine:
		return c.points(c.count(16), dimensions)
	case wkbArcs:
		points := c.points(c.count(16), dimensions)
		line = append(line, points[:min(1, len(points))]...)
		for i := 2; i < len(points); i += 2 {
			line = appendArc(line, points[i-2], points[i-1], points[i])
		}
	case wkbCompoundCurve:
		for n := c.count(9); n > 0 && !c.short; n-- {
			if kind, dimensions = c.wkbHeader(); kind == wkbCompoundCurve {
				c.short = true
				break
			}
			line = append(line[:max(0, len(line)-1)], c.curve(kind, dimensions)...)
		}
	default:
		c.short = true
	}
	return line
}

// appendArc adds the arc of a circle from a, which is left out, through b to c.
func appendArc(line []orb.Point, a, b, c orb.Point) []orb.Point {
	const stepRadians = 4 * math.Pi / 180
	bx, by, cx, cy := b[0]-a[0], b[1]-a[1], c[0]-a[0], c[1]-a[1]
	x, y, sweep := bx/2, by/2, 2*math.Pi // the centre, from a; as for a whole circle
	if a != c {
		cross, bb, cc := bx*cy-by*cx, bx*bx+by*by, cx*cx+cy*cy
		if isCurved := math.Abs(cross) > 1e-9*math.Sqrt(bb*cc); !isCurved {
			return append(line, b, c)
		}
		x, y = (cy*bb-by*cc)/(2*cross), (bx*cc-cx*bb)/(2*cross)
		if sweep = math.Atan2(cy-y, cx-x) - math.Atan2(-y, -x); sweep*cross < 0 {
			sweep += math.Copysign(2*math.Pi, cross)
		}
	}
	steps := math.Ceil(math.Abs(sweep) / stepRadians)
	for i := 1.0; i < steps; i++ {
		sin, cos := math.Sincos(sweep * i / steps)
		line = append(line, orb.Point{a[0] + x - x*cos + y*sin, a[1] + y - x*sin - y*cos})
	}
	return append(line, c)
}
