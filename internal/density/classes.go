package density

import (
	"math"
	"slices"
)

// FisherJenks returns the largest value of each class, in the partition of values that has the least
// sum of squares within classes (Fisher 1958). Equal values share a class, so there may be fewer
// classes than asked for. The best start of the last class never moves left as values are added,
// which gives the exact answer in O(classes · n log n).
func FisherJenks(values []float64, classes int) []float64 {
	if len(values) == 0 || classes < 1 {
		return nil
	}
	distinct, sums := prefixSums(values)
	n := len(distinct)
	classes = min(classes, n)
	// The total sum of squares is fixed, so the best partition has the greatest Σ (class sum)² / class size.
	gain := func(from, to int) float64 {
		sum := sums[to].total - sums[from].total
		return sum * sum / (sums[to].count - sums[from].count)
	}
	before, best := make([]float64, n+1), make([]float64, n+1)
	for end := 1; end <= n; end++ {
		best[end] = gain(0, end)
	}
	starts := make([][]int32, classes)
	for class := 1; class < classes; class++ {
		before, best = best, before
		starts[class] = make([]int32, n+1)
		var solve func(firstEnd, lastEnd, firstStart, lastStart int)
		solve = func(firstEnd, lastEnd, firstStart, lastStart int) {
			if firstEnd > lastEnd {
				return
			}
			end, chosen, most := (firstEnd+lastEnd)/2, firstStart, math.Inf(-1)
			for start := firstStart; start <= min(lastStart, end-1); start++ {
				if total := before[start] + gain(start, end); total > most {
					chosen, most = start, total
				}
			}
			best[end], starts[class][end] = most, int32(chosen)
			solve(firstEnd, end-1, firstStart, chosen)
			solve(end+1, lastEnd, chosen, lastStart)
		}
		if class == classes-1 {
			solve(n, n, class, n-1)
		} else {
			solve(class+1, n, class, n-1)
		}
	}
	limits := make([]float64, classes)
	for class, end := classes-1, n; class >= 0; class-- {
		limits[class] = distinct[end-1]
		if class > 0 {
			end = int(starts[class][end])
		}
	}
	return limits
}

// Class returns the class of a value, given each class's largest. The last class takes all that is larger.
func Class(limits []float64, value float64) int {
	class, _ := slices.BinarySearch(limits, value)
	return min(class, len(limits)-1)
}

type prefixSum struct{ count, total float64 }

// prefixSums sums the values below each distinct one, measured from the median to keep the sums small.
func prefixSums(values []float64) (distinct []float64, sums []prefixSum) {
	sorted := slices.Clone(values)
	slices.Sort(sorted)
	median, total := sorted[len(sorted)/2], 0.0
	sums = make([]prefixSum, 1, len(sorted)+1)
	for i, value := range sorted {
		total += value - median
		if i+1 == len(sorted) || sorted[i+1] != value {
			sums = append(sums, prefixSum{float64(i + 1), total})
		}
	}
	return slices.Compact(sorted), sums
}
