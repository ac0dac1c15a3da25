package maps

import (
	"cmp"
	"slices"

	"github.com/hato-epi/hato/internal/density"
)

// leastTopShare is the part of the coloured land that the top class must cover, to be seen.
const leastTopShare = 0.002

// limitsOf returns the largest value of each class.
func (s Style) limitsOf(sizes []float64, classes int) []float64 {
	if s.Quantile {
		return density.Quantiles(sizes, classes)
	}
	return density.FisherJenks(sizes, classes)
}

// visibleLimits keeps a speck, such as a small island, from having the top class to itself and leaving
// the country pale. The speck's values are then classed as if they were the highest of the other land.
func (s Style) visibleLimits(sizes, km2 []float64, classes int) []float64 {
	limits := s.limitsOf(sizes, classes)
	if len(limits) < 2 || s.Quantile {
		return limits
	}
	var total, top float64
	for i, size := range sizes {
		if total += km2[i]; size > limits[len(limits)-2] {
			top += km2[i]
		}
	}
	if top >= leastTopShare*total {
		return limits
	}
	order := make([]int, len(sizes))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(sizes[b], sizes[a]) })
	specks := 0
	for top = km2[order[0]]; top < leastTopShare*total; top += km2[order[specks]] {
		specks++
	}
	capped := slices.Clone(sizes)
	for _, i := range order[:specks] {
		capped[i] = sizes[order[specks]]
	}
	wider := s.limitsOf(capped, classes)
	if len(wider) < len(limits) {
		return limits
	}
	wider[len(wider)-1] = limits[len(limits)-1]
	return wider
}

// limitsAbout classes the sizes on each side of the threshold apart, with round limits.
func (s Style) limitsAbout(sizes, km2 []float64) (limits []float64) {
	var sides, sidesKm2 [2][]float64 // up to the threshold, and above
	for i, size := range sizes {
		side := 0
		if size > s.Threshold {
			side = 1
		}
		sides[side], sidesKm2[side] = append(sides[side], size), append(sidesKm2[side], km2[i])
	}
	all := cmp.Or(s.Classes, defaultThresholdClasses)
	below := all / 2
	if len(sides[0]) == 0 {
		below = 1
	} else if len(sides[1]) == 0 {
		below = all - 1
	}
	highest := slices.Max(sizes)
	for side, classes := range []int{below, all - below} {
		found := s.visibleLimits(sides[side], sidesKm2[side], classes)
		for _, limit := range found[:max(len(found)-1, 0)] {
			if limit = roundTo(limit, 2); limit < highest {
				limits = append(limits, limit)
			}
		}
	}
	return append(limits, max(highest, s.Threshold))
}

// limitsOfCounts gives each count from 1 to OutOf a class, as far as the classes go round.
func (s Style) limitsOfCounts() (limits []float64) {
	const mostClasses = 9
	classes := min(s.OutOf, cmp.Or(s.Classes, mostClasses))
	for class := 1; class <= classes; class++ {
		limits = append(limits, float64(class*s.OutOf/classes))
	}
	return limits
}
