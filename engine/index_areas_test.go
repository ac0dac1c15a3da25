package engine

import (
	"math"
	"slices"
	"testing"

	"github.com/hato-epi/hato/population"
)

type start struct {
	farms  []int32
	weight float64
}

type startRecorder []start

func (r startRecorder) Observe(o *Outbreak) error {
	r[o.Iteration-1].weight = o.Totals.Weight
	for _, event := range o.Events {
		if event.Kind == Infected {
			r[o.Iteration-1].farms = append(r[o.Iteration-1].farms, event.Farm)
		}
	}
	return nil
}

func (startRecorder) Close(bool) error { return nil }

// unevenAreas gives the areas of 8 farms: four in one, two in the next, one alone, and one in none.
var unevenAreas = []int32{0, 0, 0, 0, 1, 1, 2, population.NoArea}

func startsOf(t *testing.T, index Index, seed uint64, batches ...Batch) []start {
	t.Helper()
	pop := inRow(0, 1, 2, 3, 4, 5, 6, 7)
	for i, area := range unevenAreas {
		pop.Farms[i].Area = area
	}
	s, err := New(NewWorld(pop, nil), layered(t, clinicalAtOnce, "stop.max_days = 1"), index)
	if err != nil {
		t.Fatal(err)
	}
	starts := make(startRecorder, batches[0].First+batches[0].Count-1)
	if err := s.Run(t.Context(), seed, batches, 2, func(Batch) (Observer, error) { return starts, nil }); err != nil {
		t.Fatal(err)
	}
	return starts
}

func TestEachCycleStartsAPairInEveryArea(t *testing.T) {
	index := Index{Count: 2, ByArea: true}
	starts, orders := startsOf(t, index, 1, Batch{1, 80}), map[[4]int32]bool{}
	for cycle := range slices.Chunk(starts, 8) {
		var order [4]int32
		for i, s := range cycle {
			area := unevenAreas[s.farms[0]]
			if i%2 == 1 && area != order[i/2] || len(s.farms) != 2 || s.farms[0] == s.farms[1] {
				t.Fatalf("iteration %d of the cycle %v", i+1, cycle)
			}
			order[i/2] = area
		}
		if !slices.Equal(slices.Sorted(slices.Values(order[:])), []int32{population.NoArea, 0, 1, 2}) {
			t.Errorf("a cycle visits %v", order)
		}
		orders[order] = true
	}
	if len(orders) < 4 {
		t.Errorf("10 cycles have only the orders %v", orders)
	}
	same := func(a, b start) bool { return slices.Equal(a.farms, b.farms) && a.weight == b.weight }
	if !slices.EqualFunc(starts, startsOf(t, index, 1, Batch{44, 37}, Batch{1, 43}), same) {
		t.Error("the index cases depend on the batches")
	}
	if slices.EqualFunc(starts, startsOf(t, index, 2, Batch{1, 80}), same) {
		t.Error("the index cases do not depend on the seed")
	}
}

func TestWeightsGiveEachFarmItsNationalChance(t *testing.T) {
	const iterations = 8000
	for _, c := range []struct {
		index Index
		want  []float64
	}{
		{Index{Count: 1}, slices.Repeat([]float64{0.125}, 8)},
		{Index{Count: 2}, slices.Repeat([]float64{0.25}, 8)},
		{Index{Count: 1, Candidates: []int32{0, 1, 2, 6}}, []float64{0.25, 0.25, 0.25, 0, 0, 0, 0.25, 0}},
		{Index{Count: 1, Weights: []float64{1, 4, 0, 0, 0, 0, 3, 2}}, []float64{0.1, 0.4, 0, 0, 0, 0, 0.3, 0.2}},
	} {
		c.index.ByArea = true
		got := make([]float64, 8)
		for _, s := range startsOf(t, c.index, 1, Batch{1, iterations}) {
			for _, farm := range s.farms {
				got[farm] += s.weight / iterations
			}
		}
		if !slices.EqualFunc(got, c.want, func(a, b float64) bool { return math.Abs(a-b) <= 0.15*b }) {
			t.Errorf("got the chances %.3f, want %v", got, c.want)
		}
	}
}
