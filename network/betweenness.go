package network

import (
	"context"
	"errors"
	"math"
)

// fewestSources is the smallest sample that is published unasked: the errors of a smaller one mean little.
const fewestSources = 30

// A dependency is how many of one source's shortest paths go through a holding, ties shared.
type dependency struct {
	holding int32
	paths   float64
}

// dependencySums add up the dependencies on the first sources of a list.
type dependencySums struct {
	sums, squares []float64
	sources       int
}

// sumDependencies takes sources in order until the budget is spent, or shows itself too small for fewestSources.
func sumDependencies(ctx context.Context, workers int, limit budget, links adjacency, sources []int32) (dependencySums, error) {
	total := dependencySums{sums: make([]float64, links.holdings()), squares: make([]float64, links.holdings())}
	// Sources go in groups where they are cheap, so that workers seldom wait for their turn.
	const linksPerTask = 4 << 20
	group, spent := min(max(linksPerTask/(len(links.items)+1), 1), 256), 0
	err := runInOrder(ctx, workers, (len(sources)+group-1)/group, func() worker {
		search := pathSearch{links: links, distances: make([]int32, links.holdings()), weights: make([]float64, links.holdings())}
		var mine []int32
		return worker{
			do: func(task int) {
				search.found, search.steps = search.found[:0], 0
				mine = sources[task*group : min((task+1)*group, len(sources))]
				for _, source := range mine {
					search.from(source)
				}
			},
			merge: func(int) bool {
				for _, d := range search.found {
					total.sums[d.holding] += d.paths
					total.squares[d.holding] += float64(d.paths * d.paths) // never fused, on any processor
				}
				total.sources += len(mine)
				spent += search.steps
				return float64(spent) <= limit.after(total.sources, fewestSources)
			},
		}
	})
	for _, sum := range total.sums {
		if err == nil && (math.IsNaN(sum) || math.IsInf(sum, 0)) {
			err = errors.New(`the network has too many shortest paths to count: leave "betweenness" out of measures in [network]`)
		}
	}
	return total, err
}

// estimate scales a sample, drawn without replacement, up to all the sources (Brandes and Pich 2007).
func (d dependencySums) estimate(holding, allSources int) (betweenness, standardError float64) {
	if d.sources == allSources {
		return d.sums[holding], 0
	}
	sampled, all := float64(d.sources), float64(allSources)
	mean := d.sums[holding] / sampled
	variance := max(0, d.squares[holding]-float64(mean*d.sums[holding])) / (sampled - 1)
	return all * mean, math.Sqrt(all * (all - sampled) * variance / sampled)
}

// A pathSearch is one worker's state for the algorithm of Brandes (2001).
type pathSearch struct {
	links     adjacency
	distances []int32   // 1 at the source, 0 where not reached
	weights   []float64 // going out, shortest paths from the source; coming back, (1 + dependency) / those
	order     []int32
	found     []dependency
	steps     int
}

func (p *pathSearch) from(source int32) {
	distances, weights, order := p.distances, p.weights, append(p.order[:0], source)
	distances[source], weights[source] = 1, 1
	for i := 0; i < len(order); i++ {
		further, paths, destinations := distances[order[i]]+1, weights[order[i]], p.links.of(order[i])
		p.steps += 2 + len(destinations)
		for _, next := range destinations {
			switch distances[next] {
			case 0:
				distances[next], weights[next] = further, paths
				order = append(order, next)
			case further:
				weights[next] += paths
			}
		}
	}
	for i := len(order) - 1; i > 0; i-- {
		holding, onward := order[i], 0.0
		further := distances[holding] + 1
		for _, next := range p.links.of(holding) {
			if distances[next] == further {
				onward += weights[next]
			}
		}
		through := weights[holding] * onward
		if through != 0 {
			p.found = append(p.found, dependency{holding, through})
		}
		weights[holding] = 1/weights[holding] + onward
	}
	for _, holding := range order {
		distances[holding] = 0
	}
	p.order = order
}
