package geofile

import (
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// Dissolve joins shapes into one, without the borders that they share. A border is shared where both
// sides have the same corners; any other stays, so no land is gained or lost.
func Dissolve(shapes orb.MultiPolygon) orb.MultiPolygon {
	var joined orb.MultiPolygon
	var holes []orb.Ring
	for _, ring := range closeRings(outerEdges(conforming(shapes))) {
		switch ring.Orientation() {
		case orb.CCW:
			joined = append(joined, orb.Polygon{ring})
		case orb.CW:
			holes = append(holes, ring)
		}
	}
	for _, hole := range holes {
		onEdge := orb.MultiPoint(hole[:2]).Bound().Center() // a corner may touch another ring
		around, least := -1, math.Inf(1)
		for i, polygon := range joined {
			size := planar.Area(polygon[0])
			if size < least && size > math.Abs(planar.Area(hole)) && planar.RingContains(polygon[0], onEdge) {
				around, least = i, size
			}
		}
		if around >= 0 {
			joined[around] = append(joined[around], hole)
		}
	}
	return joined
}

type edge struct{ from, to orb.Point }

// outerEdges returns, in order, the edges that no neighbour runs along in the other direction.
func outerEdges(shapes orb.MultiPolygon) (outer []edge) {
	var all []edge
	unmatched := map[edge]int{}
	for _, polygon := range shapes {
		for _, ring := range polygon {
			for i, from := range ring {
				if to := ring[(i+1)%len(ring)]; to != from {
					all = append(all, edge{from, to})
					unmatched[edge{from, to}]++
					unmatched[edge{to, from}]--
				}
			}
		}
	}
	for _, e := range all {
		if unmatched[e] > 0 {
			unmatched[e]--
			outer = append(outer, e)
		}
	}
	return outer
}

// closeRings follows edges, and cuts off a ring each time that the path meets itself.
func closeRings(edges []edge) (rings []orb.Ring) {
	next := map[orb.Point][]orb.Point{}
	for _, e := range edges {
		next[e.from] = append(next[e.from], e.to)
	}
	for _, e := range edges {
		path, stepOf := orb.Ring{e.from}, map[orb.Point]int{e.from: 0}
		for at := e.from; len(next[at]) > 0; {
			from := at
			at, next[from] = next[from][0], next[from][1:]
			path = append(path, at)
			start, met := stepOf[at]
			if !met {
				stepOf[at] = len(path) - 1
				continue
			}
			rings = append(rings, path[start:].Clone())
			for _, corner := range path[start+1 : len(path)-1] {
				delete(stepOf, corner)
			}
			path = path[:start+1]
		}
	}
	return rings
}
