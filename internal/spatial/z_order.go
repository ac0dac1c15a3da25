package spatial

import (
	"math/bits"
	"slices"
)

const zLeafSize = 8

// NewZOrderTree indexes a copy of the points, halving squares where [NewTree] halves counts.
// It orders them along a Z curve, so that each half of a square is one run.
func NewZOrderTree(points []Point) *Tree {
	all := emptyNode(0, len(points))
	for i := range points {
		all.include(&points[i])
	}
	stepsPerKm := 65535 / max(all.WidthKm(), 1)
	keys := make([]uint64, len(points))
	for i, p := range points {
		x, y := uint64((p.X-all.minX)*stepsPerKm), uint64((p.Y-all.minY)*stepsPerKm)
		keys[i] = (spreadBits(x)<<1|spreadBits(y))<<32 | uint64(i)
	}
	slices.Sort(keys)
	t := &Tree{points: make([]Point, len(points)), nodes: make([]Node, 0, len(points)/2)}
	for i, key := range keys {
		t.points[i] = points[uint32(key)]
	}
	if len(points) > 0 {
		t.buildByKeys(keys, 0, len(keys))
	}
	return t
}

// spreadBits puts a zero before each of the low 16 bits.
func spreadBits(v uint64) uint64 {
	v = (v | v<<8) & 0x00ff00ff
	v = (v | v<<4) & 0x0f0f0f0f
	v = (v | v<<2) & 0x33333333
	return (v | v<<1) & 0x55555555
}

func (t *Tree) buildByKeys(keys []uint64, first, end int) {
	self, n := len(t.nodes), emptyNode(first, end)
	t.nodes = append(t.nodes, n)
	if end-first <= zLeafSize {
		for i := first; i < end; i++ {
			n.include(&t.points[i])
		}
	} else {
		// Keys are distinct, so the highest bit in which they differ leaves neither half empty.
		bit := bits.Len64(keys[first]^keys[end-1]) - 1
		lower, _ := slices.BinarySearch(keys[first:end], keys[end-1]>>bit<<bit)
		t.buildByKeys(keys, first, first+lower)
		n.right = int32(len(t.nodes))
		t.buildByKeys(keys, first+lower, end)
		a, b := &t.nodes[self+1], &t.nodes[n.right]
		n.minX, n.maxX = lesser(a.minX, b.minX), greater(a.maxX, b.maxX)
		n.minY, n.maxY = lesser(a.minY, b.minY), greater(a.maxY, b.maxY)
		n.weight = a.weight + b.weight
	}
	t.nodes[self] = n
}
