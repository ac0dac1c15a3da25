package network

import (
	"cmp"
	"math"
	"slices"

	"github.com/hato-epi/hato/internal/unionfind"
)

// Components part the holdings into groups, numbered from 0 by falling size.
type Components struct {
	Of    []int32 // each holding's group
	Sizes []int32 // each group's holdings
}

// Largest is the size of the largest group.
func (c Components) Largest() int32 {
	if len(c.Sizes) == 0 {
		return 0
	}
	return c.Sizes[0]
}

// numberBySize takes, for each holding, the holding that stands for its group.
func numberBySize(leaders []int32) Components {
	sizes := make([]int32, len(leaders))
	var groups []int32
	for _, leader := range leaders {
		if sizes[leader]++; sizes[leader] == 1 {
			groups = append(groups, leader)
		}
	}
	slices.SortStableFunc(groups, func(a, b int32) int { return cmp.Compare(sizes[b], sizes[a]) })
	numbers := make([]int32, len(leaders))
	for number, leader := range groups {
		numbers[leader], groups[number] = int32(number), sizes[leader]
	}
	for holding, leader := range leaders {
		leaders[holding] = numbers[leader]
	}
	return Components{Of: leaders, Sizes: groups}
}

func weakComponents(links adjacency) Components {
	groups := unionfind.New(links.holdings())
	for origin := range int32(links.holdings()) {
		for _, destination := range links.of(origin) {
			groups.Merge(origin, destination)
		}
	}
	return numberBySize(groups.TakeLeaders())
}

// strongComponents is Tarjan's algorithm with a stack of its own, since a path can be a million holdings long.
func strongComponents(links adjacency) Components {
	const unseen, placed = 0, math.MaxInt32
	type visit struct{ holding, nextLink, lowest int32 }
	ranks, leaders := make([]int32, links.holdings()), make([]int32, links.holdings())
	var path []visit
	var open []int32
	seen := int32(0)
	enter := func(holding int32) {
		seen++
		ranks[holding] = seen
		path, open = append(path, visit{holding, links.starts[holding], seen}), append(open, holding)
	}
	for root := range int32(len(ranks)) {
		if ranks[root] == unseen {
			enter(root)
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			if top.nextLink < links.starts[top.holding+1] {
				next := links.items[top.nextLink]
				top.nextLink++
				if ranks[next] == unseen {
					enter(next)
				} else {
					top.lowest = min(top.lowest, ranks[next])
				}
				continue
			}
			path = path[:len(path)-1]
			if top.lowest < ranks[top.holding] {
				path[len(path)-1].lowest = min(path[len(path)-1].lowest, top.lowest)
				continue
			}
			for ranks[top.holding] != placed {
				member := open[len(open)-1]
				open, ranks[member], leaders[member] = open[:len(open)-1], placed, top.holding
			}
		}
	}
	return numberBySize(leaders)
}
