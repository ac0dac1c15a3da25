package runner

// A Batch is a run of iterations, numbered from 1.
type Batch interface{ ~struct{ First, Count int } }

type span struct{ First, Count int }

// LastOf returns a batch's last iteration.
func LastOf[B Batch](batch B) int { return span(batch).First + span(batch).Count - 1 }

// Cover divides a range of iterations into the finished batches that serve, and those still to run.
// No batch crosses a bound of the usual ones, which must end where the range does.
func Cover[B Batch](wanted B, usual, finished []B) (kept, missing []B) {
	for _, bounds := range usual {
		next := max(span(bounds).First, span(wanted).First)
		leaveOut := func(until int) {
			if until > next {
				missing = append(missing, B{First: next, Count: until - next})
			}
		}
		for _, batch := range finished {
			if span(batch).First >= next && LastOf(batch) <= LastOf(bounds) {
				leaveOut(span(batch).First)
				kept, next = append(kept, batch), LastOf(batch)+1
			}
		}
		leaveOut(LastOf(bounds) + 1)
	}
	return kept, missing
}
