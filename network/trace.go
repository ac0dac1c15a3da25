package network

import (
	"cmp"
	"slices"
)

// A Contact is a shipment on a chain that leads to or from a traced holding.
type Contact struct {
	Shipment
	Ingoing bool // the chain ends at the traced holding; otherwise it starts there
	// Steps counts the shipments of the shortest such chain, from the traced holding to this shipment inclusive.
	Steps int32
}

// Partner is the holding at the end of the shipment that is further from the traced one.
func (c Contact) Partner() int32 {
	if c.Ingoing {
		return c.Origin
	}
	return c.Destination
}

// Trace returns every shipment from firstDay to lastDay, inclusive, that lies on a chain to or from a holding:
// the ingoing ones first, then by steps and day. Each shipment of a chain is on the day of the one before or later.
// No chain leaves a slaughterhouse, or passes through the traced holding itself.
func Trace(n *Network, holding, firstDay, lastDay int32) []Contact {
	onDay := func(s Shipment, day int64) int { return cmp.Compare(int64(s.Day), day) }
	from, _ := slices.BinarySearchFunc(n.Shipments, int64(firstDay), onDay)
	to, _ := slices.BinarySearchFunc(n.Shipments, int64(lastDay)+1, onDay)
	window := n.Shipments[from:max(from, to)]
	return append(traceOneWay(n.Holdings, window, holding, true), traceOneWay(n.Holdings, window, holding, false)...)
}

// traceOneWay searches breadth first over shipments, not holdings, since a longer chain may reach a holding sooner
// and so open more of its shipments. Each shipment is taken once.
func traceOneWay(holdings []Holding, window []Shipment, traced int32, ingoing bool) []Contact {
	const none = -1
	// Each holding has a stack of untaken shipments. On top is the one that is open to most chains:
	// the last that it sent or, going backwards, the first that it received.
	top, below := slices.Repeat([]int32{none}, len(holdings)), make([]int32, len(window))
	for i := range window {
		if ingoing {
			i = len(window) - 1 - i
		}
		near, far := window[i].Origin, window[i].Destination
		if ingoing {
			near, far = far, near
		}
		if far != traced && holdings[window[i].Origin].Role != Slaughterhouse {
			below[i], top[near] = top[near], int32(i)
		}
	}
	var found []Contact
	for i := top[traced]; i != none; i = below[i] {
		found = append(found, Contact{window[i], ingoing, 1})
	}
	for next := 0; next < len(found); next++ {
		reached := found[next]
		for at := reached.Partner(); top[at] != none; top[at] = below[top[at]] {
			onward := window[top[at]]
			if ingoing && onward.Day > reached.Day || !ingoing && onward.Day < reached.Day {
				break
			}
			found = append(found, Contact{onward, ingoing, reached.Steps + 1})
		}
	}
	slices.SortStableFunc(found, func(a, b Contact) int {
		return cmp.Or(cmp.Compare(a.Steps, b.Steps), cmp.Compare(a.Day, b.Day),
			cmp.Compare(a.Origin, b.Origin), cmp.Compare(a.Destination, b.Destination))
	})
	return found
}
