package export

import (
	"math"

	"github.com/hato-epi/hato/internal/columnar"
	"github.com/hato-epi/hato/network"
)

type centralityRow struct {
	farm                                   string
	inDegree, outDegree, ingoing, outgoing int32
	weak, weakSize, strong, strongSize     int32
	betweenness, betweennessError          float64
	inCloseness, outCloseness              float64
}

func centralityTable() columnar.Table[centralityRow] {
	type row = centralityRow
	return columnar.Table[row]{
		Name: "centrality", Description: "Each holding's place in the network. A measure that was not computed is NULL: see network_summary.",
		Columns: []columnar.Column[row]{
			columnar.Text("farm", "The holding's id.", func(c *row) *string { return &c.farm }),
			columnar.Int32("in_degree", "Distinct holdings that sent it animals.", func(c *row) *int32 { return &c.inDegree }),
			columnar.Int32("out_degree", "Distinct holdings to which it sent animals.", func(c *row) *int32 { return &c.outDegree }),
			columnar.Float("betweenness", "Shortest paths through it, ties shared; not normalised.", func(c *row) *float64 { return &c.betweenness }),
			columnar.Float("in_closeness", "1 / the sum of distances from the holdings that reach it.", func(c *row) *float64 { return &c.inCloseness }),
			columnar.Float("out_closeness", "1 / the sum of distances to the holdings that it reaches.", func(c *row) *float64 { return &c.outCloseness }),
			columnar.Count("ingoing_chain", "Holdings that reach it by shipments in order of date.", func(c *row) *int32 { return &c.ingoing }),
			columnar.Count("outgoing_chain", "Holdings that it reaches by shipments in order of date.", func(c *row) *int32 { return &c.outgoing }),
			columnar.Float("betweenness_se", "Standard error of betweenness: 0 if exact, NULL if unknown.", func(c *row) *float64 { return &c.betweennessError }),
			columnar.Int32("weak_component", "Its group of holdings linked in any direction; 1 is the largest.", func(c *row) *int32 { return &c.weak }),
			columnar.Int32("weak_component_size", "Holdings in that group.", func(c *row) *int32 { return &c.weakSize }),
			columnar.Int32("strong_component", "Its group of holdings that all reach each other; 1 is the largest.", func(c *row) *int32 { return &c.strong }),
			columnar.Int32("strong_component_size", "Holdings in that group.", func(c *row) *int32 { return &c.strongSize }),
		},
	}
}

// WriteMeasures writes the tables centrality and network_summary.
func (f Folder) WriteMeasures(n *network.Network, m *network.Measures) error {
	rows := make([]centralityRow, len(n.Holdings))
	for i := range rows {
		weak, strong := m.Weak.Of[i], m.Strong.Of[i]
		rows[i] = centralityRow{
			farm: n.Holdings[i].ID, inDegree: m.InDegree[i], outDegree: m.OutDegree[i],
			ingoing: int32(measuredOr(m.IngoingChain, i, -1)), outgoing: int32(measuredOr(m.OutgoingChain, i, -1)),
			weak: weak + 1, weakSize: m.Weak.Sizes[weak], strong: strong + 1, strongSize: m.Strong.Sizes[strong],
			betweenness: measuredOr(m.Betweenness, i, math.NaN()), betweennessError: measuredOr(m.BetweennessError, i, math.NaN()),
			inCloseness: measuredOr(m.InCloseness, i, math.NaN()), outCloseness: measuredOr(m.OutCloseness, i, math.NaN()),
		}
	}
	if err := write(f, centralityTable(), place{}, rows); err != nil {
		return err
	}
	return f.writeNetworkSummary(n, m)
}

func measuredOr[V any](measure []V, holding int, null V) V {
	if measure == nil {
		return null
	}
	return measure[holding]
}
