package density

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"
)

// A span is a stretch of a horizontal line that lies on land.
type span struct{ west, east float64 }

// scan cuts the union of the polygons along the lines y0, y0+spacing, ...
// Gaps of up to sliver are closed, so that neighbours leave no seam.
func scan(land []orb.Polygon, y0, spacing float64, count int, sliver float64) [][]span {
	lines := make([][]span, count)
	crossings := make([][]float64, count)
	lineAbove := func(y float64) int { return min(max(int(math.Ceil((y-y0)/spacing)), 0), count) }
	for _, polygon := range land {
		first, end := count, 0
		for _, ring := range polygon {
			for i, a := range ring {
				b := ring[(i+1)%len(ring)]
				if a[1] > b[1] {
					a, b = b, a
				}
				from, to := lineAbove(a[1]), lineAbove(b[1])
				first, end = min(first, from), max(end, to)
				for line := from; line < to; line++ {
					along := (y0 + float64(line)*spacing - a[1]) / (b[1] - a[1])
					crossings[line] = append(crossings[line], a[0]+along*(b[0]-a[0]))
				}
			}
		}
		for line := first; line < end; line++ {
			xs := crossings[line]
			slices.Sort(xs)
			for i := 0; i+1 < len(xs); i += 2 {
				lines[line] = append(lines[line], span{xs[i], xs[i+1]})
			}
			crossings[line] = xs[:0]
		}
	}
	onEveryCore(func(worker, workers int) {
		for i := worker; i < count; i += workers {
			lines[i] = merge(lines[i], sliver)
		}
	})
	return lines
}

func merge(spans []span, sliver float64) []span {
	slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.west, b.west) })
	merged := spans[:0]
	for _, s := range spans {
		if last := len(merged) - 1; last >= 0 && s.west <= merged[last].east+sliver {
			merged[last].east = max(merged[last].east, s.east)
		} else {
			merged = append(merged, s)
		}
	}
	return merged
}

// colFrom returns the first column whose centre is at or east of x, or Cols.
func (g Grid) colFrom(x float64) int {
	return min(max(int(math.Ceil((x-g.X0)/g.CellKm)), 0), g.Cols)
}

// Inside reports, for each cell, whether its centre lies in any of the polygons.
func Inside(g Grid, land []orb.Polygon) []bool {
	inside := make([]bool, g.Cols*g.Rows)
	for row, spans := range scan(land, g.Y0, g.CellKm, g.Rows, 0) {
		for _, s := range spans {
			for col, end := g.colFrom(s.west), g.colFrom(s.east); col < end; col++ {
				inside[row*g.Cols+col] = true
			}
		}
	}
	return inside
}

// CorrectEdges divides each value by the share of the kernel around its cell that lies on land.
// The share is integrated exactly from west to east, on lines 1/128 of the radius apart.
// A cell whose kernel meets next to no land keeps its value.
func CorrectEdges(g Grid, values []float64, land []orb.Polygon, radiusKm float64) {
	const leastShare = 1e-6
	spacing := radiusKm / 128
	south := g.Y0 - radiusKm + spacing/2
	count := int((float64(g.Rows-1)*g.CellKm+2*radiusKm)/spacing) + 1
	lines := scan(land, south, spacing, count, radiusKm/1000)
	scale := 3 * spacing / (math.Pi * math.Pow(radiusKm, 6))
	correctRow := func(row int, partial, whole []float64) {
		cells := values[row*g.Cols:][:g.Cols]
		if slices.Max(cells) == 0 {
			return
		}
		clear(partial)
		clear(whole)
		y := g.Y0 + float64(row)*g.CellKm
		for line := max(int((y-radiusKm-south)/spacing), 0); line < count; line++ {
			dy := south + float64(line)*spacing - y
			if dy >= radiusKm {
				break
			}
			if chord2 := radiusKm*radiusKm - dy*dy; chord2 > 0 {
				for _, s := range lines[line] {
					g.addEastOf(s.west, chord2, 1, partial, whole)
					g.addEastOf(s.east, chord2, -1, partial, whole)
				}
			}
		}
		covered := 0.0
		for col := range cells {
			covered += whole[col]
			if share := scale * (covered + partial[col]); share > leastShare {
				cells[col] /= min(share, 1)
			}
		}
	}
	onEveryCore(func(worker, workers int) {
		partial, whole := make([]float64, g.Cols), make([]float64, g.Cols+1)
		for row := worker; row < g.Rows; row += workers {
			correctRow(row, partial, whole)
		}
	})
}

// addEastOf adds, for each column, sign · ∫(chord2 − t²)² dt over the part of its kernel east of x.
// Columns whose kernel lies wholly east of x take one step in whole, which the caller sums.
func (g Grid) addEastOf(x, chord2, sign float64, partial, whole []float64) {
	chord := math.Sqrt(chord2)
	half := 8.0 / 15 * chord2 * chord2 * chord
	end := g.colFrom(x + chord)
	for col := g.colFrom(x - chord); col < end; col++ {
		t := g.X0 + float64(col)*g.CellKm - x
		partial[col] += sign * (half + t*(chord2*chord2+t*t*(0.2*t*t-2.0/3*chord2)))
	}
	whole[end] += sign * 2 * half
}
