package export

import (
	"github.com/hato-epi/hato/internal/columnar"
	"github.com/hato-epi/hato/network"
)

type centralityRow struct {
	farm                string
	inDegree, outDegree int32
}

var centralityTable = columnar.Table[centralityRow]{
	Name: "centrality", Description: "Each holding's place in the network of movements.",
	Columns: []columnar.Column[centralityRow]{
		columnar.Text("farm", "The holding's id.", func(c *centralityRow) *string { return &c.farm }),
		columnar.Int32("in_degree", "Distinct holdings that sent it animals.", func(c *centralityRow) *int32 { return &c.inDegree }),
		columnar.Int32("out_degree", "Distinct holdings to which it sent animals.", func(c *centralityRow) *int32 { return &c.outDegree }),
	},
}

// WriteCentrality writes the table centrality from measures in the order of the holdings.
func (f Folder) WriteCentrality(holdings []network.Holding, inDegree, outDegree []int32) error {
	rows := make([]centralityRow, len(holdings))
	for i, holding := range holdings {
		rows[i] = centralityRow{holding.ID, inDegree[i], outDegree[i]}
	}
	return write(f, centralityTable, place{}, rows)
}
