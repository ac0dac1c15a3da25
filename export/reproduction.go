package export

import (
	"fmt"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/internal/columnar"
	"github.com/hato-epi/hato/population"
)

type reproductionRow struct {
	farm                                   int32
	byDistance, byTrade, byVisitors, alert float64
}

func reproductionTable(p *population.Population) columnar.Table[reproductionRow] {
	type row = reproductionRow
	return columnar.Table[row]{
		Name: "reproduction", Description: "How many farms each farm with animals would infect.",
		Columns: []columnar.Column[row]{
			columnar.Label("farm", "The farm's id.", farmIDs(p), func(r *row) *int32 { return &r.farm }),
			columnar.Float("by_distance", "Farms that it would infect as the index case, by nearness or on the wind.",
				func(r *row) *float64 { return &r.byDistance }),
			columnar.Float("by_trade", "The same, by movements of animals.", func(r *row) *float64 { return &r.byTrade }),
			columnar.Float("by_visitors", "The same, by people and vehicles.", func(r *row) *float64 { return &r.byVisitors }),
			columnar.Float("r_alert", "Farms that it would infect by all routes, if infected once the outbreak is known.",
				func(r *row) *float64 { return &r.alert }),
		},
	}
}

// WriteReproduction writes a scenario's table reproduction.
func (f Folder) WriteReproduction(scenario string, p *population.Population, r *engine.Reproduction) error {
	rows := make([]reproductionRow, 0, len(p.Farms))
	for i := range p.Farms {
		if p.Farms[i].Animals > 0 {
			rows = append(rows, reproductionRow{int32(i), r.ByDistance[i], r.ByTrade[i], r.ByVisitors[i], r.Alert[i]})
		}
	}
	return write(f, reproductionTable(p), place{scenario, "farms"}, rows)
}

// ReadReproduction returns a scenario's r and r_alert by index into the population's farms, 0 for empty farms.
func (f Folder) ReadReproduction(scenario string, p *population.Population) (r, alert []float64, err error) {
	at := place{scenario, "farms"}
	rows, err := read(f, reproductionTable(p), at)
	if err != nil {
		return nil, nil, err
	}
	r, alert = make([]float64, len(p.Farms)), make([]float64, len(p.Farms))
	for _, row := range rows {
		if row.farm < 0 || int(row.farm) >= len(r) {
			return nil, nil, fmt.Errorf("%s holds other farms than this project's; delete it and run again",
				f.locate(at.file("reproduction")))
		}
		r[row.farm], alert[row.farm] = row.byDistance+row.byTrade+row.byVisitors, row.alert
	}
	return r, alert, nil
}
