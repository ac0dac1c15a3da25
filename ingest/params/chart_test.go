package params

import (
	"math"
	"testing"

	"pgregory.net/rapid"
)

func TestChartAtWorkedExamples(t *testing.T) {
	slopes, step := Chart{{2, 10}, {6, 2}, {8, 3}}, Chart{{0, 1}, {5, 1}, {5, 9}, {7, 5}}
	for _, c := range []struct {
		chart   Chart
		x, want float64
	}{
		{nil, 3, 0},
		{Chart{{4}}, -1, 4}, {Chart{{4}}, 9, 4},
		{Chart{{4, 7}}, -1, 7}, {Chart{{4, 7}}, 9, 7},
		{slopes, math.Inf(-1), 10}, {slopes, 2, 10}, {slopes, 3, 8}, {slopes, 6, 2},
		{slopes, 7, 2.5}, {slopes, 8, 3}, {slopes, math.Inf(1), 3},
		{step, 4.9, 1}, {step, 5, 9}, {step, 6, 7},
	} {
		if got := c.chart.At(c.x); got != c.want {
			t.Errorf("%v at %v is %v, want %v", c.chart, c.x, got, c.want)
		}
	}
}

func TestChartIsStraightBetweenItsPoints(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var chart Chart
		x := -50.0
		for _, gap := range rapid.SliceOfN(rapid.Float64Range(0.1, 30), 2, 9).Draw(t, "gaps") {
			x += gap
			chart = append(chart, []float64{x, rapid.Float64Range(0, 100).Draw(t, "y")})
		}
		i, share := rapid.IntRange(1, len(chart)-1).Draw(t, "point"), rapid.Float64Range(0, 1).Draw(t, "share")
		mix := func(axis int) float64 { return (1-share)*chart[i-1][axis] + share*chart[i][axis] }
		if got := chart.At(mix(0)); !(math.Abs(got-mix(1)) < 1e-9) {
			t.Fatalf("%v at %v is %v, want %v", chart, mix(0), got, mix(1))
		}
	})
}
