package export

import (
	"github.com/hato-epi/hato/internal/columnar"
	"github.com/hato-epi/hato/network"
)

type networkSummaryRow struct {
	*network.Measures
	holdings, shipments        int
	animals                    int64
	firstDay, lastDay          int32
	largestWeak, largestStrong int32
}

func (f Folder) writeNetworkSummary(n *network.Network, m *network.Measures) error {
	type row = networkSummaryRow
	summary := row{Measures: m, holdings: len(n.Holdings), shipments: len(n.Shipments), largestWeak: m.Weak.Largest(), largestStrong: m.Strong.Largest()}
	for i := range n.Shipments {
		summary.animals += int64(n.Shipments[i].Animals)
	}
	if len(n.Shipments) > 0 {
		summary.firstDay, summary.lastDay = n.Shipments[0].Day, n.Shipments[len(n.Shipments)-1].Day
	}
	table := columnar.Table[row]{
		Name: "network_summary", Description: "The network's size, and how each measure was obtained. Dates mean nothing if there are no shipments.",
		Columns: []columnar.Column[row]{
			columnar.Int64("holdings", "Places that send or receive animals.", func(s *row) *int { return &s.holdings }),
			columnar.Int64("links", "Distinct pairs of origin and destination; none leaves a slaughterhouse.", func(s *row) *int { return &s.Links }),
			columnar.Int64("shipments", "Rows of movements.", func(s *row) *int { return &s.shipments }),
			columnar.Int64("animals", "Head moved.", func(s *row) *int64 { return &s.animals }),
			columnar.Date("first_date", "The day of the first shipment.", func(s *row) *int32 { return &s.firstDay }),
			columnar.Date("last_date", "The day of the last.", func(s *row) *int32 { return &s.lastDay }),
			columnar.Int32("largest_weak_component", "Its holdings.", func(s *row) *int32 { return &s.largestWeak }),
			columnar.Int32("largest_strong_component", "Its holdings.", func(s *row) *int32 { return &s.largestStrong }),
			columnar.Date("chain_start", "The first day of the contact chains.", func(s *row) *int32 { return &s.ChainFirstDay }),
			columnar.Date("chain_end", "Their last day, included.", func(s *row) *int32 { return &s.ChainLastDay }),
			columnar.Text("betweenness_method", "Exact, sampled, or why it was not computed.", func(s *row) *string { return &s.BetweennessMethod }),
			columnar.Text("closeness_method", "Exact, or why it was not computed.", func(s *row) *string { return &s.ClosenessMethod }),
			columnar.Text("chains_method", "Exact, or why they were not computed.", func(s *row) *string { return &s.ChainsMethod }),
		},
	}
	return write(f, table, place{}, []row{summary})
}
