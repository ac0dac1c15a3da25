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

// visit tests both edges of the ring in one product: apart, they are two branches that no processor can predict.
func (s *RingSearch) visit(i int32) {
	n := &s.tree.nodes[i]
	nearX, farX := span(n.minX-s.x, n.maxX-s.x)
	nearY, farY := span(n.minY-s.y, n.maxY-s.y)
	if (s.outerSq-nearX*nearX-nearY*nearY)*(farX*farX+farY*farY-s.innerSq) < 0 {
		return
	}
	if n.right != 0 {
		s.visit(i + 1)
		s.visit(n.right)
		return
	}
	points := s.tree.points[n.first:n.end]
	for j := range points {
		if squared := points[j].squaredTo(s.x, s.y); (squared-s.innerSq)*(s.outerSq-squared) >= 0 {
			s.consider(points[j].ID, squared)
		}
	}
}

func (s *RingSearch) consider(id int32, squared float64) {
	if !s.Eligible(id) {
		return
	}
	missKm := math.Abs(math.Sqrt(squared) - s.wantedKm)
	if len(s.found) == 0 || missKm+s.TieKm < s.halfWidthKm {
		s.narrow(missKm + s.TieKm)
	}
	s.found = append(s.found, ringMatch{id, missKm})
}

// span returns how near to 0 and how far from it an interval gets, without a branch. It errs on the wide side.
func span(low, high float64) (near, far float64) {
	const roundingKm = 1e-9
	middle, half := math.Abs(low+high)*0.5, (high-low)*0.5+roundingKm
	return (middle - half + math.Abs(middle-half)) * 0.5, middle + half
}

func (n *Node) farthestSquared(x, y float64) float64 {
	dx, dy := greater(x-n.minX, n.maxX-x), greater(y-n.minY, n.maxY-y)
	return dx*dx + dy*dy
}
