package export

import (
	"maps"
	"slices"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/columnar"
	"github.com/hato-epi/hato/population"
)

// A ReachedArea is an area in which an outbreak infected some farms.
type ReachedArea struct {
	Iteration int32
	Area      int32 // an index into the list of areas
	// Distinct farms. Index farms are among the infected.
	InfectedFarms, IndexFarms int32
}

func reachedTable(areas *ingest.Areas) columnar.Table[ReachedArea] {
	type row = ReachedArea
	return columnar.Table[row]{
		Name: "reached", Description: "The areas in which each outbreak infected farms.",
		Columns: []columnar.Column[row]{
			columnar.Int32("iteration", iterationDescription, func(r *row) *int32 { return &r.Iteration }),
			columnar.Label("area", "The area's code.", areaCodes(areas), func(r *row) *int32 { return &r.Area }),
			columnar.Int32("infected_farms", "Distinct farms infected in the area, index cases included.",
				func(r *row) *int32 { return &r.InfectedFarms }),
			columnar.Int32("index_farms", "Those infected on day 0.", func(r *row) *int32 { return &r.IndexFarms }),
		},
	}
}

// Reached returns a function for [engine.Simulation.Run] that writes a scenario's table reached, which spares the
// views by area from reading events. areas is nil when the project has no boundaries.
func (f Folder) Reached(
	scenario string, p *population.Population, areas *ingest.Areas,
) func(engine.Batch) (engine.Observer, error) {
	table := reachedTable(areas)
	return func(batch engine.Batch) (engine.Observer, error) {
		w := &reachedWriter{farms: p.Farms, counted: make([]bool, len(p.Farms))}
		if w.rows = addTable(&w.batchFiles, f, table, batchPlace(scenario, batch)); w.err != nil {
			return nil, w.err
		}
		return w, nil
	}
}

type reachedWriter struct {
	batchFiles
	rows    *columnar.Writer[ReachedArea]
	farms   []population.Farm
	counted []bool // by farm; all false between outbreaks
}

func (w *reachedWriter) Observe(outbreak *engine.Outbreak) error {
	reached := map[int32]*ReachedArea{}
	var infected []int32
	for i := range outbreak.Events {
		event := &outbreak.Events[i]
		if event.Kind != engine.Infected || w.counted[event.Farm] || w.farms[event.Farm].Area == population.NoArea {
			continue
		}
		w.counted[event.Farm], infected = true, append(infected, event.Farm)
		area := w.farms[event.Farm].Area
		row := reached[area]
		if row == nil {
			row = &ReachedArea{Iteration: int32(outbreak.Iteration), Area: area}
			reached[area] = row
		}
		row.InfectedFarms++
		if event.Cause == engine.ByIndex {
			row.IndexFarms++
		}
	}
	for _, farm := range infected {
		w.counted[farm] = false
	}
	for _, area := range slices.Sorted(maps.Keys(reached)) {
		if err := w.rows.Append(*reached[area]); err != nil {
			return err
		}
	}
	return nil
}

// ReadReached reads one batch of what Reached wrote for the same areas.
func (f Folder) ReadReached(scenario string, areas *ingest.Areas, batch engine.Batch) ([]ReachedArea, error) {
	return read(f, reachedTable(areas), batchPlace(scenario, batch))
}
