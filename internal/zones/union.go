package zones

import (
	"cmp"
	"math"
	"slices"

	"github.com/hato-epi/hato/internal/spatial"
	"github.com/hato-epi/hato/internal/unionfind"
)

const (
	// slack widens every circle, both as a share of its radius and in km. Circles that touch, or meet in one point,
	// then overlap by more than rounding can undo, as does a farm on the edge.
	slack = 1e-10
	// sameFocus is the share of the radius within which two foci draw one circle.
	sameFocus = 1e-8
)

// A union is the zone's geometry. It keeps only the boundary: one cycle of arcs around each part.
type union struct {
	radius float64
	arcs   []arc
	parts  unionfind.Sets
	// arcGrid heads a list of the arcs whose centres lie in each cell.
	arcGrid grid
	// landmarks holds the part of each cell whose middle is in the zone. Every circle contains the middle of its
	// focus's cell, which tells whether a circle that crosses no boundary is inside the zone or outside.
	landmarks grid
	// holes are those that the latest circle closed.
	holes []hole

	near      []int32
	crossings []crossing
	walks     []walk
	corners   []vector
}

// A crossing is where the boundary enters or leaves the circle being added.
type crossing struct {
	at      vector // from the new centre
	bearing float64
	arc     int32 // the arc that ends here on entering, or starts here on leaving
	leaves  bool
	linked  bool
}

func newUnion(radiusKm float64) union {
	radius := radiusKm*(1+slack) + slack
	return union{radius: radius, arcGrid: newGrid(4 * radius), landmarks: newGrid(1.4 * radius)}
}

func (u *union) reset() {
	u.arcs, u.holes = u.arcs[:0], u.holes[:0]
	u.parts.Reset()
	u.arcGrid.reset()
	u.landmarks.reset()
}

// add unites a circle with the zone. It returns the circle's part, and whether the zone may have grown.
func (u *union) add(focus vector) (part int32, grew bool) {
	u.holes, u.corners = u.holes[:0], u.corners[:0]
	if twin := u.findOverlapping(focus); twin != nil {
		return twin.part, twin.centre != focus
	}
	u.cutBoundary(focus)
	if len(u.crossings) > 0 {
		part = u.join(focus)
	} else if inside := u.landmarks.find(u.landmarks.cellAt(focus)); inside != nil {
		return *inside, false
	} else {
		part = u.parts.Add()
		east := vector{u.radius, 0}
		u.insert(arc{centre: focus, from: east, to: east, next: int32(len(u.arcs)), part: part, whole: true})
	}
	u.markLandmarks(boxAround(focus, u.radius), part, func(x, y float64) bool {
		return vector{x, y}.minus(focus).squared() <= u.radius*u.radius
	})
	return part, true
}

func (u *union) insert(a arc) int32 {
	i := int32(len(u.arcs))
	a.sibling = u.arcGrid.swap(u.arcGrid.cellAt(a.centre), i)
	u.arcs = append(u.arcs, a)
	return i
}

func (u *union) markLandmarks(box spatial.Box, part int32, contains func(x, y float64) bool) {
	low, high := u.landmarks.middlesIn(box)
	for x := low.x; x <= high.x; x++ {
		for y := low.y; y <= high.y; y++ {
			if middle := u.landmarks.middle(cell{x, y}); contains(middle.x, middle.y) {
				u.landmarks.swap(cell{x, y}, part)
			}
		}
	}
}

// findNear lists in u.near the arcs of the cells that a box touches, and drops buried ones from the grid.
func (u *union) findNear(box spatial.Box) {
	u.near = u.near[:0]
	low, high := u.arcGrid.cellsOver(box)
	for x := low.x; x <= high.x; x++ {
		for y := low.y; y <= high.y; y++ {
			for link := u.arcGrid.find(cell{x, y}); link != nil && *link != none; {
				if a := &u.arcs[*link]; a.buried {
					*link = a.sibling
				} else {
					u.near = append(u.near, *link)
					link = &a.sibling
				}
			}
		}
	}
}

