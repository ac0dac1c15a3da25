package export

import (
	"cmp"
	"iter"
	"slices"

	"github.com/hato-epi/hato/network"
)

// A link is all the shipments from one place to another.
type link struct {
	origin, destination                     int32
	shipments, animals, generated, assigned int64
}

// mergedLinks yields the links in the order of their ends. placeOf numbers the place of a holding.
func mergedLinks(shipments []network.Shipment, placeOf func(holding int32) int32) iter.Seq[link] {
	type ends struct{ origin, destination, shipment int32 }
	return func(yield func(link) bool) {
		sorted := make([]ends, len(shipments))
		for i, s := range shipments {
			sorted[i] = ends{placeOf(s.Origin), placeOf(s.Destination), int32(i)}
		}
		slices.SortFunc(sorted, func(a, b ends) int {
			return cmp.Or(cmp.Compare(a.origin, b.origin), cmp.Compare(a.destination, b.destination))
		})
		for len(sorted) > 0 {
			merged := link{origin: sorted[0].origin, destination: sorted[0].destination}
			for ; len(sorted) > 0 && sorted[0].origin == merged.origin && sorted[0].destination == merged.destination; sorted = sorted[1:] {
				merged.add(shipments[sorted[0].shipment])
			}
			if !yield(merged) {
				return
			}
		}
	}
}

func (l *link) add(s network.Shipment) {
	l.shipments++
	l.animals += int64(s.Animals)
	if s.Generated {
		l.generated++
	}
	if s.Assigned {
		l.assigned++
	}
}
