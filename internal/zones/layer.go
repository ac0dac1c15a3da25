// Package zones grows a zone as a union of equal circles, one around each focus. Circles that overlap or touch
// form one part, and whatever a part encloses is absorbed into it (NAADSM's "no donuts" rule).
package zones

import "github.com/hato-epi/hato/internal/spatial"

// A Layer tracks which farms lie in one zone, and in which of its parts. It serves one goroutine.
type Layer struct {
	union  union
	claims []*spatial.Claims // one for each tree
	// joined is the part that each farm entered, which may since have merged into another.
	joined  []int32
	entered []int32
}

// NewLayer returns an empty zone over trees that share no id, and whose ids are below farms.
func NewLayer(farms int, radiusKm float64, trees ...*spatial.Tree) *Layer {
	l := &Layer{union: newUnion(radiusKm), joined: make([]int32, farms)}
	for _, tree := range trees {
		l.claims = append(l.claims, spatial.NewClaims(tree))
	}
	for farm := range l.joined {
		l.joined[farm] = none
	}
	return l
}

// Reset empties the zone.
func (l *Layer) Reset() {
	for _, claims := range l.claims {
		for _, farm := range claims.IDs() {
			l.joined[farm] = none
		}
		claims.Clear()
	}
	l.union.reset()
}

// Add puts a circle around a focus and returns the farms that enter the zone, be it in the circle, on its edge or
// in a hole that it closes. They are valid until the next call.
func (l *Layer) Add(xKm, yKm float64) (entered []int32) {
	part, grew := l.union.add(vector{xKm, yKm})
	if !grew {
		return nil
	}
	l.entered = l.entered[:0]
	for _, claims := range l.claims {
		before := len(claims.IDs())
		claims.Circle(xKm, yKm, l.union.radius)
		for i := range l.union.holes {
			h := &l.union.holes[i]
			claims.Shape(h.box, h.contains)
		}
		l.entered = append(l.entered, claims.IDs()[before:]...)
	}
	for _, farm := range l.entered {
		l.joined[farm] = part
	}
	return l.entered
}

// Part returns a number that the farms of one connected part share, or -1 outside the zone. Add may renumber parts.
func (l *Layer) Part(farm int32) int32 {
	if l.joined[farm] == none {
		return none
	}
	return l.union.parts.Find(l.joined[farm])
}
