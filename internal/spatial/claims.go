package spatial

import (
	"math"
	"math/bits"
)

// Claims hands out each point of a tree once, to the first shape that holds it.
type Claims struct {
	tree *Tree
	// taken has a bit for each point of a leaf. It is allTaken for any node that has nothing left to give.
	taken   []uint32
	touched []int32
	ids     []int32
}

const (
	allTaken = math.MaxUint32
	_        = uint(32 - leafSize) // a leaf must fit in the bits of taken
)

// NewClaims returns claims on a tree, with every point free.
func NewClaims(tree *Tree) *Claims {
	return &Claims{tree: tree, taken: make([]uint32, len(tree.nodes))}
}

// IDs returns the claimed points in the order of their claims. They are valid until Clear.
func (c *Claims) IDs() []int32 { return c.ids }

// Clear frees every point.
func (c *Claims) Clear() {
	for _, i := range c.touched {
		c.taken[i] = 0
	}
	c.touched, c.ids = c.touched[:0], c.ids[:0]
}

// Circle claims the free points at most radiusKm from a place.
func (c *Claims) Circle(x, y, radiusKm float64) {
	if len(c.taken) > 0 {
		c.circle(0, x, y, radiusKm*radiusKm)
	}
}

func (c *Claims) circle(i int32, x, y, squared float64) {
	n := &c.tree.nodes[i]
	if c.taken[i] == allTaken || n.nearestSquared(x, y) > squared {
		return
	}
	if n.right != 0 {
		c.circle(i+1, x, y, squared)
		c.circle(n.right, x, y, squared)
		c.closeIfEmpty(i, n)
		return
	}
	// The sign bit stands in for a comparison, whose branch could not be predicted along the circle's edge.
	var outside uint32
	points := c.tree.points[n.first:n.end]
	for j := len(points) - 1; j >= 0; j-- {
		outside = outside<<1 | uint32(math.Float64bits(squared-points[j].squaredTo(x, y))>>63)
	}
	c.take(i, points, ^outside)
}

// A Box is a rectangle in km, edges included.
type Box struct{ MinX, MinY, MaxX, MaxY float64 }

// Shape claims the free points of a shape that lies within box.
func (c *Claims) Shape(box Box, contains func(x, y float64) bool) {
	if len(c.taken) > 0 {
		c.shape(0, &box, contains)
	}
}

func (c *Claims) shape(i int32, box *Box, contains func(x, y float64) bool) {
	n := &c.tree.nodes[i]
	if c.taken[i] == allTaken || n.minX > box.MaxX || n.maxX < box.MinX || n.minY > box.MaxY || n.maxY < box.MinY {
		return
	}
	if n.right != 0 {
		c.shape(i+1, box, contains)
		c.shape(n.right, box, contains)
		c.closeIfEmpty(i, n)
		return
	}
	var inside uint32
	points := c.tree.points[n.first:n.end]
	for j := range points {
		if c.taken[i]&(1<<j) == 0 && contains(points[j].X, points[j].Y) {
			inside |= 1 << j
		}
	}
	c.take(i, points, inside)
}

// take claims those of a leaf's points that are wanted and still free.
func (c *Claims) take(leaf int32, points []Point, wanted uint32) {
	unused := uint32(allTaken) << len(points)
	fresh := wanted &^ (c.taken[leaf] | unused)
	if fresh == 0 {
		return
	}
	if c.taken[leaf] == 0 {
		c.touched = append(c.touched, leaf)
	}
	c.taken[leaf] |= fresh | unused
	ids := c.ids
	for ; fresh != 0; fresh &= fresh - 1 {
		ids = append(ids, points[bits.TrailingZeros32(fresh)].ID)
	}
	c.ids = ids
}

func (c *Claims) closeIfEmpty(i int32, n *Node) {
	if c.taken[i+1]&c.taken[n.right] == allTaken {
		c.taken[i] = allTaken
		c.touched = append(c.touched, i)
	}
}
