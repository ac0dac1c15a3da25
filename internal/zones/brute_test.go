package zones

import (
	"math"
	"slices"
)

// brute answers from the foci alone, without arcs. A place outside every circle is enclosed when the segments
// between overlapping foci form a loop around it: one that crosses a ray from the place an odd number of times.
type brute struct {
	foci       []vector
	radius     float64
	neighbours [][]int
}

func (b *brute) add(focus vector) {
	var near []int
	for i, other := range b.foci {
		if other.minus(focus).squared() <= 4*b.radius*b.radius {
			near = append(near, i)
			b.neighbours[i] = append(b.neighbours[i], len(b.foci))
		}
	}
	b.foci, b.neighbours = append(b.foci, focus), append(b.neighbours, near)
}

// part returns the first focus of the outermost group of circles that covers or encloses a place.
func (b *brute) part(place vector) int {
	part, westmost := none, math.Inf(1)
	side := make([]int, len(b.foci))
	for first := range b.foci {
		if side[first] != 0 {
			continue
		}
		side[first] = 1
		holds, west := false, math.Inf(1)
		for queue := []int{first}; len(queue) > 0; queue = queue[1:] {
			p := b.foci[queue[0]].minus(place)
			holds, west = holds || p.squared() <= b.radius*b.radius, min(west, p.x)
			for _, j := range b.neighbours[queue[0]] {
				want := side[queue[0]]
				if q := b.foci[j].minus(place); (p.y > 0) != (q.y > 0) && p.cross(q)*(q.y-p.y) > 0 {
					want = -want
				}
				if side[j] == 0 {
					side[j], queue = want, append(queue, j)
				}
				holds = holds || side[j] != want
			}
		}
		if holds && west < westmost {
			part, westmost = first, west
		}
	}
	return part
}

// perimeterKm samples every circle for places that have open ground just beyond them.
func (b *brute) perimeterKm(samples int) float64 {
	open := 0
	for k, focus := range b.foci {
		if slices.ContainsFunc(b.foci[:k], func(twin vector) bool { return twin.minus(focus).squared() < 1e-18 }) {
			continue
		}
		for i := range samples {
			sin, cos := math.Sincos(2 * math.Pi * (float64(i) + 0.5) / float64(samples))
			if b.part(focus.plus(vector{cos, sin}.times(b.radius*(1+1e-9)))) == none {
				open++
			}
		}
	}
	return 2 * math.Pi * b.radius * float64(open) / float64(samples)
}

// A raster is a square of pixels, which says where water poured in at a corner gets to.
type raster struct {
	corner  vector
	pixelKm float64
	flooded [rasterSide * rasterSide]bool
	dryKm2  float64
}

const rasterSide = 256

func flood(foci []vector, radius float64, corner vector, pixelKm float64) *raster {
	r := &raster{corner: corner, pixelKm: pixelKm, dryKm2: rasterSide * rasterSide * pixelKm * pixelKm}
	blocked := func(pixel int) bool {
		middle := corner.plus(vector{float64(pixel%rasterSide) + 0.5, float64(pixel/rasterSide) + 0.5}.times(pixelKm))
		for _, focus := range foci {
			if focus.minus(middle).squared() <= radius*radius {
				return true
			}
		}
		return false
	}
	for stack := []int{0}; len(stack) > 0; {
		pixel := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if pixel >= 0 && pixel < len(r.flooded) && !r.flooded[pixel] && !blocked(pixel) {
			r.flooded[pixel] = true
			r.dryKm2 -= pixelKm * pixelKm
			stack = append(stack, pixel-1, pixel+1, pixel-rasterSide, pixel+rasterSide)
		}
	}
	return r
}

func (r *raster) dry(place vector) bool {
	pixel := place.minus(r.corner).times(1 / r.pixelKm)
	return !r.flooded[int(pixel.y)*rasterSide+int(pixel.x)]
}
