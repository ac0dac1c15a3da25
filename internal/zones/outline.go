package zones

import (
	"math"

	"github.com/paulmach/orb"
)

// sidesPerCircle is how finely Polygons draws: its sides stray from the circle by under 0.04% of the radius.
const sidesPerCircle = 128

// An Outline measures and draws one zone. It serves one goroutine.
type Outline struct {
	union       union
	radiusKm    float64
	holesFilled int
}

// NewOutline returns the outline of an empty zone.
func NewOutline(radiusKm float64) *Outline {
	return &Outline{union: newUnion(radiusKm), radiusKm: radiusKm}
}

// Reset empties the zone.
func (o *Outline) Reset() {
	o.union.reset()
	o.holesFilled = 0
}

// Add puts a circle around a focus.
func (o *Outline) Add(xKm, yKm float64) {
	o.union.add(vector{xKm, yKm})
	o.holesFilled += len(o.union.holes)
}

// Parts returns the number of separate areas.
func (o *Outline) Parts() int { return o.union.parts.Count() }

// HolesFilled returns the number of holes absorbed since Reset. It depends on the order of the foci.
func (o *Outline) HolesFilled() int { return o.holesFilled }

// AreaKm2 returns the zone's area, absorbed holes included.
func (o *Outline) AreaKm2() float64 {
	if o.radiusKm == 0 {
		return 0
	}
	arcs, km2 := o.union.arcs, 0.0
	for i := range arcs {
		if !arcs[i].buried {
			km2 += arcs[i].areaKm2(arcs[0].centre, o.union.radius)
		}
	}
	return km2
}

// PerimeterKm returns the length of the boundaries of all parts.
func (o *Outline) PerimeterKm() float64 {
	arcs, radians := o.union.arcs, 0.0
	for i := range arcs {
		if !arcs[i].buried {
			radians += arcs[i].radians()
		}
	}
	return radians * o.radiusKm
}

// Polygons draws each part as one closed, anticlockwise ring, in km.
func (o *Outline) Polygons() orb.MultiPolygon {
	arcs := o.union.arcs
	var polygons orb.MultiPolygon
	drawn := make([]bool, len(arcs))
	for start := range arcs {
		if arcs[start].buried || drawn[start] {
			continue
		}
		var ring orb.Ring
		for i := int32(start); !drawn[i]; i = arcs[i].next {
			drawn[i] = true
			ring = o.appendArc(ring, &arcs[i])
		}
		polygons = append(polygons, orb.Polygon{append(ring, ring[0])})
	}
	return polygons
}

// appendArc leaves out the arc's end, where the next one starts.
func (o *Outline) appendArc(ring orb.Ring, a *arc) orb.Ring {
	start, sweep := math.Atan2(a.from.y, a.from.x), a.radians()
	sides := max(math.Ceil(sweep/(2*math.Pi)*sidesPerCircle), 1)
	for side := range int(sides) {
		sin, cos := math.Sincos(start + sweep*float64(side)/sides)
		ring = append(ring, orb.Point{a.centre.x + o.union.radius*cos, a.centre.y + o.union.radius*sin})
	}
	return ring
}
