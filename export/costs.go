package export

import (
	"fmt"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/engine/costs"
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/columnar"
	"github.com/hato-epi/hato/population"
)

type usageRow struct {
	iteration int32
	costs.Usage
}

func usageTable(model *params.Model, types []string) columnar.Table[usageRow] {
	type row = usageRow
	zones := namesOf(model.Zones, func(z *params.Zone) string { return z.Name })
	return columnar.Table[row]{
		Name: "usage", Description: "The quantities above zero that each outbreak's costs rest on.",
		Columns: []columnar.Column[row]{
			columnar.Int32("iteration", iterationDescription, func(r *row) *int32 { return &r.iteration }),
			columnar.Label("item", "What is counted.", costs.ItemNames(), func(r *row) *costs.Item { return &r.Item }),
			columnar.Label("type", "The farms' production type.", types, func(r *row) *uint16 { return &r.Type }),
			columnar.Label("zone", "The zone, for animal-days.", zones, func(r *row) *int32 { return &r.Zone }),
			columnar.Int64("quantity", "Farms, head or animal-days.", func(r *row) *int64 { return &r.Quantity }),
		},
	}
}

// Usage returns a function for [engine.Simulation.Run] that writes a scenario's table usage, one file for every batch.
func (f Folder) Usage(scenario string, model *params.Model, p *population.Population) func(engine.Batch) (engine.Observer, error) {
	table, meter := usageTable(model, p.Types), costs.NewMeter(model, p)
	return func(batch engine.Batch) (engine.Observer, error) {
		file, err := create(f, table, batchPlace(scenario, batch))
		if err != nil {
			return nil, err
		}
		return usageWriter{file, meter}, nil
	}
}

type usageWriter struct {
	file  *columnar.Writer[usageRow]
	meter *costs.Meter
}

func (w usageWriter) Observe(outbreak *engine.Outbreak) error {
	for _, usage := range w.meter.Measure(outbreak) {
		if err := w.file.Append(usageRow{int32(outbreak.Iteration), usage}); err != nil {
			return err
		}
	}
	return nil
}

func (w usageWriter) Close(complete bool) error { return closeFile(w.file, complete) }

// ReadUsage returns the usage of each iteration of a batch, in order.
func (f Folder) ReadUsage(scenario string, model *params.Model, types []string, batch engine.Batch) ([][]costs.Usage, error) {
	at := batchPlace(scenario, batch)
	rows, err := read(f, usageTable(model, types), at)
	if err != nil {
		return nil, err
	}
	usage := make([][]costs.Usage, batch.Count)
	for _, row := range rows {
		i := int(row.iteration) - batch.First
		if i < 0 || i >= batch.Count || int(row.Type) >= len(types) {
			return nil, fmt.Errorf("%s holds rows that are not this simulation's; delete it and run again", f.locate(at.file("usage")))
		}
		usage[i] = append(usage[i], row.Usage)
	}
	return usage, nil
}

type costRow struct {
	iteration int32
	currency  string
	costs.Line
}

func costsTable() columnar.Table[costRow] {
	type row = costRow
	return columnar.Table[row]{
		Name: "costs", Description: "What each outbreak cost, with a row for every priced item.",
		Columns: []columnar.Column[row]{
			columnar.Int32("iteration", iterationDescription, func(r *row) *int32 { return &r.iteration }),
			columnar.Text("category", "The kind of cost.", func(r *row) *string { return &r.Category }),
			columnar.Text("item", "What was paid for.", func(r *row) *string { return &r.Item }),
			columnar.Float("amount", "The cost; 0 if nothing was spent.", func(r *row) *float64 { return &r.Amount }),
			columnar.Text("currency", "The currency of the prices.", func(r *row) *string { return &r.currency }),
			columnar.Text("kind", "direct or indirect.", func(r *row) *string { return &r.Kind }),
		},
	}
}

// WriteCosts writes the bill of each iteration of a batch, in order, as part of the table costs.
func (f Folder) WriteCosts(scenario, currency string, batch engine.Batch, bills [][]costs.Line) error {
	var rows []costRow
	for i, bill := range bills {
		for _, line := range bill {
			rows = append(rows, costRow{int32(batch.First + i), currency, line})
		}
	}
	return write(f, costsTable(), batchPlace(scenario, batch), rows)
}
