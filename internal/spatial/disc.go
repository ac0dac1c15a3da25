package spatial

import (
	"sort"

	"github.com/hato-epi/hato/internal/random"
)

// A Disc draws points evenly from those within a radius of a place. It holds scratch space for one goroutine.
//
// A few boxes of the tree cover the disc; a point drawn from them is kept if it lies inside.
type Disc struct {
	tree          *Tree
	x, y, squared float64
	boxes         []coveringBox
	listed        []int32
}

type coveringBox struct{ first, pointsBefore int32 }

// Centre moves the disc.
func (d *Disc) Centre(tree *Tree, x, y, radiusKm float64) {
	d.tree, d.x, d.y, d.squared, d.boxes = tree, x, y, radiusKm*radiusKm, d.boxes[:0]
	points := int32(0)
	if len(tree.nodes) > 0 {
		points = d.cover(0, 0)
	}
	d.boxes = append(d.boxes, coveringBox{pointsBefore: points})
}

func (d *Disc) cover(i, points int32) int32 {
	n := &d.tree.nodes[i]
	if n.nearestSquared(d.x, d.y) > d.squared {
		return points
	}
	if side := n.WidthKm(); n.right != 0 && side*side > d.squared {
		return d.cover(n.right, d.cover(i+1, points))
	}
	d.boxes = append(d.boxes, coveringBox{n.first, points})
	return points + n.end - n.first
}

// Draw returns the id of a point other than except, or false if the disc has none.
func (d *Disc) Draw(stream *random.Stream, except int32) (int32, bool) {
	const tries = 32
	points := int(d.boxes[len(d.boxes)-1].pointsBefore)
	for range min(tries, points) {
		at := int32(stream.IntN(points))
		box := d.boxes[sort.Search(len(d.boxes), func(i int) bool { return d.boxes[i].pointsBefore > at })-1]
		if p := &d.tree.points[box.first+at-box.pointsBefore]; p.ID != except && p.squaredTo(d.x, d.y) <= d.squared {
			return p.ID, true
		}
	}
	d.listed = d.listed[:0]
	for i, box := range d.boxes[:len(d.boxes)-1] {
		for _, p := range d.tree.points[box.first : box.first+d.boxes[i+1].pointsBefore-box.pointsBefore] {
			if p.ID != except && p.squaredTo(d.x, d.y) <= d.squared {
				d.listed = append(d.listed, p.ID)
			}
		}
	}
	if len(d.listed) == 0 {
		return 0, false
	}
	return d.listed[stream.IntN(len(d.listed))], true
}
