package export

import (
	"github.com/hato-epi/hato/internal/columnar"
	"github.com/hato-epi/hato/network"
)

var gravityFitTable = columnar.Table[network.FitParameter]{
	Name: "gravity_fit", Description: "The gravity model fitted to the certificates.",
	Columns: []columnar.Column[network.FitParameter]{
		columnar.Text("parameter", "Its key in [gravity].", func(p *network.FitParameter) *string { return &p.Key }),
		columnar.Float("value", "The value that generated the movements.", func(p *network.FitParameter) *float64 { return &p.Value }),
		columnar.Bool("fitted", "False if the project gave it.", func(p *network.FitParameter) *bool { return &p.Fitted }),
	},
}

var gravityCheckTable = columnar.Table[network.FitClass]{
	Name: "gravity_check", Description: "The certificates beside as many generated shipments.",
	Columns: []columnar.Column[network.FitClass]{
		columnar.Text("measure", "distance_km counts shipments; in_degree and out_degree count farms.", func(c *network.FitClass) *string { return &c.Measure }),
		columnar.Float("at_least", "Where the class starts.", func(c *network.FitClass) *float64 { return &c.From }),
		columnar.Float("below", "Where the next one starts.", func(c *network.FitClass) *float64 { return &c.Below }),
		columnar.Int64("observed", "The count in the certificates.", func(c *network.FitClass) *int { return &c.Observed }),
		columnar.Int64("generated", "The count in the generated shipments.", func(c *network.FitClass) *int { return &c.Generated }),
	},
}

// WriteGravityFit writes the tables gravity_fit and gravity_check.
func (f Folder) WriteGravityFit(fit *network.GravityFit) error {
	if err := write(f, gravityFitTable, place{}, fit.Parameters); err != nil {
		return err
	}
	return write(f, gravityCheckTable, place{}, fit.Check)
}
