package export

import (
	"fmt"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/engine/costs"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/columnar"
	"github.com/hato-epi/hato/population"
)

type burdenRow struct {
	iteration int32
	costs.Burden
}

func burdensTable(p *population.Population, areas *ingest.Areas) columnar.Table[burdenRow] {
	type row = burdenRow
	var codes []string
	if areas != nil {
		codes = namesOf(areas.List, func(a *ingest.Area) string { return a.Code })
	}
	return columnar.Table[row]{
		Name: "burdens", Description: "The quantities above zero that each outbreak's Be-FAST costs rest on.",
		Columns: []columnar.Column[row]{
			columnar.Int32("iteration", iterationDescription, func(r *row) *int32 { return &r.iteration }),
			columnar.Label("measure", "What is counted.", costs.MeasureNames(), func(r *row) *costs.Measure { return &r.Measure }),
			columnar.Label("type", "The farms' production type, for measures by type.", p.Types, func(r *row) *int32 { return &r.Type }),
			columnar.Label("species", "The species, for measures by herd.", p.Species, func(r *row) *int32 { return &r.Species }),
			columnar.Label("category", "The category, for measures by herd.", p.Categories, func(r *row) *int32 { return &r.Category }),
			columnar.Label("area", "The area, for culled head.", codes, func(r *row) *int32 { return &r.Area }),
			columnar.Float("quantity", "Head, days, head-days or shipments.", func(r *row) *float64 { return &r.Quantity }),
		},
	}
}

// Burdens returns a function for [engine.Simulation.Run] that writes a scenario's table burdens, one file for every batch.
func (f Folder) Burdens(scenario string, meter *costs.BurdenMeter, p *population.Population, areas *ingest.Areas) func(engine.Batch) (engine.Observer, error) {
	table := burdensTable(p, areas)
	return func(batch engine.Batch) (engine.Observer, error) {
		file, err := create(f, table, batchPlace(scenario, batch))
		if err != nil {
			return nil, err
		}
		return &burdenWriter{file: file, meter: meter}, nil
	}
}

type burdenWriter struct {
	file    *columnar.Writer[burdenRow]
	meter   *costs.BurdenMeter
	burdens []costs.Burden
}

func (w *burdenWriter) Observe(outbreak *engine.Outbreak) error {
	w.burdens = w.meter.Measure(w.burdens[:0], outbreak)
	for _, burden := range w.burdens {
		if err := w.file.Append(burdenRow{int32(outbreak.Iteration), burden}); err != nil {
			return err
		}
	}
	return nil
}

func (w *burdenWriter) Close(complete bool) error { return closeFile(w.file, complete) }

func closeFile(file openFile, complete bool) error {
	if complete {
		return file.Commit()
	}
	file.Discard()
	return nil
}

// ReadBurdens returns the burdens of each iteration of a batch, in order.
func (f Folder) ReadBurdens(scenario string, p *population.Population, areas *ingest.Areas, batch engine.Batch) ([][]costs.Burden, error) {
	at := batchPlace(scenario, batch)
	rows, err := read(f, burdensTable(p, areas), at)
	if err != nil {
		return nil, err
	}
	burdens := make([][]costs.Burden, batch.Count)
	for _, row := range rows {
		i := int(row.iteration) - batch.First
		if i < 0 || i >= batch.Count {
			return nil, fmt.Errorf("%s holds rows that are not this simulation's; delete it and run again", f.locate(at.file("burdens")))
		}
		burdens[i] = append(burdens[i], row.Burden)
	}
	return burdens, nil
}
