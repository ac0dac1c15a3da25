package population

import (
	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/geo"
)

const finderCellsAcross = 128

// An areaFinder lists, for each cell of a grid, the areas that may reach into it.
type areaFinder struct {
	bound   orb.Bound
	regions []*geo.Region
	cells   [finderCellsAcross][finderCellsAcross][]int32
}

func newAreaFinder(areas *ingest.Areas) *areaFinder {
	f := &areaFinder{regions: make([]*geo.Region, len(areas.List))}
	f.bound, _ = areas.Bound()
	for i, area := range areas.List {
		if len(area.Shape) == 0 {
			continue
		}
		f.regions[i] = geo.NewRegion(area.Shape)
		west, south := f.cell(area.Shape.Bound().Min)
		east, north := f.cell(area.Shape.Bound().Max)
		for col := west; col <= east; col++ {
			for row := south; row <= north; row++ {
				f.cells[col][row] = append(f.cells[col][row], int32(i))
			}
		}
	}
	return f
}

func (f *areaFinder) cell(p orb.Point) (col, row int) {
	along := func(axis int) int {
		share := (p[axis] - f.bound.Min[axis]) / (f.bound.Max[axis] - f.bound.Min[axis])
		return min(max(int(share*finderCellsAcross), 0), finderCellsAcross-1)
	}
	return along(0), along(1)
}

// find returns the first area that holds the place, or NoArea.
func (f *areaFinder) find(lonLat orb.Point) int32 {
	col, row := f.cell(lonLat)
	for _, area := range f.cells[col][row] {
		if f.regions[area].Contains(lonLat) {
			return area
		}
	}
	return NoArea
}
