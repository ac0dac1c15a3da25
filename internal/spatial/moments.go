package spatial

import "math"

// A cloud sums up where a box's weight lies: its centre, and its variances about that.
type cloud struct{ weight, x, y, xx, xy, yy float64 }

func (c *cloud) add(other cloud) {
	if other.weight == 0 {
		return
	}
	c.weight += other.weight
	share, dx, dy := other.weight/c.weight, other.x-c.x, other.y-c.y
	c.x, c.y = c.x+share*dx, c.y+share*dy
	c.xx += share * (other.xx - c.xx + (1-share)*dx*dx)
	c.xy += share * (other.xy - c.xy + (1-share)*dx*dy)
	c.yy += share * (other.yy - c.yy + (1-share)*dy*dy)
}

// squaredFrom returns the mean and the standard deviation of the squared distances from a place outside the box.
func (c *cloud) squaredFrom(x, y float64) (mean, deviation float64) {
	dx, dy := c.x-x, c.y-y
	return dx*dx + dy*dy + c.xx + c.yy, 2 * math.Sqrt(math.Abs(dx*dx*c.xx+2*dx*dy*c.xy+dy*dy*c.yy))
}

// clouds returns one for each node.
func (t *Tree) clouds(weight func(*Point) float64) []cloud {
	clouds := make([]cloud, len(t.nodes))
	for i := len(t.nodes) - 1; i >= 0; i-- {
		n := &t.nodes[i]
		if n.right != 0 {
			clouds[i] = clouds[i+1]
			clouds[i].add(clouds[n.right])
			continue
		}
		for j := n.first; j < n.end; j++ {
			p := &t.points[j]
			clouds[i].add(cloud{weight: weight(p), x: p.X, y: p.Y})
		}
	}
	return clouds
}

func (n *Node) diagonal() float64 {
	dx, dy := n.maxX-n.minX, n.maxY-n.minY
	return math.Sqrt(dx*dx + dy*dy)
}

// distances returns the least and the greatest distance between two boxes.
func (n *Node) distances(m *Node) (nearKm, farKm float64) {
	dx, dy := greater(greater(n.minX-m.maxX, m.minX-n.maxX), 0), greater(greater(n.minY-m.maxY, m.minY-n.maxY), 0)
	wx, wy := greater(n.maxX-m.minX, m.maxX-n.minX), greater(n.maxY-m.minY, m.maxY-n.minY)
	return math.Sqrt(dx*dx + dy*dy), math.Sqrt(wx*wx + wy*wy)
}

// Bands counts a tree's points by bands of distance from any place. It is read-only once built.
type Bands struct {
	tree   *Tree
	clouds []cloud
}

// NewBands prepares a tree, whose weights are not used.
func NewBands(tree *Tree) *Bands {
	return &Bands{tree, tree.clouds(func(*Point) float64 { return 1 })}
}

// Count sets counts to the points in each band, given by its outer edge, which belongs to the next band.
// A box across an edge is shared out unopened if its diagonal is below coarseness times its distance.
func (b *Bands) Count(counts []float64, x, y float64, edgesKm []float64, coarseness float64) {
	clear(counts)
	if len(b.tree.nodes) > 0 {
		walk := bandWalk{b, counts, edgesKm, x, y, coarseness * coarseness}
		walk.visit(0, 0)
	}
}

type bandWalk struct {
	*Bands
	counts, edgesKm         []float64
	x, y, coarsenessSquared float64
}

// bandFrom finds a band at or beyond one that is given.
func (w *bandWalk) bandFrom(band int, squared float64) int {
	for band < len(w.edgesKm) && squared >= w.edgesKm[band]*w.edgesKm[band] {
		band++
	}
	return band
}

func (w *bandWalk) visit(i int32, band int) {
	const fewestShared = 6
	n := &w.tree.nodes[i]
	nearest, dx, dy := n.nearestSquared(w.x, w.y), n.maxX-n.minX, n.maxY-n.minY
	switch band = w.bandFrom(band, nearest); {
	case band == len(w.edgesKm):
	case n.farthestSquared(w.x, w.y) < w.edgesKm[band]*w.edgesKm[band]:
		w.counts[band] += float64(n.end - n.first)
	case dx*dx+dy*dy < w.coarsenessSquared*nearest && n.end-n.first >= fewestShared:
		w.share(&w.clouds[i], band)
	case n.right != 0:
		w.visit(i+1, band)
		w.visit(n.right, band)
	default:
		for j := n.first; j < n.end; j++ {
			if own := w.bandFrom(band, w.tree.points[j].squaredTo(w.x, w.y)); own < len(w.counts) {
				w.counts[own]++
			}
		}
	}
}

// share spreads a box's points evenly over squared distances with the right mean and variance.
func (w *bandWalk) share(c *cloud, band int) {
	mean, deviation := c.squaredFrom(w.x, w.y)
	perSquared := 1 / (math.Sqrt(12)*deviation + 1e-12)
	for before := 0.0; band < len(w.edgesKm) && before < 1; band++ {
		within := lesser(greater(0.5+(w.edgesKm[band]*w.edgesKm[band]-mean)*perSquared, 0), 1)
		w.counts[band] += c.weight * (within - before)
		before = within
	}
}
