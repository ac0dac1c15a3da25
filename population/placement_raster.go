package population

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/random"
)

// A cellSampler draws points from a raster's cells by weight, and gives up on cells that prove to lie off the free ground.
type cellSampler struct {
	cells      []weightedCell
	cumulative []float64
	givenUp    float64 // weight that cumulative still includes
}

type weightedCell struct {
	bound  orb.Bound
	weight float64
	credit int // misses left before the cell is given up
}

const missesPerHit = 500

func newCellSampler(cells []ingest.RasterCell, within orb.Bound) *cellSampler {
	s := &cellSampler{cells: make([]weightedCell, 0, len(cells))}
	for _, cell := range cells {
		part, weight := cell.Bound, cell.Value
		for axis := range 2 {
			part.Min[axis], part.Max[axis] = max(part.Min[axis], within.Min[axis]), min(part.Max[axis], within.Max[axis])
			weight *= max(0, part.Max[axis]-part.Min[axis]) / (cell.Bound.Max[axis] - cell.Bound.Min[axis])
		}
		if weight > 0 && !math.IsInf(weight, 0) {
			s.cells = append(s.cells, weightedCell{part, weight, missesPerHit})
		}
	}
	s.index()
	return s
}

func (s *cellSampler) index() {
	s.cells = slices.DeleteFunc(s.cells, func(c weightedCell) bool { return c.credit == 0 })
	s.cumulative, s.givenUp = s.cumulative[:0], 0
	total := 0.0
	for _, cell := range s.cells {
		total += cell.weight
		s.cumulative = append(s.cumulative, total)
	}
}

func (s *cellSampler) draw(stream *random.Stream, allows func(orb.Point) bool) (orb.Point, bool) {
	for len(s.cells) > 0 {
		total := s.cumulative[len(s.cells)-1]
		i, _ := slices.BinarySearch(s.cumulative, stream.Float64()*total)
		cell := &s.cells[i]
		if cell.credit == 0 {
			if s.givenUp > total/2 || math.IsInf(total, 0) {
				s.index()
			}
			continue
		}
		low, high := cell.bound.Min, cell.bound.Max
		point := orb.Point{low[0] + stream.Float64()*(high[0]-low[0]), low[1] + stream.Float64()*(high[1]-low[1])}
		if allows(point) {
			cell.credit += missesPerHit
			return point, true
		}
		if cell.credit--; cell.credit == 0 {
			s.givenUp += cell.weight
		}
	}
	return orb.Point{}, false
}
