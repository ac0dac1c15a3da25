package census

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func drawAreaWeights(t *rapid.T) []float64 {
	return append(rapid.SliceOfN(rapid.Float64Range(0, 1e6), 0, 12).Draw(t, "weights"), 1)
}

func TestCensusSharesAreExactAndWithinOneOfTheirQuota(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		total, weights := rapid.Int64Range(0, 1e12).Draw(t, "total"), drawAreaWeights(t)
		left := total
		for i, share := range shareOut(total, weights) {
			left -= share
			if quota := float64(total) * weights[i] / sumOfWeights(weights); math.Abs(float64(share)-quota) > 1 || weights[i] == 0 && share != 0 {
				t.Fatalf("share %d for a quota of %g", share, quota)
			}
		}
		if left != 0 {
			t.Fatalf("%d left over", left)
		}
	})
}

func TestSpreadCensusFiguresAgreeInEveryArea(t *testing.T) {
	kinds := []Count{
		{Measure: MeasureAnimals}, {Measure: MeasureFarms}, {Measure: MeasureSizeClass, MinHead: 1, MaxHead: 9},
		{Measure: MeasureSizeClass, MinHead: 10}, {Measure: MeasureCategory}, {Measure: MeasureCategory},
	}
	rapid.Check(t, func(t *rapid.T) {
		values := make([]int64, len(kinds))
		for _, herd := range rapid.SliceOfN(rapid.Int64Range(1, 200), 1, 40).Draw(t, "herds") {
			addFigures(values, []int64{herd, 1, 1 - min(1, herd/10), min(1, herd/10), herd / 3, herd - herd/3})
		}
		sums := make([]int64, len(kinds))
		for _, area := range splitFigures(kinds, values, drawAreaWeights(t)) {
			addFigures(sums, area)
			head, farms, small, large := area[0], area[1], area[2], area[3]
			if farms != small+large || head < small+10*large || large == 0 && head > 9*small || area[4]+area[5] != head {
				t.Fatalf("no herds give the figures %v", area)
			}
		}
		if !slices.Equal(sums, values) {
			t.Fatalf("the areas add up to %v, not %v", sums, values)
		}
	})
}
