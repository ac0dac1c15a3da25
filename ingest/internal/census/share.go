package census

import (
	"cmp"
	"slices"
)

func sumOfWeights(weights []float64) (sum float64) {
	for _, weight := range weights {
		sum += weight
	}
	return sum
}

func asWeights(counts []int64) []float64 {
	weights := make([]float64, len(counts))
	for i, n := range counts {
		weights[i] = float64(n)
	}
	return weights
}

// shareOut splits total in proportion to weights, by largest remainders. With no weight, all shares are 0.
func shareOut(total int64, weights []float64) []int64 {
	shares, remainders, sum := make([]int64, len(weights)), make([]float64, len(weights)), sumOfWeights(weights)
	var takers []int
	left := total
	for i, weight := range weights {
		if weight > 0 {
			quota := float64(total) * (weight / sum)
			shares[i] = int64(quota)
			remainders[i], left, takers = quota-float64(shares[i]), left-shares[i], append(takers, i)
		}
	}
	slices.SortStableFunc(takers, func(a, b int) int { return cmp.Compare(remainders[b], remainders[a]) })
	for _, i := range takers[:min(left, int64(len(takers)))] {
		shares[i]++
	}
	return shares
}

// splitFigures shares a row's figures among areas, so that each area's figures agree if the row's do:
// farms follow the weights, head follow the farms and their size classes, and categories follow the head.
func splitFigures(kinds []Count, values []int64, weights []float64) [][]int64 {
	byFigure := make([][]int64, len(kinds))
	byFigure[0] = splitHead(values[0], splitFarms(kinds, values, weights, byFigure), weights)
	uncategorised := asWeights(byFigure[0])
	for i, kind := range kinds {
		if kind.Measure != MeasureCategory {
			continue
		}
		if float64(values[i]) > sumOfWeights(uncategorised) {
			byFigure[i] = shareOut(values[i], weights)
			continue
		}
		byFigure[i] = shareOut(values[i], uncategorised)
		for a, n := range byFigure[i] {
			uncategorised[a] -= float64(n)
		}
	}
	byArea := make([][]int64, len(weights))
	for a := range byArea {
		for _, shares := range byFigure {
			byArea[a] = append(byArea[a], shares[a])
		}
	}
	return byArea
}

// A classShare is how many farms of one size class each area has.
type classShare struct {
	minHead, maxHead int
	farms            []int64
}

// splitFarms fills the farms and size classes of byFigure. Farms of no class are returned as an open one.
func splitFarms(kinds []Count, values []int64, weights []float64, byFigure [][]int64) (classes []classShare) {
	classed, allClassed := make([]int64, len(weights)), int64(0)
	for i, kind := range kinds {
		if kind.Measure == MeasureSizeClass {
			byFigure[i] = shareOut(values[i], weights)
			classes, allClassed = append(classes, classShare{kind.MinHead, kind.MaxHead, byFigure[i]}), allClassed+values[i]
			addFigures(classed, byFigure[i])
		}
	}
	switch i := slices.IndexFunc(kinds, func(kind Count) bool { return kind.Measure == MeasureFarms }); {
	case i < 0:
	case values[i] < allClassed:
		byFigure[i] = shareOut(values[i], asWeights(classed))
		return []classShare{{1, 0, byFigure[i]}}
	default:
		rest := shareOut(values[i]-allClassed, weights)
		addFigures(classed, rest)
		byFigure[i], classes = classed, append(classes, classShare{1, 0, rest})
	}
	return classes
}

// splitHead gives each farm the least of its class, and shares the rest by the room that the classes leave.
func splitHead(head int64, classes []classShare, weights []float64) []int64 {
	least, room, open := make([]int64, len(weights)), make([]float64, len(weights)), make([]float64, len(weights))
	rest := head
	for _, class := range classes {
		for a, farms := range class.farms {
			least[a], rest = least[a]+farms*int64(class.minHead), rest-farms*int64(class.minHead)
			if class.maxHead == 0 {
				open[a] += float64(farms) * float64(class.minHead)
			} else {
				room[a] += float64(farms) * float64(class.maxHead-class.minHead)
			}
		}
	}
	if rest == head {
		return shareOut(head, weights)
	}
	if allOpen := sumOfWeights(open); allOpen > 0 {
		stretch := max(1, (float64(rest)-sumOfWeights(room))/allOpen)
		for a := range room {
			room[a] += open[a] * stretch
		}
	}
	if rest < 0 || sumOfWeights(room) == 0 {
		return shareOut(head, asWeights(least))
	}
	addFigures(least, shareOut(rest, room))
	return least
}

func addFigures(sums, more []int64) {
	for i, n := range more {
		sums[i] += n
	}
}
