package params

import (
	"errors"
	"sort"
)

// A Chart is a curve through points [x, y]: straight between them, level before the first and after the last.
// A lone number is a level line.
type Chart [][]float64

// Check refuses points that are not pairs in rising order.
func (c Chart) Check() error {
	if len(c) == 1 && len(c[0]) == 1 && c[0][0] >= 0 {
		return nil
	}
	for i, point := range c {
		if len(point) != 2 || point[1] < 0 || i > 0 && point[0] < c[i-1][0] {
			return errChart
		}
	}
	if len(c) == 0 {
		return errChart
	}
	return nil
}

var errChart = errors.New("write a number, or points such as [[0, 1], [7, 0.5]], with x rising and y not below 0")

// At returns the chart's height at x; an empty chart is 0.
func (c Chart) At(x float64) float64 {
	if len(c) == 0 {
		return 0
	}
	last := c[len(c)-1]
	if len(c) == 1 || x >= last[0] {
		return last[len(last)-1]
	}
	i := sort.Search(len(c), func(i int) bool { return c[i][0] > x })
	if i == 0 {
		return c[0][1]
	}
	from, to := c[i-1], c[i]
	return from[1] + (to[1]-from[1])*(x-from[0])/(to[0]-from[0])
}
