package runner

import (
	"fmt"
	"strings"
)

// A Shard is one of several runs that divide every scenario's iterations. Index counts from 1.
type Shard struct{ Index, Of int }

// Share returns the first and the last of the shard's iterations.
func (s Shard) Share(iterations int) (first, last int) {
	return (s.Index-1)*iterations/s.Of + 1, s.Index * iterations / s.Of
}

// Missing returns the parts of a scenario's gaps that a shard has to run. The whole scenario is covered first, so that
// a finished batch serves even where it lies across two shards.
func Missing[B Batch](s Shard, gaps []B, iterations int) (batches []B) {
	from, to := s.Share(iterations)
	for _, gap := range gaps {
		if first, last := max(span(gap).First, from), min(LastOf(gap), to); first <= last {
			batches = append(batches, B{First: first, Count: last - first + 1})
		}
	}
	return batches
}

// Ranges writes ascending numbers as Slurm does: 1-3,7.
func Ranges(numbers []int) string {
	var parts []string
	for first, last := 0, 0; first < len(numbers); first = last + 1 {
		for last = first; last+1 < len(numbers) && numbers[last+1] == numbers[last]+1; {
			last++
		}
		part := fmt.Sprint(numbers[first])
		if last > first {
			part += fmt.Sprint("-", numbers[last])
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, ",")
}
