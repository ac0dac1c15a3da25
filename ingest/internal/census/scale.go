package census

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

func (m Measure) countsFarms() bool { return m == MeasureFarms || m == MeasureSizeClass }

// findRounding finds the step to which each scaled figure was rounded: 100 head, for thousands with one decimal.
func (c *censusTable) findRounding(s *censusSeries) {
	s.steps = make([]int64, len(s.kinds))
	for i, kind := range s.kinds {
		scale := c.spec.Scale
		if kind.Measure.countsFarms() {
			scale = c.farmsScale
		}
		if scale == 0 || scale == 1 {
			continue
		}
		step := max(1, int64(math.Round(scale)))
		for _, row := range s.rows {
			for row.cells[i].value%step != 0 {
				step = max(1, step/10)
			}
		}
		s.steps[i] = step
	}
}

// slack is how far a total may be from the sum of its rows by rounding alone: half a step for each figure.
func (s *censusSeries) slack(figure int, rows int64) int64 { return s.steps[figure] * (rows + 1) / 2 }

// trimCategories brings categories down to the row's head, where only rounding puts them above it.
func (s *censusSeries) trimCategories(values []int64) {
	first := s.position(MeasureCategory) // categories come last
	if first < 0 {
		return
	}
	weights := asWeights(values[first:])
	if excess := int64(sumOfWeights(weights)) - values[0]; excess > 0 && excess <= s.slack(0, int64(len(weights))) {
		copy(values[first:], shareOut(values[0], weights))
	}
}

// settleFarmsScale lets scale apply to farms too, unless they would then outnumber their animals:
// beside head in thousands, many tables count farms one by one.
func (c *censusTable) settleFarmsScale(all []*censusSeries) {
	c.farmsScale = cmp.Or(c.spec.FarmsScale, c.spec.Scale)
	if c.farmsScale <= 1 || c.spec.FarmsScale > 0 || c.spec.Farms == "" && len(c.spec.SizeClasses) == 0 {
		return
	}
	const what = "scale is set, and the table counts farms"
	if !slices.ContainsFunc(all, (*censusSeries).farmsOutnumberHead) {
		c.note(0, what, fmt.Sprintf("ASSUMED that farms too are multiplied by %.0f; if not, set farms_scale = 1", c.farmsScale))
		return
	}
	c.note(0, what, "ASSUMED that farms are counted one by one, since they would otherwise outnumber their animals; "+
		"if not, set farms_scale")
	for _, s := range all {
		for _, row := range s.rows {
			for i, kind := range s.kinds {
				if kind.Measure.countsFarms() {
					row.cells[i].value = int64(math.Round(float64(row.cells[i].value) / c.farmsScale))
				}
			}
		}
	}
	c.farmsScale = 1
}

func (s *censusSeries) farmsOutnumberHead() bool {
	sums := map[Measure]float64{}
	for _, row := range s.rows {
		for i, kind := range s.kinds {
			if row.cells[0].fault == nil {
				sums[kind.Measure] += float64(row.cells[i].value)
			}
		}
	}
	return sums[MeasureAnimals] > 0 && max(sums[MeasureFarms], sums[MeasureSizeClass]) > sums[MeasureAnimals]
}
