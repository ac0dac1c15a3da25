package network

import (
	"slices"

	"github.com/hato-epi/hato/internal/countsort"
)

// Degrees returns, for each holding, how many distinct holdings it receives from and sends to.
func Degrees(n *Network) (in, out []int32) { return linksOf(n).degrees() }

// An adjacency holds a list for each holding.
type adjacency struct {
	starts []int32 // of each holding's list in items, and the end of the last
	items  []int32
}

func (a adjacency) holdings() int { return len(a.starts) - 1 }

func (a adjacency) of(holding int32) []int32 { return a.items[a.starts[holding]:a.starts[holding+1]] }

// newAdjacency lists, in order, the item of each of count pairs under its holding. A negative holding skips the pair.
func newAdjacency(holdings, count int, pair func(i int) (holding, item int32)) adjacency {
	byHolding := countsort.New(holdings)
	for i := range count {
		if holding, _ := pair(i); holding >= 0 {
			byHolding.Count(holding)
		}
	}
	items := make([]int32, byHolding.Total())
	for i := range count {
		if holding, item := pair(i); holding >= 0 {
			items[byHolding.Place(holding)] = item
		}
	}
	return adjacency{byHolding.Starts(), items}
}

// deadEnds marks the holdings whose shipments no measure follows.
func deadEnds(n *Network) []bool {
	dead := make([]bool, len(n.Holdings))
	for i := range n.Holdings {
		dead[i] = n.Holdings[i].Role == Slaughterhouse
	}
	return dead
}

// linksOf lists each holding's distinct destinations.
func linksOf(n *Network) adjacency {
	links := newAdjacency(len(n.Holdings), len(n.Shipments), func(i int) (int32, int32) {
		return n.Shipments[i].Origin, n.Shipments[i].Destination
	})
	kept := int32(0)
	for holding := range int32(len(n.Holdings)) {
		destinations := links.of(holding)
		links.starts[holding] = kept
		if n.Holdings[holding].Role == Slaughterhouse {
			continue
		}
		slices.Sort(destinations)
		for _, destination := range slices.Compact(destinations) {
			if destination != holding {
				links.items[kept] = destination
				kept++
			}
		}
	}
	links.starts[len(n.Holdings)], links.items = kept, links.items[:kept]
	return links
}

func (a adjacency) reversed() adjacency {
	origins := make([]int32, 0, len(a.items))
	for holding := range int32(a.holdings()) {
		for range a.of(holding) {
			origins = append(origins, holding)
		}
	}
	return newAdjacency(a.holdings(), len(a.items), func(i int) (int32, int32) { return a.items[i], origins[i] })
}

func (a adjacency) degrees() (in, out []int32) {
	in, out = make([]int32, a.holdings()), make([]int32, a.holdings())
	for holding := range out {
		out[holding] = a.starts[holding+1] - a.starts[holding]
	}
	for _, destination := range a.items {
		in[destination]++
	}
	return in, out
}

// sources are the holdings whose lists are not empty: no path starts elsewhere.
func (a adjacency) sources() (sources []int32) {
	for holding := range int32(a.holdings()) {
		if len(a.of(holding)) > 0 {
			sources = append(sources, holding)
		}
	}
	return sources
}
