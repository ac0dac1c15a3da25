package zones

import (
	"math"

	"github.com/hato-epi/hato/internal/spatial"
)

// A cell is a square of a grid, named by its column and row.
type cell struct{ x, y int64 }

// A grid keeps a number for some cells of an endless plane. Unlike a map, it empties in time proportional to its
// contents, however large it once was.
type grid struct {
	sideKm float64
	slots  []slot // open addressing; a power of two long, and at most a quarter full
	used   []int32
}

type slot struct {
	cell  cell
	value int32
	used  bool
}

func newGrid(sideKm float64) grid { return grid{sideKm: sideKm, slots: make([]slot, 64)} }

func (g *grid) reset() {
	for _, i := range g.used {
		g.slots[i].used = false
	}
	g.used = g.used[:0]
}

func (g *grid) cellAt(v vector) cell {
	return cell{int64(math.Floor(v.x / g.sideKm)), int64(math.Floor(v.y / g.sideKm))}
}

func (g *grid) middle(c cell) vector {
	return vector{float64(c.x) + 0.5, float64(c.y) + 0.5}.times(g.sideKm)
}

// cellsOver returns the first and last cells that a box touches.
func (g *grid) cellsOver(b spatial.Box) (low, high cell) {
	return g.cellAt(vector{b.MinX, b.MinY}), g.cellAt(vector{b.MaxX, b.MaxY})
}

// middlesIn returns the first and last cells whose middles lie in a box.
func (g *grid) middlesIn(b spatial.Box) (low, high cell) {
	half := g.sideKm / 2
	return g.cellsOver(spatial.Box{MinX: b.MinX + half, MinY: b.MinY + half, MaxX: b.MaxX - half, MaxY: b.MaxY - half})
}

func (g *grid) probe(c cell) int {
	mask := len(g.slots) - 1
	i := int((uint64(c.x)*0x9e3779b97f4a7c15+uint64(c.y)*0xc2b2ae3d27d4eb4f)>>33) & mask
	for g.slots[i].used && g.slots[i].cell != c {
		i = (i + 1) & mask
	}
	return i
}

// find returns a cell's number, or nil.
func (g *grid) find(c cell) *int32 {
	if s := &g.slots[g.probe(c)]; s.used {
		return &s.value
	}
	return nil
}

// swap sets a cell's number and returns the one before, or none.
func (g *grid) swap(c cell, value int32) int32 {
	if 4*len(g.used) >= len(g.slots) {
		g.grow()
	}
	i := g.probe(c)
	previous := g.slots[i].value
	if !g.slots[i].used {
		previous = none
		g.used = append(g.used, int32(i))
	}
	g.slots[i] = slot{cell: c, value: value, used: true}
	return previous
}

func (g *grid) grow() {
	old := g.slots
	g.slots = make([]slot, 2*len(old))
	for k, i := range g.used {
		j := g.probe(old[i].cell)
		g.slots[j], g.used[k] = old[i], int32(j)
	}
}

func boxAround(v vector, km float64) spatial.Box {
	return spatial.Box{MinX: v.x - km, MinY: v.y - km, MaxX: v.x + km, MaxY: v.y + km}
}
