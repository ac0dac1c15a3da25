package engine

import (
	"maps"
	"math"
	"slices"

	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/population"
)

// Weights are multiples of weightStep, so that their sums are exact, in whatever order threads add them up.
const weightStep = 0x1p-32

// A stratum is the candidates of one area, or those with no area.
type stratum struct {
	farms []int32
	soFar []float64 // adds up their weights
	// weight undoes the even spread: the stratum's share of all candidates' weight, times the number of strata.
	weight float64
}

func (index *Index) weightOf(farm int32) float64 {
	if index.Weights == nil {
		return 1
	}
	return index.Weights[farm]
}

// stratify groups the candidates by area, in the order of the areas.
func (index *Index) stratify(farms []population.Farm) (strata []*stratum) {
	byArea, total := map[int32]*stratum{}, 0.0
	for _, farm := range index.Candidates {
		s := byArea[farms[farm].Area]
		if s == nil {
			s = &stratum{}
			byArea[farms[farm].Area] = s
		}
		s.weight, total = s.weight+index.weightOf(farm), total+index.weightOf(farm)
		s.farms, s.soFar = append(s.farms, farm), append(s.soFar, s.weight)
	}
	for _, area := range slices.Sorted(maps.Keys(byArea)) {
		s := byArea[area]
		s.weight = max(math.Round(s.weight*float64(len(byArea))/total/weightStep), 1) * weightStep
		strata = append(strata, s)
	}
	return strata
}

// stratumOf returns where an iteration starts, or nil if index cases are not spread by area. Each cycle goes through
// all strata in a new random order. Iterations 2k-1 and 2k share one, so that odd and even halves see the same areas.
func (index *Index) stratumOf(root random.Stream, iteration int) *stratum {
	if len(index.strata) == 0 {
		return nil
	}
	pair, order := (iteration-1)/2, slices.Clone(index.strata)
	stream, place := root.Named("index areas").Sub(uint64(pair/len(order))), pair%len(order)
	for i := range place + 1 { // the Fisher-Yates shuffle, as far as it is needed
		other := i + stream.IntN(len(order)-i)
		order[i], order[other] = order[other], order[i]
	}
	return order[place]
}

func (s *stratum) draw(stream *random.Stream) int32 {
	at, _ := slices.BinarySearch(s.soFar, stream.Float64()*s.soFar[len(s.soFar)-1])
	return s.farms[at]
}

// IndexCycle returns the number of iterations in which index cases that are spread by area visit every area,
// twice each. It is 0 when they are not spread by area.
func (s *Simulation) IndexCycle() int { return 2 * len(s.index.strata) }
