package export

import (
	"cmp"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/internal/columnar"
	"github.com/hato-epi/hato/population"
)

// Outbreaks returns a function for [engine.Simulation.Run] that writes a scenario's
// tables iterations, daily and events, one file of each for every batch.
func (f Folder) Outbreaks(scenario string, p *population.Population) func(engine.Batch) (engine.Observer, error) {
	events := eventsTable(farmIDs(p))
	return func(batch engine.Batch) (engine.Observer, error) {
		at := batchPlace(scenario, batch)
		w := &batchWriter{}
		w.events = addTable(&w.batchFiles, f, events, at)
		w.daily = addTable(&w.batchFiles, f, dailyTable(), at)
		w.iterations = addTable(&w.batchFiles, f, iterationsTable(), at)
		if w.err != nil {
			return nil, w.Close(false)
		}
		return w, nil
	}
}

type batchWriter struct {
	batchFiles
	events     *columnar.Writer[eventRow]
	daily      *columnar.Writer[dayRow]
	iterations *columnar.Writer[iterationRow]
}

// batchFiles are kept only if their batch is complete.
type batchFiles struct {
	files []openFile
	err   error // the first failure to open or commit a file
}

type openFile interface {
	Commit() error
	Discard()
}

func addTable[R any](w *batchFiles, f Folder, table columnar.Table[R], at place) *columnar.Writer[R] {
	if w.err != nil {
		return nil
	}
	var file *columnar.Writer[R]
	if file, w.err = create(f, table, at); w.err == nil {
		w.files = append(w.files, file)
	}
	return file
}

func (w *batchWriter) Observe(outbreak *engine.Outbreak) error {
	iteration := int32(outbreak.Iteration)
	for i := range outbreak.Events {
		event := &outbreak.Events[i]
		if !event.Reported() {
			continue
		}
		if err := w.events.Append(eventRow{iteration, *event}); err != nil {
			return err
		}
	}
	for _, day := range outbreak.Days {
		if err := w.daily.Append(dayRow{iteration, day}); err != nil {
			return err
		}
	}
	totals := outbreak.Totals
	totals.Weight = cmp.Or(totals.Weight, 1) // outbreaks that a caller made may have none
	return w.iterations.Append(iterationRow{iteration, totals})
}

func (w *batchFiles) Close(complete bool) error {
	for _, file := range w.files {
		if complete && w.err == nil {
			w.err = file.Commit()
		} else {
			file.Discard()
		}
	}
	return w.err
}

// ReadTotals returns the totals of each iteration of a batch, in order. Format 1 has no IndexFarms, which is then 0,
// and its CulledFarms, VaccinatedFarms and VaccinatedAnimals count a farm each time.
func (f Folder) ReadTotals(scenario string, batch engine.Batch) ([]engine.Totals, error) {
	rows, err := read(f, iterationsTable(), batchPlace(scenario, batch))
	if err != nil {
		if old, oldErr := read(f, format1IterationsTable(), batchPlace(scenario, batch)); oldErr == nil {
			rows, err = old, nil
			for i := range rows {
				t := &rows[i].Totals
				t.Culls, t.Vaccinations, t.VaccineDoses = t.CulledFarms, t.VaccinatedFarms, t.VaccinatedAnimals
			}
		}
	}
	totals := make([]engine.Totals, len(rows))
	for i, row := range rows {
		totals[i] = row.Totals
		totals[i].Weight = cmp.Or(row.Weight, 1)
	}
	return totals, err
}
