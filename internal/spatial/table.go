package spatial

import "math"

// A grid cuts the numbers from 0 up into cells: one below a power of two, then 2^bits for each doubling.
// A number's cell is read from its bits, which is faster than a logarithm.
type grid struct {
	offset, cells int
	shift         uint8
}

func newGrid(low, high float64, bits uint8) grid {
	first, shift := int(math.Float64bits(low)>>52)<<bits, 52-bits
	return grid{first - 1, max(int(math.Float64bits(high)>>shift)-first, 0) + 2, shift}
}

// cell may lie beyond the last.
func (g grid) cell(x float64) int { return max(int(math.Float64bits(x)>>(g.shift&63))-g.offset, 0) }

func (g grid) start(cell int) float64 {
	if cell == 0 {
		return 0
	}
	return math.Float64frombits(uint64(cell+g.offset) << g.shift)
}

// A parabola stands for a function within one cell.
type parabola struct{ start, value, slope, bend float64 }

func parabolaThrough(start, end, first, middle, last float64) parabola {
	width := end - start
	return parabola{start, first, (4*middle - 3*first - last) / width, 2 * (first - 2*middle + last) / (width * width)}
}

func (p *parabola) at(x float64) float64 {
	x -= p.start
	return p.value + x*(p.slope+x*p.bend)
}

// A Curve is a table of a function of distance, which may have corners and steps.
type Curve struct {
	exact   func(km float64) float64
	rangeKm float64
	// Cells go by the squared distance. Where no parabola fits, it is NaN and the function itself is asked.
	grid  grid
	cells []parabola
	// roughBefore adds up how much the function changes in such cells; highestFrom bounds it from a cell on.
	roughBefore, highestFrom []float64
}

// NewCurve tabulates a function that is 0 beyond a range, which may be infinite.
func NewCurve(at func(km float64) float64, rangeKm float64) *Curve {
	const nearestKm, farthestKm, tolerance, negligible = 1e-3, 50000, 1e-5, 1e-14
	c := &Curve{exact: at, rangeKm: min(rangeKm, farthestKm)}
	c.grid = newGrid(nearestKm*nearestKm, c.rangeKm*c.rangeKm, 6)
	c.cells = make([]parabola, c.grid.cells)
	c.roughBefore, c.highestFrom = make([]float64, c.grid.cells+1), make([]float64, c.grid.cells+1)
	for i := range c.cells {
		start, end := c.grid.start(i), c.grid.start(i+1)
		var values [9]float64
		for k := range values {
			values[k] = at(math.Sqrt(start + (end-start)*float64(k)/8))
		}
		fit, miss := parabolaThrough(start, end, values[0], values[4], values[8]), 0.0
		lowest, highest := math.Inf(1), 0.0
		for k, value := range values {
			miss = max(miss, math.Abs(fit.at(start+(end-start)*float64(k)/8)-value))
			lowest, highest = min(lowest, value), max(highest, value)
		}
		c.cells[i], c.highestFrom[i], c.roughBefore[i+1] = fit, highest, c.roughBefore[i]
		if fits := miss <= tolerance*lowest; !fits {
			c.cells[i].value = math.NaN()
			if i > 0 { // the first cell may hold an infinity, and no box is summed from so near
				c.roughBefore[i+1] += min(highest-lowest, 4*miss)
			}
		}
	}
	for i := len(c.cells) - 1; i >= 0; i-- {
		c.highestFrom[i] = max(c.highestFrom[i], c.highestFrom[i+1])
	}
	for i := len(c.cells) - 1; i > 0 && c.highestFrom[i] <= negligible*c.highestFrom[1]; i-- {
		c.rangeKm = min(c.rangeKm, math.Sqrt(c.grid.start(i)))
	}
	return c
}

func (c *Curve) atSquared(squared float64) float64 {
	i := c.grid.cell(squared)
	if i >= len(c.cells) {
		return 0
	}
	if value := c.cells[i].at(squared); value >= 0 {
		return value
	}
	return c.exact(math.Sqrt(squared))
}

func (c *Curve) cellAt(km float64) int { return min(c.grid.cell(km*km), len(c.cells)-1) }

// roughness is how much the function changes at corners and steps between two distances.
func (c *Curve) roughness(nearKm, farKm float64) float64 {
	return c.roughBefore[c.cellAt(farKm)+1] - c.roughBefore[c.cellAt(nearKm)]
}

// A Response is a table of two functions of a dose, such as chances of infection, that rise from 0 and level off.
type Response struct {
	grid  grid
	cells [][2]parabola
	top   [2]float64
	// linearTo is the dose up to which both are nearly straight.
	linearTo float64
}

// NewResponse tabulates two functions whose slope at 0 is at most steepest.
func NewResponse(at func(dose float64) [2]float64, steepest float64) *Response {
	const straightBelow, span, nearlyStraight = 1.0 / 512, 1 << 28, 0.93
	low := straightBelow / max(steepest, 1e-100)
	r := &Response{grid: newGrid(low, low*span, 4)}
	for i, straight := 0, true; i < r.grid.cells; i++ {
		start, end := r.grid.start(i), r.grid.start(i+1)
		first, middle, last := r.top, at((start+end)/2), at(end)
		r.cells = append(r.cells, [2]parabola{})
		for k := range last {
			r.cells[i][k] = parabolaThrough(start, end, first[k], middle[k], last[k])
			straight = straight && last[k] >= nearlyStraight*r.cells[0][k].slope*end
		}
		if r.top = last; straight {
			r.linearTo = end
		}
		if last == first {
			break
		}
	}
	return r
}

// At returns both functions' values.
func (r *Response) At(dose float64) (first, second float64) {
	i := r.grid.cell(dose)
	if i >= len(r.cells) {
		return r.top[0], r.top[1]
	}
	return r.cells[i][0].at(dose), r.cells[i][1].at(dose)
}
