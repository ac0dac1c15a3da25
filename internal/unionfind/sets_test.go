package unionfind

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAgainstRelabellingEveryMember(t *testing.T) {
	draws := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		sets, want := New(3), []int32{0, 1, 2}
		for range draws.IntN(80) {
			if draws.IntN(2) == 0 {
				want = append(want, sets.Add())
				continue
			}
			a, b := draws.Int32N(int32(len(want))), draws.Int32N(int32(len(want)))
			sets.Merge(a, b)
			low, high := min(want[a], want[b]), max(want[a], want[b])
			for member := range want {
				if want[member] == high {
					want[member] = low
				}
			}
			if member := draws.Int32N(int32(len(want))); sets.Find(member) != want[member] {
				t.Fatalf("member %d is led by %d, want %d", member, sets.Find(member), want[member])
			}
		}
		if count := len(slices.Compact(slices.Sorted(slices.Values(want)))); sets.Count() != count {
			t.Fatalf("%d sets, want %d", sets.Count(), count)
		}
		if got := sets.TakeLeaders(); !slices.Equal(got, want) {
			t.Fatalf("leaders %v, want %v", got, want)
		}
	}
}

func TestResetStartsAgainFromZero(t *testing.T) {
	sets := New(5)
	if sets.Reset(); sets.Add() != 0 || sets.Count() != 1 {
		t.Errorf("got %+v, want one set", sets)
	}
}
