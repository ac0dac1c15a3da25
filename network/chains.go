package network

import (
	"context"
	"math/bits"
	"slices"
	"sort"
)

// A hop is a shipment, as far as chains care.
type hop struct{ day, from, to int32 }

// hopsBetween returns the shipments that a chain may use, both days included.
func hopsBetween(n *Network, firstDay, lastDay int32) []hop {
	dead := deadEnds(n)
	hops := make([]hop, 0, len(n.Shipments))
	for i := range n.Shipments {
		if s := &n.Shipments[i]; firstDay <= s.Day && s.Day <= lastDay && !dead[s.Origin] {
			hops = append(hops, hop{s.Day, s.Origin, s.Destination})
		}
	}
	return hops
}

// reverseTime turns outgoing chains into ingoing ones.
func reverseTime(hops []hop) {
	slices.Reverse(hops)
	for i, h := range hops {
		hops[i] = hop{-h.day, h.to, h.from}
	}
}

// ingoingChains counts the other holdings that reach each by hops whose days never go back.
// It is nil when beyond the budget.
func ingoingChains(ctx context.Context, workers int, limit budget, holdings int, hops []hop) ([]int64, error) {
	departures := newAdjacency(holdings, len(hops), func(i int) (int32, int32) { return hops[i].from, int32(i) })
	return sumOverSources(ctx, workers, limit, departures, func() wordSearch {
		sweep := chainSweep{hops: hops, departures: departures, reachedBy: make([]uint64, holdings), due: make([]uint64, len(hops)/64+1)}
		return sweep.search
	})
}

// A chainSweep goes through time once for a word of sources, and looks only at hops from holdings already reached.
type chainSweep struct {
	hops       []hop
	departures adjacency // indexes into hops
	reachedBy  []uint64  // for each holding, a bit for each source
	due        []uint64  // a bit for each hop
	today      []int32   // hops to take at once
	credits    []credit
	steps      int
}

func (c *chainSweep) search(sources []int32, maxSteps float64, credits []credit) ([]credit, int) {
	const emptyWordsPerStep = 16
	c.credits, c.steps = credits, len(c.due)/emptyWordsPerStep
	for bit, source := range sources {
		c.reachedBy[source] = 1 << bit
		c.credits = append(c.credits, credit{source, -1}) // a holding is not in its own chain
		c.schedule(c.departures.of(source))
	}
	for word := range c.due {
		for c.due[word] != 0 {
			bit := bits.TrailingZeros64(c.due[word])
			c.due[word] &^= 1 << bit
			if float64(c.steps) <= maxSteps {
				c.take(int32(word*64 + bit))
			}
		}
	}
	for i := range c.credits {
		holding := c.credits[i].holding
		c.credits[i].amount += int64(bits.OnesCount64(c.reachedBy[holding]))
		c.reachedBy[holding] = 0
	}
	return c.credits, c.steps
}

func (c *chainSweep) schedule(hops []int32) {
	for _, index := range hops {
		c.due[index/64] |= 1 << (index % 64)
	}
}

// take carries the sources over one hop, and again over any hops of the same day that the sweep has passed.
func (c *chainSweep) take(now int32) {
	for c.today = append(c.today, now); len(c.today) > 0; {
		h := c.hops[c.today[len(c.today)-1]]
		c.today = c.today[:len(c.today)-1]
		c.steps++
		before := c.reachedBy[h.to]
		if c.reachedBy[h.from]&^before == 0 {
			continue
		}
		c.steps += 2
		c.reachedBy[h.to] |= c.reachedBy[h.from]
		onward := c.departures.of(h.to)
		ahead := sort.Search(len(onward), func(i int) bool { return onward[i] > now })
		if before == 0 {
			c.credits = append(c.credits, credit{holding: h.to})
			c.schedule(onward[ahead:])
		}
		for i := ahead - 1; i >= 0 && c.hops[onward[i]].day == h.day; i-- {
			c.today = append(c.today, onward[i])
		}
	}
}
