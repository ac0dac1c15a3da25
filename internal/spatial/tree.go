// Package spatial indexes points on a plane, for spread by distance, zones and rings.
package spatial

import (
	"math"
	"sync"
)

// A Point is a place in km, with a weight such as its number of animals.
type Point struct {
	X, Y   float64
	ID     int32
	Weight float32
}

// A Tree is a bounding tree: each node is a box, and holds one run of the points. It is read-only once built.
type Tree struct {
	points []Point
	nodes  []Node
	// balanced says that each node splits at its middle point, down to leafSize.
	balanced bool
	// positions gives, by id, the index of a point plus one. It is built when first needed.
	positions []int32
	indexing  sync.Once
}

// A Node is a box of a tree. Its left child follows it directly.
type Node struct {
	minX, minY, maxX, maxY float64
	weight                 float64
	first, end, right      int32
}

func emptyNode(first, end int) Node {
	inf := math.Inf(1)
	return Node{minX: inf, minY: inf, maxX: -inf, maxY: -inf, first: int32(first), end: int32(end)}
}

// Right returns the index of the right child, or 0 in a leaf.
func (n *Node) Right() int32 { return n.right }

// Run returns where the node's points lie among the tree's.
func (n *Node) Run() (first, end int32) { return n.first, n.end }

// WidthKm returns the longer side of the box.
func (n *Node) WidthKm() float64 { return greater(n.maxX-n.minX, n.maxY-n.minY) }

// KmFrom returns the distance from a place to the nearest spot of the box.
func (n *Node) KmFrom(x, y float64) float64 { return math.Sqrt(n.nearestSquared(x, y)) }

const leafSize = 16

// NewTree makes a k-d tree of points, which it keeps and reorders.
func NewTree(points []Point) *Tree {
	t := &Tree{points: points, nodes: make([]Node, 0, 4*len(points)/leafSize+1), balanced: true}
	if len(points) > 0 {
		t.build(0, len(points))
	}
	return t
}

// Points returns the points, which must not be changed.
func (t *Tree) Points() []Point { return t.points }

// Nodes returns the nodes, the root first.
func (t *Tree) Nodes() []Node { return t.nodes }

func (t *Tree) indexPositions() {
	t.indexing.Do(func() {
		ids := int32(0)
		for i := range t.points {
			ids = max(ids, t.points[i].ID+1)
		}
		t.positions = make([]int32, ids)
		for i := range t.points {
			t.positions[t.points[i].ID] = int32(i + 1)
		}
	})
}

// position returns where the point of an id is, or -1. It needs indexPositions.
func (t *Tree) position(id int32) int32 {
	if int(id) >= len(t.positions) {
		return -1
	}
	return t.positions[id] - 1
}

func (t *Tree) build(first, end int) {
	n := emptyNode(first, end)
	for i := first; i < end; i++ {
		n.include(&t.points[i])
	}
	self := len(t.nodes)
	t.nodes = append(t.nodes, n)
	if end-first <= leafSize {
		return
	}
	middle := (first + end) / 2
	partition(t.points[first:end], middle-first, n.maxY-n.minY > n.maxX-n.minX)
	t.build(first, middle)
	t.nodes[self].right = int32(len(t.nodes))
	t.build(middle, end)
}

func (n *Node) include(p *Point) {
	n.minX, n.maxX = lesser(n.minX, p.X), greater(n.maxX, p.X)
	n.minY, n.maxY = lesser(n.minY, p.Y), greater(n.maxY, p.Y)
	n.weight += float64(p.Weight)
}

// partition moves the k points that are lowest along one axis to the front (Hoare's selection).
func partition(points []Point, k int, alongY bool) {
	at := func(i int) float64 {
		if alongY {
			return points[i].Y
		}
		return points[i].X
	}
	for low, high := 0, len(points)-1; low < high; {
		a, b, c := at(low), at(k), at(high)
		pivot := greater(lesser(a, b), lesser(greater(a, b), c))
		i, j := low, high
		for i <= j {
			for at(i) < pivot {
				i++
			}
			for at(j) > pivot {
				j--
			}
			if i <= j {
				points[i], points[j] = points[j], points[i]
				i, j = i+1, j-1
			}
		}
		if j < k {
			low = i
		}
		if k < i {
			high = j
		}
	}
}

// lesser and greater skip the built-ins' care for NaN and signed zeros, which shows in profiles.
func lesser(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}

func greater(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

// nearestSquared returns the squared distance from a place to the nearest spot of the box.
func (n *Node) nearestSquared(x, y float64) float64 {
	dx, dy := greater(greater(n.minX-x, x-n.maxX), 0), greater(greater(n.minY-y, y-n.maxY), 0)
	return dx*dx + dy*dy
}

func (p *Point) squaredTo(x, y float64) float64 {
	dx, dy := p.X-x, p.Y-y
	return dx*dx + dy*dy
}

// KmTo returns the distance between two points.
func (p *Point) KmTo(other *Point) float64 { return math.Sqrt(p.squaredTo(other.X, other.Y)) }

// Within appends the ids of the points at most radiusKm from a place.
func (t *Tree) Within(ids []int32, x, y, radiusKm float64) []int32 {
	if len(t.nodes) == 0 {
		return ids
	}
	return t.within(ids, 0, x, y, radiusKm*radiusKm)
}

func (t *Tree) within(ids []int32, i int32, x, y, squared float64) []int32 {
	n := &t.nodes[i]
	if n.nearestSquared(x, y) > squared {
		return ids
	}
	if n.right != 0 {
		return t.within(t.within(ids, i+1, x, y, squared), n.right, x, y, squared)
	}
	for j := n.first; j < n.end; j++ {
		if p := &t.points[j]; p.squaredTo(x, y) <= squared {
			ids = append(ids, p.ID)
		}
	}
	return ids
}
