package countsort

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAgainstPickingOutEachKey(t *testing.T) {
	draws := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		keys := draws.IntN(12)
		keyOf, sort := make([]int32, draws.IntN(4*keys+1)), New(keys)
		for item := range keyOf {
			keyOf[item] = draws.Int32N(int32(keys))
			sort.Count(keyOf[item])
		}
		got := make([]int, sort.Total())
		for item, key := range keyOf {
			got[sort.Place(key)] = item
		}
		want, starts := []int{}, []int32{0}
		for key := range int32(keys) {
			for item := range keyOf {
				if keyOf[item] == key {
					want = append(want, item)
				}
			}
			starts = append(starts, int32(len(want)))
		}
		if !slices.Equal(got, want) || !slices.Equal(sort.Starts(), starts) {
			t.Fatalf("keys %v: order %v from %v, want %v from %v", keyOf, got, sort.Starts(), want, starts)
		}
	}
}
