package zones

import "github.com/hato-epi/hato/internal/spatial"

// A hole is an enclosed area, drawn with the chords of its arcs. They add only ground that is in the zone already.
type hole struct {
	corners []vector
	box     spatial.Box
}

func (h *hole) contains(x, y float64) bool {
	inside := false
	a := h.corners[len(h.corners)-1]
	for _, b := range h.corners {
		if (a.y > y) != (b.y > y) && x < a.x+(y-a.y)*(b.x-a.x)/(b.y-a.y) {
			inside = !inside
		}
		a = b
	}
	return inside
}

// A walk follows the boundary from one arc of the new circle to the next that it meets.
type walk struct {
	at      int32
	areaKm2 float64
	arrived bool
	counted bool
}

// fillHoles absorbs every cycle through the arcs from firstNew on, but for the outer one.
func (u *union) fillHoles(firstNew, part int32) {
	longest := u.walkBoundary(firstNew)
	u.cycleArea(longest, firstNew)
	longestIsOuter := true
	for i := range int32(len(u.walks)) {
		if u.walks[i].counted {
			continue
		}
		// A hole's area is negative, and a part's is at least that of one circle.
		if u.cycleArea(i, firstNew) > u.radius*u.radius {
			longestIsOuter = false
		} else {
			u.fill(firstNew+i, part)
		}
	}
	if !longestIsOuter {
		u.fill(firstNew+longest, part)
	}
}

// walkBoundary takes the walks in step, and returns the longest. That one is left unfinished: it tends to go round
// the whole part, and can only end at the arc that no other walk reached.
func (u *union) walkBoundary(firstNew int32) (longest int32) {
	origin := u.arcs[firstNew].centre
	u.walks = u.walks[:0]
	var unreached int32 // a set of arcs, folded by exclusive or
	for i := firstNew; int(i) < len(u.arcs); i++ {
		u.walks = append(u.walks, walk{at: i})
		unreached ^= i
	}
	for i, walking := 0, len(u.walks); walking > 1; i = (i + 1) % len(u.walks) {
		w := &u.walks[i]
		if w.arrived {
			continue
		}
		w.areaKm2 += u.arcs[w.at].areaKm2(origin, u.radius)
		if w.at = u.arcs[w.at].next; w.at >= firstNew {
			w.arrived = true
			unreached ^= w.at
			walking--
		}
	}
	for u.walks[longest].arrived {
		longest++
	}
	u.walks[longest].at = unreached
	return longest
}

// cycleArea adds up the walks of the cycle that includes walk i, and marks them as counted.
func (u *union) cycleArea(i, firstNew int32) (km2 float64) {
	for w := &u.walks[i]; !w.counted; w = &u.walks[w.at-firstNew] {
		w.counted = true
		km2 += w.areaKm2
	}
	return km2
}

// fill buries the cycle through an arc, and gives all that lies within it to a part.
func (u *union) fill(start, part int32) {
	first := len(u.corners)
	box := boxAround(u.arcs[start].centre.plus(u.arcs[start].from), 0)
	for a := &u.arcs[start]; !a.buried; a = &u.arcs[a.next] {
		a.buried = true
		corner := a.centre.plus(a.from)
		u.corners = append(u.corners, corner)
		box.MinX, box.MaxX = min(box.MinX, corner.x), max(box.MaxX, corner.x)
		box.MinY, box.MaxY = min(box.MinY, corner.y), max(box.MaxY, corner.y)
	}
	h := hole{corners: u.corners[first:], box: box}
	u.holes = append(u.holes, h)
	u.markLandmarks(box, part, h.contains)
	if min(box.MaxX-box.MinX, box.MaxY-box.MinY) >= 2*u.radius {
		u.absorbIslands(&h, part)
	}
}

// absorbIslands merges the parts that lie in a hole into the part around it.
func (u *union) absorbIslands(h *hole, part int32) {
	u.findNear(h.box)
	for _, i := range u.near {
		island := &u.arcs[i]
		if u.parts.Find(island.part) == u.parts.Find(part) || !h.contains(island.centre.x, island.centre.y) {
			continue
		}
		u.parts.Merge(part, island.part)
		for a := island; !a.buried; a = &u.arcs[a.next] {
			a.buried = true
		}
	}
}
