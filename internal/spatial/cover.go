package spatial

import "math"

// A Cover remembers, for each point of a tree, the last day on which some circle covers it.
type Cover struct {
	tree *Tree
	// Days are stored above base, so that clearing is a matter of raising it.
	base, latest int64
	days         []int64 // in the order of the points
	// earliest bounds a node's days from below, so that overlapping circles skip what is already covered.
	earliest []int64
	entered  []int32
}

// NewCover returns an empty cover.
func NewCover(tree *Tree) *Cover {
	tree.indexPositions()
	return &Cover{tree: tree, days: make([]int64, len(tree.points)), earliest: make([]int64, len(tree.nodes))}
}

// Clear uncovers every point.
func (c *Cover) Clear() { c.base = c.latest }

// LastDay returns the last day on which a point is covered, or 0.
func (c *Cover) LastDay(id int32) int32 {
	at := c.tree.position(id)
	if at < 0 {
		return 0
	}
	return int32(max(c.days[at]-c.base, 0))
}

// Extend covers the points within radiusKm from firstDay to lastDay, and returns those that were not already
// covered on firstDay. They are valid until the next call.
func (c *Cover) Extend(x, y, radiusKm float64, firstDay, lastDay int32) []int32 {
	c.entered = c.entered[:0]
	if len(c.earliest) > 0 {
		c.latest = max(c.latest, c.base+int64(lastDay))
		c.extend(0, x, y, radiusKm*radiusKm, c.base+int64(firstDay), c.base+int64(lastDay))
	}
	return c.entered
}

func (c *Cover) extend(i int32, x, y, squared float64, first, last int64) {
	n := &c.tree.nodes[i]
	if c.earliest[i] >= last || n.nearestSquared(x, y) > squared {
		return
	}
	if n.right != 0 {
		c.extend(i+1, x, y, squared, first, last)
		c.extend(n.right, x, y, squared, first, last)
		c.earliest[i] = min(c.earliest[i+1], c.earliest[n.right])
		return
	}
	earliest := int64(math.MaxInt64)
	points, days := c.tree.points[n.first:n.end], c.days[n.first:n.end]
	for j, before := range days {
		// Written so that the unpredictable test of distance compiles to no branch.
		reached := before
		if points[j].squaredTo(x, y) <= squared {
			reached = last
		}
		day := max(before, reached)
		if before < first && day >= first {
			c.entered = append(c.entered, points[j].ID)
		}
		days[j], earliest = day, min(earliest, day)
	}
	c.earliest[i] = earliest
}