// findOverlapping lists in u.near the arcs whose circles overlap the focus's, unless one is that very circle.
func (u *union) findOverlapping(focus vector) (twin *arc) {
	u.findNear(boxAround(focus, 2*u.radius))
	kept := u.near[:0]
	for _, i := range u.near {
		if a := &u.arcs[i]; u.overlaps(a, focus) {
			if a.centre.minus(focus).squared() < sameFocus*sameFocus*u.radius*u.radius {
				return a
			}
			kept = append(kept, i)
		}
	}
	u.near = kept
	return nil
}

func (u *union) overlaps(a *arc, focus vector) bool {
	return a.centre.minus(focus).squared() < 4*u.radius*u.radius
}

// cutBoundary removes what the new circle covers of the arcs in u.near, and lists the loose ends in u.crossings.
func (u *union) cutBoundary(focus vector) {
	// Each corner is judged once for both of its arcs, so the boundary leaves as often as it enters.
	for _, i := range u.near {
		a := &u.arcs[i]
		toFocus, next := focus.minus(a.centre), &u.arcs[a.next]
		if 2*a.to.dot(toFocus) > toFocus.squared() && u.overlaps(next, focus) {
			a.toCovered, next.fromCovered = true, true
		}
	}
	u.crossings = u.crossings[:0]
	for _, i := range u.near {
		u.cutArc(i, focus)
	}
}

func (u *union) cutArc(i int32, focus vector) {
	a := &u.arcs[i]
	toFocus := focus.minus(a.centre)
	fromCovered, toCovered := a.fromCovered, a.toCovered
	a.fromCovered, a.toCovered = false, false
	if !a.whole && fromCovered == toCovered {
		if fromCovered && !a.spans(toFocus.times(-1)) {
			a.buried = true
			return
		}
		if !fromCovered && !a.spans(toFocus) {
			return
		}
	}
	halfChord := vector{-toFocus.y, toFocus.x}.times(math.Sqrt(max(u.radius*u.radius/toFocus.squared()-0.25, 0)))
	entry, exit := toFocus.times(0.5).minus(halfChord), toFocus.times(0.5).plus(halfChord)
	if a.whole {
		a.whole, fromCovered, toCovered = false, true, true
	}
	leaving := i
	if !fromCovered && !toCovered { // the circle bites the middle out of the arc
		leaving, fromCovered, toCovered = u.insert(*a), true, true
	}
	if toCovered {
		u.arcs[i].to = entry
		u.addCrossing(entry.minus(toFocus), i, false)
	}
	if fromCovered {
		u.arcs[leaving].from = exit
		u.addCrossing(exit.minus(toFocus), leaving, true)
	}
}

func (u *union) addCrossing(at vector, arc int32, leaves bool) {
	u.crossings = append(u.crossings, crossing{at: at, bearing: at.bearing(), arc: arc, leaves: leaves})
}

// join merges the parts that the new circle crosses, and mends the boundary with arcs of that circle.
func (u *union) join(focus vector) (part int32) {
	part = u.arcs[u.crossings[0].arc].part
	partsBefore, firstNew := u.parts.Count(), int32(len(u.arcs))
	slices.SortFunc(u.crossings, func(a, b crossing) int { return cmp.Compare(a.bearing, b.bearing) })
	for i := range u.crossings {
		entry := &u.crossings[i]
		if entry.leaves {
			continue
		}
		exit := u.exitAfter(i)
		exit.linked = true
		u.parts.Merge(part, u.arcs[entry.arc].part)
		added := u.insert(arc{centre: focus, from: entry.at, to: exit.at, next: exit.arc, part: part})
		u.arcs[entry.arc].next = added
	}
	// Without holes, one new arc for each part is enough to tie them into one cycle.
	if joined := partsBefore - u.parts.Count() + 1; len(u.crossings)/2 > joined {
		u.fillHoles(firstNew, part)
	}
	return part
}

func (u *union) exitAfter(i int) *crossing {
	for !u.crossings[i].leaves || u.crossings[i].linked {
		i = (i + 1) % len(u.crossings)
	}
	return &u.crossings[i]
}
