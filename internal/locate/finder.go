// Package locate finds which of many shapes holds a place.
package locate

import (
	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/internal/geo"
)

// Outside is the answer for a place that no shape holds.
const Outside = -1

const cellsAcross = 128

// A Finder lists, for each cell of a grid, the shapes that may reach into it.
type Finder struct {
	bound   orb.Bound
	regions []*geo.Region
	cells   [cellsAcross][cellsAcross][]int32
}

// New indexes shapes, some of which may be empty, that lie within bound.
func New(shapes []orb.MultiPolygon, bound orb.Bound) *Finder {
	f := &Finder{bound: bound, regions: make([]*geo.Region, len(shapes))}
	for i, shape := range shapes {
		if len(shape) == 0 {
			continue
		}
		f.regions[i] = geo.NewRegion(shape)
		west, south := f.cell(shape.Bound().Min)
		east, north := f.cell(shape.Bound().Max)
		for col := west; col <= east; col++ {
			for row := south; row <= north; row++ {
				f.cells[col][row] = append(f.cells[col][row], int32(i))
			}
		}
	}
	return f
}

func (f *Finder) cell(p orb.Point) (col, row int) {
	along := func(axis int) int {
		share := (p[axis] - f.bound.Min[axis]) / (f.bound.Max[axis] - f.bound.Min[axis])
		return min(max(int(share*cellsAcross), 0), cellsAcross-1)
	}
	return along(0), along(1)
}

// Find returns the first shape that holds the place, or Outside.
func (f *Finder) Find(lonLat orb.Point) int32 {
	col, row := f.cell(lonLat)
	for _, shape := range f.cells[col][row] {
		if f.regions[shape].Contains(lonLat) {
			return shape
		}
	}
	return Outside
}
