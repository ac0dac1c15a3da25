package network

import (
	"context"
	"math"
	"sync"
)

// A budget limits a measure's work, in steps: links followed and holdings visited.
// It counts no time, so that every machine gives the same results.
type budget float64

const unlimited = budget(math.MaxFloat64)

// after is what the first done of total like tasks may spend. A hopeless attempt thus ends early.
func (b budget) after(done, total int) float64 {
	const headStart = 0.05
	return float64(b) * min(1, headStart+float64(done)/float64(total))
}

// A worker does a task at the same time as others, and then merges its result alone.
type worker struct {
	do    func(task int)
	merge func(task int) (carryOn bool)
}

// runInOrder merges tasks in their order, so that neither sums nor the point of stopping depend on the workers.
func runInOrder(ctx context.Context, workers, tasks int, newWorker func() worker) error {
	var group sync.WaitGroup
	turn := sync.NewCond(new(sync.Mutex))
	taken, merged, stopped := 0, 0, false
	for range min(max(workers, 1), tasks) {
		group.Go(func() {
			w := newWorker()
			turn.L.Lock()
			defer turn.L.Unlock()
			for !stopped && taken < tasks {
				task := taken
				taken++
				turn.L.Unlock()
				w.do(task)
				turn.L.Lock()
				for merged != task {
					turn.Wait()
				}
				stopped = stopped || ctx.Err() != nil || !w.merge(task)
				merged++
				turn.Broadcast()
			}
		})
	}
	group.Wait()
	return ctx.Err()
}

// wordSources is how many sources are followed at once, one in each bit of a word.
const wordSources = 64

// A credit is what some sources add to a holding's total.
type credit struct {
	holding int32
	amount  int64
}

// A wordSearch appends the credits of up to wordSources sources. It may give up once past maxSteps.
type wordSearch func(sources []int32, maxSteps float64, credits []credit) (_ []credit, steps int)

// sumOverSources totals each holding's credits from all sources. It returns nil if that is beyond the budget.
func sumOverSources(ctx context.Context, workers int, limit budget, lists adjacency, newSearch func() wordSearch) ([]int64, error) {
	sources, totals := lists.sources(), make([]int64, lists.holdings())
	words, spent := (len(sources)+wordSources-1)/wordSources, 0
	err := runInOrder(ctx, workers, words, func() worker {
		search := newSearch()
		var credits []credit
		var steps int
		return worker{
			do: func(word int) {
				first := word * wordSources
				credits, steps = search(sources[first:min(first+wordSources, len(sources))], limit.after(word+1, words), credits[:0])
			},
			merge: func(word int) bool {
				if spent += steps; float64(spent) > limit.after(word+1, words) {
					totals = nil
					return false
				}
				for _, c := range credits {
					totals[c.holding] += c.amount
				}
				return true
			},
		}
	})
	return totals, err
}
