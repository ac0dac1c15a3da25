package runner

import (
	"cmp"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestShardsAndFinishedBatchesHoldEachIterationOnce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		iterations, shards := rapid.IntRange(1, 1200).Draw(t, "iterations"), rapid.IntRange(1, 40).Draw(t, "shards")
		finished := rapid.SliceOf(rapid.Custom(func(t *rapid.T) span {
			return span{First: rapid.IntRange(1, 1300).Draw(t, "first"), Count: rapid.IntRange(1, 50).Draw(t, "count")}
		})).Draw(t, "finished")
		slices.SortFunc(finished, func(a, b span) int { return cmp.Or(a.First-b.First, b.Count-a.Count) })
		var usual []span
		for first := 1; first <= iterations; first += 50 {
			usual = append(usual, span{first, min(50, iterations+1-first)})
		}
		all, gaps := Cover(span{First: 1, Count: iterations}, usual, finished)
		for index := range shards {
			all = append(all, Missing(Shard{index + 1, shards}, gaps, iterations)...)
		}
		times := make([]int, iterations)
		for _, batch := range all {
			for i := range batch.Count {
				times[batch.First+i-1]++
			}
		}
		if at := slices.IndexFunc(times, func(n int) bool { return n != 1 }); at >= 0 {
			t.Fatalf("iteration %d is there %d times", at+1, times[at])
		}
	})
}
