package pipeline

import (
	"cmp"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/hato-epi/hato/engine"
)

func TestShardsAndFinishedBatchesHoldEachIterationOnce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		iterations, shards := rapid.IntRange(1, 1200).Draw(t, "iterations"), rapid.IntRange(1, 40).Draw(t, "shards")
		finished := rapid.SliceOf(rapid.Custom(func(t *rapid.T) engine.Batch {
			return engine.Batch{First: rapid.IntRange(1, 1300).Draw(t, "first"), Count: rapid.IntRange(1, 50).Draw(t, "count")}
		})).Draw(t, "finished")
		slices.SortFunc(finished, func(a, b engine.Batch) int { return cmp.Or(a.First-b.First, b.Count-a.Count) })
		all, gaps := cover(engine.Batch{First: 1, Count: iterations}, finished)
		for index := range shards {
			all = append(all, Shard{index + 1, shards}.missing(gaps, iterations)...)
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
