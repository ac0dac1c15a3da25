package export

import (
	"io"
	"path"

	"github.com/hato-epi/hato/internal/atomicfile"
	"github.com/hato-epi/hato/internal/columnar"
)

// A GridCell is the centre of one cell of a map, and the density there.
type GridCell struct{ Lon, Lat, Density float64 }

type gridRow struct {
	GridCell
	layer int32
}

func riskGridTable(layer string) columnar.Table[gridRow] {
	return columnar.Table[gridRow]{
		Name: "risk_grid", Description: "The cells of each map whose density is above zero.",
		Columns: []columnar.Column[gridRow]{
			columnar.Label("layer", "What the map shows.", []string{layer}, func(c *gridRow) *int32 { return &c.layer }),
			columnar.Float("lon", "Longitude of the cell's centre.", func(c *gridRow) *float64 { return &c.Lon }),
			columnar.Float("lat", "Latitude of the cell's centre.", func(c *gridRow) *float64 { return &c.Lat }),
			columnar.Float("density", "Per km² and iteration.", func(c *gridRow) *float64 { return &c.Density }),
		},
	}
}

// WriteRiskGrid writes one layer of a scenario's part of the table risk_grid.
func (f Folder) WriteRiskGrid(scenario, layer string, cells []GridCell) error {
	rows := make([]gridRow, len(cells))
	for i, cell := range cells {
		rows[i].GridCell = cell
	}
	return write(f, riskGridTable(layer), place{scenario, escape(layer)}, rows)
}

// WriteMap stores what draw writes as maps/SCENARIO-NAME, where name is such as "infections.png".
func (f Folder) WriteMap(scenario, name string, draw func(io.Writer) error) error {
	target, err := f.claim(File{Scenario: scenario, Path: path.Join("maps", escape(scenario)+"-"+name)})
	if err != nil {
		return err
	}
	return atomicfile.Write(target, draw)
}
