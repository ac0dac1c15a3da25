package density

import (
	"math"
	"slices"
	"sync"
)

// sharedValues is the least number of values that repays a goroutine.
const sharedValues = 1 << 14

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
	before, best := make([]float64, n+1), make([]float64, n+1)
	for end := 1; end <= n; end++ {
		best[end] = gain(sums[0], sums[end])
	}
	starts := make([][]int32, classes)
	for class := 1; class < classes; class++ {
		before, best = best, before
		starts[class] = make([]int32, n+1)
		firstEnd := class + 1
		if class == classes-1 {
			firstEnd = n
		}
		(&lastClass{sums, before, best, starts[class]}).solve(firstEnd, n, class, n-1)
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

// The total sum of squares is fixed, so the best partition has the greatest Σ gain = Σ (class sum)² / class size.
func gain(from, to prefixSum) float64 {
	sum := to.total - from.total
	return sum * sum / (to.count - from.count)
}

// A lastClass finds, for each end, where one more class should start, and the gain with it.
type lastClass struct {
	sums         []prefixSum
	before, best []float64 // by end: the greatest gain without the class, and with it
	starts       []int32
}

func (c *lastClass) solve(firstEnd, lastEnd, firstStart, lastStart int) {
	for firstEnd <= lastEnd {
		end, chosen, most := (firstEnd+lastEnd)/2, firstStart, math.Inf(-1)
		candidates, to := c.before[firstStart:min(lastStart+1, end)], c.sums[end]
		sums := c.sums[firstStart:][:len(candidates)]
		for i, before := range candidates {
			if total := before + gain(sums[i], to); total > most {
				chosen, most = firstStart+i, total
			}
		}
		c.best[end], c.starts[end] = most, int32(chosen)
		if lastEnd-firstEnd >= sharedValues {
			c.solveBothSides(firstEnd, end, lastEnd, firstStart, lastStart)
			return
		}
		if firstEnd < end {
			c.solve(firstEnd, end-1, firstStart, chosen)
		}
		firstEnd, firstStart = end+1, chosen
	}
}

func (c *lastClass) solveBothSides(firstEnd, solvedEnd, lastEnd, firstStart, lastStart int) {
	chosen := int(c.starts[solvedEnd])
	var left sync.WaitGroup
	left.Go(func() { c.solve(firstEnd, solvedEnd-1, firstStart, chosen) })
	c.solve(solvedEnd+1, lastEnd, chosen, lastStart)
	left.Wait()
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
