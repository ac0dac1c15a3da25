package zones

import "math"

// none stands for no part and no arc.
const none = -1

// A vector is a place or an offset, in km.
type vector struct{ x, y float64 }

func (v vector) plus(w vector) vector   { return vector{v.x + w.x, v.y + w.y} }
func (v vector) minus(w vector) vector  { return vector{v.x - w.x, v.y - w.y} }
func (v vector) times(k float64) vector { return vector{v.x * k, v.y * k} }
func (v vector) dot(w vector) float64   { return v.x*w.x + v.y*w.y }
func (v vector) cross(w vector) float64 { return v.x*w.y - v.y*w.x }
func (v vector) squared() float64       { return v.dot(v) }

// bearing rises from 0 to 4 as v turns anticlockwise from the x axis. It sorts like the angle, and is cheaper.
func (v vector) bearing() float64 {
	share := v.x / (math.Abs(v.x) + math.Abs(v.y))
	if v.y < 0 {
		return 3 + share
	}
	return 1 - share
}

// An arc is a stretch of a circle that lies on the zone's boundary. It runs anticlockwise, with the zone on its left.
type arc struct {
	centre   vector
	from, to vector // offsets from the centre, which keep their precision far from the origin
	next     int32  // along the boundary
	sibling  int32  // in the same cell of the grid
	part     int32
	whole    bool // the full circle
	buried   bool // no longer on the boundary
	// Whether the circle being added covers each end.
	fromCovered, toCovered bool
}

// spans reports whether the arc passes a direction from its centre.
func (a *arc) spans(direction vector) bool {
	from, to, at := a.from.bearing(), a.to.bearing(), direction.bearing()
	if from <= to {
		return from <= at && at <= to
	}
	return from <= at || at <= to
}

// radians returns the angle that the arc sweeps.
func (a *arc) radians() float64 {
	if a.whole {
		return 2 * math.Pi
	}
	const rounding = 1e-12
	angle := math.Atan2(a.from.cross(a.to), a.from.dot(a.to))
	if angle < -rounding {
		angle += 2 * math.Pi
	}
	return angle
}

// areaKm2 is the arc's term in Green's theorem. Around a part the terms add up to its area, and around a hole to
// minus its area.
func (a *arc) areaKm2(origin vector, radius float64) float64 {
	return (a.centre.minus(origin).cross(a.to.minus(a.from)) + radius*radius*a.radians()) / 2
}
