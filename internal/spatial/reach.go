package spatial

import (
	"math"

	"github.com/hato-epi/hato/internal/random"
)

// A Reach is a [Sampler] for sources that spread on many days by one kernel of limited range, to points that
// close and reopen. It holds the state of one goroutine.
//
// Each source's surroundings are covered once with a few boxes. Each box then has its own random numbers, so one
// with no open point is passed over without changing what happens in the others. Points' weights are not used.
type Reach struct {
	tree  *Tree
	bound func(km float64) float64
	boxes []reachedBox
	// closed is in the order of the tree's points, and closedIn counts them by node.
	closed     []bool
	closedIn   []int32
	everClosed []int32
	hits       []int32
}

type reachedBox struct {
	node, first, points int32
	bound               float32
}

// A Span is one source's boxes. It is valid until Reset.
type Span struct{ first, end int32 }

// NewReach takes the bound of a [Kernel] at its full strength.
func NewReach(tree *Tree, bound func(km float64) float64) *Reach {
	if !tree.balanced {
		panic("spatial: a Reach needs a tree from NewTree")
	}
	tree.indexPositions()
	return &Reach{tree: tree, bound: bound, closed: make([]bool, len(tree.points)), closedIn: make([]int32, len(tree.nodes))}
}

// Reset opens every point, and forgets the spans.
func (r *Reach) Reset() {
	for _, id := range r.everClosed {
		r.SetClosed(id, false)
	}
	r.boxes, r.everClosed = r.boxes[:0], r.everClosed[:0]
}

// SetClosed says whether a point is beyond being hit.
func (r *Reach) SetClosed(id int32, closed bool) {
	at := r.tree.position(id)
	if at < 0 || r.closed[at] == closed {
		return
	}
	change := int32(-1)
	if r.closed[at] = closed; closed {
		change, r.everClosed = 1, append(r.everClosed, id)
	}
	for i, first, end := int32(0), int32(0), int32(len(r.closed)); ; {
		if r.closedIn[i] += change; end-first <= leafSize {
			return
		}
		if middle := (first + end) / 2; at < middle {
			i, end = i+1, middle
		} else {
			i, first = r.tree.nodes[i].right, middle
		}
	}
}

// Around covers the surroundings of a source.
func (r *Reach) Around(x, y float64) Span {
	first := int32(len(r.boxes))
	if len(r.tree.nodes) > 0 {
		r.cover(0, x, y)
	}
	return Span{first, int32(len(r.boxes))}
}

// maxWaste is how many candidates a day a box may bring in vain before splitting it pays.
const maxWaste = 4

func (r *Reach) cover(i int32, x, y float64) {
	n := &r.tree.nodes[i]
	bound, points := r.bound(math.Sqrt(n.nearestSquared(x, y))), n.end-n.first
	if bound == 0 {
		return
	}
	if n.right != 0 && bound*float64(points) > maxWaste && !((bound-r.bound(math.Sqrt(n.farthestSquared(x, y))))*float64(points) <= maxWaste) {
		r.cover(i+1, x, y)
		r.cover(n.right, x, y)
		return
	}
	r.boxes = append(r.boxes, reachedBox{i, n.first, points, math.Nextafter32(float32(bound), float32(math.Inf(1)))})
}

// AllClosed reports whether a source can hit nothing.
func (r *Reach) AllClosed(span Span, x, y, rangeKm float64) bool {
	for _, box := range r.boxes[span.first:span.end] {
		if r.closedIn[box.node] == box.points {
			continue
		}
		for i := box.first; i < box.first+box.points; i++ {
			if !r.closed[i] && r.tree.points[i].squaredTo(x, y) <= rangeKm*rangeKm {
				return false
			}
		}
	}
	return true
}

// certain is a hazard beyond any exponential number that a stream can give.
const certain = 40

// Sample returns the open points that a source hits today, when its kernel is at a share of its full strength.
// They are valid until the next call.
func (r *Reach) Sample(span Span, x, y, share float64, kernel Kernel, stream random.Stream) []int32 {
	r.hits = r.hits[:0]
	for _, box := range r.boxes[span.first:span.end] {
		each := lesser(float64(box.bound)*share, certain)
		length, u := each*float64(box.points), stream.Float64()
		if u >= length || r.closedIn[box.node] == box.points { // an exponential number is at least its uniform one
			continue
		}
		own := stream.Sub(0)
		for at := -math.Log(1 - u); at < length; {
			index := min(int32(at/each), box.points-1)
			if !r.closed[box.first+index] {
				// As in Sampler, where the arrival falls in the point's stretch serves as the accepting draw.
				p, into := &r.tree.points[box.first+index], at-float64(index)*each
				if probability := kernel.Probability(p, math.Sqrt(p.squaredTo(x, y))); probability > 0 && (into < probability || -math.Expm1(-into) < probability) {
					r.hits = append(r.hits, p.ID)
				}
			}
			at = float64(index+1)*each*(1+1e-15) + own.Exp()
		}
	}
	return r.hits
}
