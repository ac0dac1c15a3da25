package export

import (
	"cmp"
	"fmt"
	"path"
	"slices"

	"github.com/hato-epi/hato/engine"
)

// Batches divides iterations into the runs that share a file: tens up to 100, fifties up to 1,000,
// five hundreds up to 10,000, and so on. A short study keeps every core busy, a long one makes few files,
// and asking for more iterations moves no bound but the last.
func Batches(iterations int) []engine.Batch {
	var batches []engine.Batch
	size, sizeHoldsUntil := 10, 100
	for done := 0; done < iterations; done += size {
		if done == sizeHoldsUntil {
			size, sizeHoldsUntil = done/2, done*10
		}
		batches = append(batches, engine.Batch{First: done + 1, Count: min(size, iterations-done)})
	}
	return batches
}

func batchPlace(scenario string, batch engine.Batch) place {
	return place{scenario, fmt.Sprintf("%09d-%09d", batch.First, batch.First+batch.Count-1)}
}

// BatchFiles lists the files that a simulation writes for one batch.
func BatchFiles(scenario string, batch engine.Batch) (files []File) {
	for _, table := range []string{"iterations", "events", "daily", "usage", "burdens", "reached"} {
		files = append(files, batchPlace(scenario, batch).file(table))
	}
	return files
}

// WholeBatches returns the batches that have all their files among some paths: by first iteration, and then longest first.
func WholeBatches(scenario string, paths map[string]bool) (batches []engine.Batch) {
	for name := range paths {
		var first, last int
		if _, err := fmt.Sscanf(path.Base(name), "%d-%d.parquet", &first, &last); err != nil || last < first {
			continue
		}
		batch := engine.Batch{First: first, Count: last - first + 1}
		if files := BatchFiles(scenario, batch); files[0].Path == name && !slices.ContainsFunc(files, func(f File) bool { return !paths[f.Path] }) {
			batches = append(batches, batch)
		}
	}
	slices.SortFunc(batches, func(a, b engine.Batch) int { return cmp.Or(a.First-b.First, b.Count-a.Count) })
	return batches
}
