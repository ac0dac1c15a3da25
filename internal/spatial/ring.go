package spatial

import "math"

// A RingSearch finds the points whose distance from a place is closest to a wanted one. It looks only into the
// boxes that a narrowing ring crosses, and holds scratch space for one goroutine.
type RingSearch struct {
	// Eligible says which points may be found.
	Eligible func(id int32) bool
	// TieKm is the difference below which two points match equally well.
	TieKm float64

	tree             *Tree
	x, y, wantedKm   float64
	halfWidthKm      float64
	innerSq, outerSq float64
	found            []ringMatch
	ids              []int32
}

type ringMatch struct {
	id     int32
	missKm float64
}

// Closest returns the best matches, or none when no point is eligible. They are valid until the next call.
func (s *RingSearch) Closest(tree *Tree, x, y, wantedKm float64) []int32 {
	s.tree, s.x, s.y, s.wantedKm, s.found, s.ids = tree, x, y, wantedKm, s.found[:0], s.ids[:0]
	if len(tree.nodes) == 0 {
		return nil
	}
	farthestKm := math.Sqrt(tree.nodes[0].farthestSquared(x, y))
	s.wantedKm = min(max(wantedKm, 0), farthestKm)
	for widthKm := 0.25; ; widthKm *= 8 {
		s.narrow(widthKm)
		if s.visit(0); len(s.found) > 0 {
			if s.halfWidthKm > widthKm { // ties may lie just outside the ring that was searched
				s.found = s.found[:0]
				s.visit(0)
			}
			break
		}
		if widthKm > farthestKm {
			return nil
		}
	}
	for _, match := range s.found {
		if match.missKm <= s.halfWidthKm {
			s.ids = append(s.ids, match.id)
		}
	}
	return s.ids
}

func (s *RingSearch) narrow(halfWidthKm float64) {
	inner, outer := greater(s.wantedKm-halfWidthKm, 0), s.wantedKm+halfWidthKm
	s.halfWidthKm, s.innerSq, s.outerSq = halfWidthKm, inner*inner, outer*outer
}

func (s *RingSearch) visit(i int32) {
	n := &s.tree.nodes[i]
	if n.nearestSquared(s.x, s.y) > s.outerSq || n.farthestSquared(s.x, s.y) < s.innerSq {
		return
	}
	if n.right != 0 {
		s.visit(i + 1)
		s.visit(n.right)
		return
	}
	for j := n.first; j < n.end; j++ {
		p := &s.tree.points[j]
		if squared := p.squaredTo(s.x, s.y); squared >= s.innerSq && squared <= s.outerSq && s.Eligible(p.ID) {
			missKm := math.Abs(math.Sqrt(squared) - s.wantedKm)
			if len(s.found) == 0 || missKm+s.TieKm < s.halfWidthKm {
				s.narrow(missKm + s.TieKm)
			}
			s.found = append(s.found, ringMatch{p.ID, missKm})
		}
	}
}

func (n *node) farthestSquared(x, y float64) float64 {
	dx, dy := greater(x-n.minX, n.maxX-x), greater(y-n.minY, n.maxY-y)
	return dx*dx + dy*dy
}
