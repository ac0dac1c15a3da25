package export

import (
	"io"
	"path"

	"github.com/hato-epi/hato/internal/atomicfile"
	"github.com/hato-epi/hato/internal/columnar"
)

// A GridCell is the centre of one cell of a map, and the value there.
type GridCell struct {
	Lon, Lat, Density float64
	Class             int32 // from 1
}

// A MapClass holds the values above Low and up to High.
type MapClass struct {
	Low, High float64
	Colour    string // #rrggbb
}

// A MapLayer is what the tables hold of one map. A map of areas has no cells.
type MapLayer struct {
	Name    string
	CellKm  float64
	Cells   []GridCell
	Classes []MapClass
}

type gridRow struct {
	GridCell
	layer  int32
	cellKm float64
}

type classRow struct {
	MapClass
	layer, class int32
}

func gridTable(name string, layers []string) columnar.Table[gridRow] {
	return columnar.Table[gridRow]{
		Name: name, Description: "The cells of each map whose value is above zero.",
		Columns: []columnar.Column[gridRow]{
			columnar.Label("layer", "What the map shows.", layers, func(c *gridRow) *int32 { return &c.layer }),
			columnar.Float("lon", "Longitude of the cell's centre.", func(c *gridRow) *float64 { return &c.Lon }),
			columnar.Float("lat", "Latitude of the cell's centre.", func(c *gridRow) *float64 { return &c.Lat }),
			columnar.Float("density", "Per km², or per farm in relative and the reproduction layers; "+
				"in simulated layers, also per iteration.", func(c *gridRow) *float64 { return &c.Density }),
			columnar.Int32("class", "Its class in map_classes; 1 is the lowest.", func(c *gridRow) *int32 { return &c.Class }),
			columnar.Float("cell_km", "Side of the cell.", func(c *gridRow) *float64 { return &c.cellKm }),
		},
	}
}

func classTable(name string, layers []string) columnar.Table[classRow] {
	return columnar.Table[classRow]{
		Name: name, Description: "The legend of each map.",
		Columns: []columnar.Column[classRow]{
			columnar.Label("layer", "What the map shows.", layers, func(c *classRow) *int32 { return &c.layer }),
			columnar.Int32("class", "1 is the lowest.", func(c *classRow) *int32 { return &c.class }),
			columnar.Float("low", "The class's values are above this.", func(c *classRow) *float64 { return &c.Low }),
			columnar.Float("high", "The class's values are at most this.", func(c *classRow) *float64 { return &c.High }),
			columnar.Text("colour", "As #rrggbb.", func(c *classRow) *string { return &c.Colour }),
		},
	}
}

// WriteMapLayers writes a scenario's part of the views risk_grid and map_classes, or the project's part for "".
func (f Folder) WriteMapLayers(scenario string, layers []MapLayer) error {
	var names []string
	var cells []gridRow
	var classes []classRow
	for i, layer := range layers {
		names = append(names, layer.Name)
		for _, cell := range layer.Cells {
			cells = append(cells, gridRow{cell, int32(i), layer.CellKm})
		}
		for n, class := range layer.Classes {
			classes = append(classes, classRow{class, int32(i), int32(n + 1)})
		}
	}
	gridName, classesName, at := "risk_grid", "map_classes", place{scenario, "layers"}
	if scenario == "" {
		gridName, classesName, at = "project_grid", "project_classes", place{}
	}
	if err := write(f, gridTable(gridName, names), at, cells); err != nil {
		return err
	}
	return write(f, classTable(classesName, names), at, classes)
}

// A MapAgreement says how well a layer's map from the odd iterations agrees with that from the even ones.
type MapAgreement struct {
	Layer       string
	Correlation float64 // NaN when it cannot be judged
}

// WriteMapAgreement writes a scenario's part of the view map_agreement.
func (f Folder) WriteMapAgreement(scenario string, layers []MapAgreement) error {
	type row = MapAgreement
	return write(f, columnar.Table[row]{
		Name: "map_agreement", Description: "How well the two halves of the iterations agree on each simulated map.",
		Columns: []columnar.Column[row]{
			columnar.Text("layer", "What the map shows.", func(r *row) *string { return &r.Layer }),
			columnar.Float("correlation", "Pearson's, between the maps of the odd and the even iterations, over land. "+
				"NULL if a half is empty or the same everywhere.", func(r *row) *float64 { return &r.Correlation }),
		},
	}, place{scenario, "layers"}, layers)
}

// MapPath returns maps/SCENARIO-LAYER.EXTENSION, or maps/LAYER.EXTENSION for no scenario.
func MapPath(scenario, layer, extension string) string {
	name := escape(layer) + extension
	if scenario != "" {
		name = escape(scenario) + "-" + name
	}
	return path.Join("maps", name)
}

// WriteMap stores what draw writes at MapPath.
func (f Folder) WriteMap(scenario, layer, extension string, draw func(io.Writer) error) error {
	target, err := f.claim(File{Scenario: scenario, Path: MapPath(scenario, layer, extension)})
	if err != nil {
		return err
	}
	return atomicfile.Write(target, draw)
}
