package geo

import "github.com/paulmach/orb"

// An edge is a side of a ring that is not horizontal, from its lower end to its upper.
type edge struct {
	low, high orb.Point
	ring      int32
}

func (e edge) xAt(y float64) float64 {
	return e.low[0] + (y-e.low[1])/(e.high[1]-e.low[1])*(e.high[0]-e.low[0])
}

// appendEdges closes the ring if it is open.
func appendEdges(edges []edge, ring orb.Ring, id int) []edge {
	for i, a := range ring {
		b := ring[(i+1)%len(ring)]
		if a[1] > b[1] {
			a, b = b, a
		}
		if a[1] < b[1] {
			edges = append(edges, edge{low: a, high: b, ring: int32(id)})
		}
	}
	return edges
}

// A Region is a multipolygon indexed for point-in-polygon tests, in any planar coordinates.
type Region struct {
	bound orb.Bound
	// bands are horizontal strips; each lists the edges that reach it, in the order of their rings.
	bands [][]edge
	// shell gives each ring's outer ring, which comes before its holes.
	shell []int32
}

// NewRegion indexes a shape.
func NewRegion(shape orb.MultiPolygon) *Region {
	r := &Region{bound: shape.Bound()}
	var edges []edge
	for _, polygon := range shape {
		shell := int32(len(r.shell))
		for _, ring := range polygon {
			edges = appendEdges(edges, ring, len(r.shell))
			r.shell = append(r.shell, shell)
		}
	}
	if len(edges) == 0 {
		return r
	}
	// As many bands as keep the index to a few entries an edge, even for a comb.
	climb := 0.0
	for _, e := range edges {
		climb += e.high[1] - e.low[1]
	}
	crossings := max(1, climb/(r.bound.Top()-r.bound.Bottom()))
	r.bands = make([][]edge, 1+int(float64(len(edges))/crossings))
	for _, e := range edges {
		for band, last := r.band(e.low[1]), r.band(e.high[1]); band <= last; band++ {
			r.bands[band] = append(r.bands[band], e)
		}
	}
	return r
}

func (r *Region) band(y float64) int {
	share := (y - r.bound.Bottom()) / (r.bound.Top() - r.bound.Bottom())
	return max(0, min(int(share*float64(len(r.bands))), len(r.bands)-1))
}

// Contains reports whether p is inside an outer ring and in none of its holes. A point on an edge may go either way.
func (r *Region) Contains(p orb.Point) bool {
	if len(r.bands) == 0 || !r.bound.Contains(p) {
		return false
	}
	const none = -1
	within := int32(none) // the outer ring that holds p, unless one of its holes turns out to
	edges := r.bands[r.band(p[1])]
	for i := 0; i < len(edges); {
		ring, inRing := edges[i].ring, false
		for ; i < len(edges) && edges[i].ring == ring; i++ {
			if e := &edges[i]; e.low[1] <= p[1] && p[1] < e.high[1] && p[0] < e.xAt(p[1]) {
				inRing = !inRing
			}
		}
		switch {
		case !inRing:
		case r.shell[ring] == within:
			within = none
		case r.shell[ring] == ring && within == none:
			within = ring
		}
	}
	return within != none
}
