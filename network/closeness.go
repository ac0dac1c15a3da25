package network

import (
	"context"
	"math"
	"math/bits"
)

// inCloseness is 1 / the sum of the distances to each holding from those that reach it, and NaN if none does.
// It is nil when beyond the budget.
func inCloseness(ctx context.Context, workers int, limit budget, links adjacency) ([]float64, error) {
	sums, err := sumOverSources(ctx, workers, limit, links, func() wordSearch { return distanceSearch(links) })
	if sums == nil || err != nil {
		return nil, err
	}
	closeness := make([]float64, len(sums))
	for holding, sum := range sums {
		closeness[holding] = math.NaN()
		if sum > 0 {
			closeness[holding] = 1 / float64(sum)
		}
	}
	return closeness, nil
}

// distanceSearch is a multi-source breadth-first search (Then and others 2014).
func distanceSearch(links adjacency) wordSearch {
	type state struct {
		seen, arriving uint64
		credit         int // 1 + its place among the credits
	}
	type wave struct {
		holding int32
		sources uint64
	}
	states := make([]state, links.holdings())
	var front []wave
	var next []int32
	return func(sources []int32, maxSteps float64, credits []credit) ([]credit, int) {
		steps := 0
		for bit, source := range sources {
			states[source] = state{seen: 1 << bit, arriving: 1 << bit}
		}
		next = append(next[:0], sources...)
		for distance := int64(0); len(next) > 0; distance++ {
			front = front[:0]
			for _, holding := range next {
				s := &states[holding]
				if s.credit == 0 {
					credits = append(credits, credit{holding: holding})
					s.credit = len(credits)
				}
				credits[s.credit-1].amount += distance * int64(bits.OnesCount64(s.arriving))
				front = append(front, wave{holding, s.arriving})
				s.arriving = 0
				steps += 1 + len(links.of(holding))
			}
			if next = next[:0]; float64(steps) > maxSteps {
				break
			}
			for _, w := range front {
				for _, destination := range links.of(w.holding) {
					s := &states[destination]
					if fresh := w.sources &^ s.seen; fresh != 0 {
						if s.arriving == 0 {
							next = append(next, destination)
						}
						s.seen |= fresh
						s.arriving |= fresh
					}
				}
			}
		}
		for _, c := range credits {
			states[c.holding] = state{}
		}
		return credits, steps
	}
}
