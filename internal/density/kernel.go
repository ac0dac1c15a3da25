// Package density estimates kernel densities on a grid and sorts values into classes.
package density

import (
	"math"

	"github.com/hato-epi/hato/internal/countsort"
)

// A Point is a weighted place in a plane measured in km.
type Point struct{ X, Y, Weight float64 }

// A Grid is a lattice of square cells. Its values are stored row by row, from the south-west.
type Grid struct {
	X0, Y0     float64 // centre of the first cell
	CellKm     float64
	Cols, Rows int
}

// Centre returns the centre of cell i.
func (g Grid) Centre(i int) (x, y float64) {
	return g.X0 + float64(i%g.Cols)*g.CellKm, g.Y0 + float64(i/g.Cols)*g.CellKm
}

// Cell returns the cell that holds a place, if any does.
func (g Grid) Cell(x, y float64) (int, bool) {
	col, row := math.Round((x-g.X0)/g.CellKm), math.Round((y-g.Y0)/g.CellKm)
	if col >= 0 && row >= 0 && col < float64(g.Cols) && row < float64(g.Rows) {
		return int(row)*g.Cols + int(col), true
	}
	return 0, false
}

// Interpolate returns the bilinear value at a place, or 0 beyond the outer centres.
func (g Grid) Interpolate(values []float64, x, y float64) float64 {
	u, v := (x-g.X0)/g.CellKm, (y-g.Y0)/g.CellKm
	if u < 0 || v < 0 || u >= float64(g.Cols-1) || v >= float64(g.Rows-1) {
		return 0
	}
	i := int(v)*g.Cols + int(u)
	u, v = u-math.Floor(u), v-math.Floor(v)
	return (1-v)*((1-u)*values[i]+u*values[i+1]) + v*((1-u)*values[i+g.Cols]+u*values[i+g.Cols+1])
}

// Quartic returns, at each cell's centre, the sum over points within h = radiusKm of
//
//	weight · 3/(πh²) · (1 − d²/h²)²
//
// Nothing is approximated. Along a row a kernel is a polynomial, so a point costs one update where
// its kernel starts and one where it ends. Columns are taken in strips one kernel wide, each with
// its own origin, which keeps the fourth powers small and so the rounding error.
func Quartic(g Grid, points []Point, radiusKm float64) []float64 {
	values := make([]float64, g.Cols*g.Rows)
	radius := radiusKm / g.CellKm
	reach := int(math.Ceil(radius))
	width := 2 * reach
	sorted, starts := sortIntoStrips(g, points, radius, width)
	scale := 3 / (math.Pi * radiusKm * radiusKm * math.Pow(radius, 4))
	// Each row is summed by one worker in a fixed order, so their number does not change the result.
	onEveryCore(func(worker, workers int) {
		steps := make([]step, g.Cols+1)
		for strip := 0; strip*width < g.Cols; strip++ {
			first, last := max(strip*width-reach, 0), min((strip+1)*width+reach, g.Cols-1)
			rowStarts, part := starts[strip*g.Rows:], steps[:last-first+2]
			for row := worker; row < g.Rows; row += workers {
				if near := sorted[rowStarts[max(row-reach, 0)]:rowStarts[min(row+reach+1, g.Rows)]]; len(near) > 0 {
					markKernels(part, near, float64(first), float64(row), radius)
					sumSteps(values[row*g.Cols+first:][:last-first+1], part, scale)
				}
			}
		}
	})
	return values
}

// A step is the change, at one column, in the polynomial and in the number of kernels that make it.
type step struct {
	c0, c1, c2, c3, c4 float64
	kernels            int
}

func markKernels(steps []step, points []Point, originCol, row, radius float64) {
	clear(steps)
	for _, p := range points {
		chord2 := radius*radius - (p.Y-row)*(p.Y-row)
		if chord2 <= 0 {
			continue
		}
		x, chord := p.X-originCol, math.Sqrt(chord2)
		from, to := max(int(x-chord+1), 0), min(int(math.Ceil(x+chord)), len(steps)-1)
		if from >= to {
			continue
		}
		// weight · (b + 2xu − u²)², by powers of the column u
		b, w := chord2-x*x, p.Weight
		c0, c1, c2, c3 := w*b*b, 4*w*b*x, w*(4*x*x-2*b), -4*w*x
		steps[from].add(c0, c1, c2, c3, w, 1)
		steps[to].add(-c0, -c1, -c2, -c3, -w, -1)
	}
}

func (s *step) add(c0, c1, c2, c3, c4 float64, kernels int) {
	s.c0 += c0
	s.c1 += c1
	s.c2 += c2
	s.c3 += c3
	s.c4 += c4
	s.kernels += kernels
}

func sumSteps(values []float64, steps []step, scale float64) {
	var sum step
	for col := range values {
		s := &steps[col]
		sum.add(s.c0, s.c1, s.c2, s.c3, s.c4, s.kernels)
		if sum.kernels == 0 {
			sum = step{} // rounding must not leave a trace where no kernel reaches
			continue
		}
		u := float64(col)
		values[col] += scale * max(sum.c0+u*(sum.c1+u*(sum.c2+u*(sum.c3+u*sum.c4))), 0)
	}
}

// sortIntoStrips returns the points that reach the grid, measured in cells and ordered by strip and row,
// and where each row of each strip starts among them.
func sortIntoStrips(g Grid, points []Point, radius float64, width int) (sorted []Point, starts []int32) {
	inCells := func(p Point) Point { return Point{(p.X - g.X0) / g.CellKm, (p.Y - g.Y0) / g.CellKm, p.Weight} }
	const unused = -1
	buckets := make([]int32, len(points))
	onEveryCore(func(worker, workers int) {
		for i, end := worker*len(points)/workers, (worker+1)*len(points)/workers; i < end; i++ {
			buckets[i] = unused
			if p := inCells(points[i]); p.Weight > 0 && p.X > -radius && p.Y > -radius && p.X < float64(g.Cols)+radius && p.Y < float64(g.Rows)+radius {
				buckets[i] = int32(min(max(int(p.X), 0), g.Cols-1)/width*g.Rows + min(max(int(p.Y), 0), g.Rows-1))
			}
		}
	})
	byBucket := countsort.New((g.Cols/width + 1) * g.Rows)
	for _, bucket := range buckets {
		if bucket != unused {
			byBucket.Count(bucket)
		}
	}
	sorted = make([]Point, byBucket.Total())
	for i, bucket := range buckets {
		if bucket != unused {
			sorted[byBucket.Place(bucket)] = inCells(points[i])
		}
	}
	return sorted, byBucket.Starts()
}
