package report

import (
	"encoding/json"
	"html"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/engine/costs"
	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/manifest"
	"github.com/hato-epi/hato/population"
	"github.com/hato-epi/hato/sql"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// fiveOutbreaks have weights that sum to 10. Three farms make a major epidemic. The first farm of each is its index.
var fiveOutbreaks = []struct {
	weight, cost   float64
	farms          []int32
	cause          engine.Cause
	days, detected int32
	ended          engine.Ending
}{
	{4, 100, []int32{0}, engine.ByLocalSpread, 10, 0, "extinct"},
	{3, 2000, []int32{0, 1}, engine.ByLocalSpread, 20, 5, "extinct"},
	{1, 30_000, []int32{2, 0, 1}, engine.ByShipment, 30, 7, "extinct"},
	{1, 12_345, []int32{2, 3, 0, 1}, engine.ByShipment, 8, 7, "max_infected"},
	{1, 5000, []int32{3, 2}, engine.ByLocalSpread, 40, 9, "max_days"},
}

// smallStudy gives each scenario the five outbreaks, on four farms in three areas of two provinces.
func smallStudy(t *testing.T, preset string, scenarios ...string) Study {
	t.Helper()
	study := Study{Folder: t.TempDir(), Project: &ingest.Project{}, Language: "en", Areas: &ingest.Areas{
		List:    []ingest.Area{{Code: "1", Name: "Alto"}, {Code: "2", Name: "Bajo"}, {Code: "3", Name: "Cerro"}},
		Columns: []ingest.AreaColumn{{Name: "province", Text: []string{"Norte", "Sur", "Sur"}}},
	}}
	contents := manifest.Manifest{Steps: []manifest.Step{{}}}
	folder := export.Folder{Root: study.Folder, Claim: func(file export.File) error {
		step := &contents.Steps[len(contents.Steps)-1]
		step.Files, study.Tables = append(step.Files, manifest.File{Path: file.Path, Table: file.Table}),
			append(study.Tables, file.Table)
		return nil
	}}
	farms := &population.Population{Types: []string{"cattle"}, Farms: []population.Farm{
		{ID: "a", Animals: 10}, {ID: "b", Animals: 10}, {ID: "c", Animals: 11, Area: 1}, {ID: "d", Animals: 501, Area: 2},
	}}
	must(t, folder.WriteAreas(study.Areas))
	must(t, folder.WritePopulation(farms, study.Areas))
	for _, name := range scenarios {
		model := &params.Model{Stop: params.Stop{MaxDays: 40, MaxInfected: 4}}
		study.Project.Scenarios = append(study.Project.Scenarios, ingest.Scenario{Name: name, Preset: preset, Model: model})
		contents.Steps = append(contents.Steps, manifest.Step{Scenario: name, Settings: json.RawMessage(`{"major_farms": 3}`)})
		writeOutbreaks(t, folder, name, farms, study.Areas)
		must(t, folder.WriteReproduction(name, farms, &engine.Reproduction{
			ByDistance: []float64{0.2, 0.4, 1, 3}, ByTrade: []float64{0, 0, 0.4, 1}, ByVisitors: make([]float64, 4),
			Alert: []float64{0.1, 0.1, 0.6, 1.2},
		}))
	}
	for _, step := range contents.Steps {
		for i, file := range step.Files {
			info, err := os.Stat(filepath.Join(study.Folder, file.Path))
			must(t, err)
			step.Files[i].Bytes = info.Size()
		}
	}
	must(t, contents.Write(study.Folder))
	db, err := sql.Open(t.Context(), study.Folder, sql.Limits{Threads: 1})
	must(t, err)
	t.Cleanup(func() { must(t, db.Close()) })
	study.DB = db
	return study
}

func writeOutbreaks(t *testing.T, folder export.Folder, name string, farms *population.Population, areas *ingest.Areas) {
	t.Helper()
	batch := engine.Batch{First: 1, Count: len(fiveOutbreaks)}
	var outbreaks []engine.Outbreak
	var bills [][]costs.Line
	for i, given := range fiveOutbreaks {
		o := engine.Outbreak{Iteration: i + 1, Totals: engine.Totals{
			Weight: given.weight, IndexFarms: 1, InfectedFarms: int32(len(given.farms)),
			DurationDays: given.days, FirstDetectionDay: given.detected, Ended: given.ended,
		}}
		for day, farm := range given.farms {
			event := engine.Event{Day: int32(day), Farm: farm, Source: engine.NoFarm, Kind: engine.Infected, Cause: given.cause}
			if day == 0 {
				event.Cause = engine.ByIndex
			}
			o.Events, o.Days = append(o.Events, event), append(o.Days, engine.Day{Day: int32(day), NewInfected: 1})
			o.Totals.InfectedAnimals += int64(farms.Farms[farm].Animals)
		}
		outbreaks, bills = append(outbreaks, o),
			append(bills, []costs.Line{{Item: "indemnity", Kind: "direct", Amount: given.cost}})
	}
	for _, open := range []func(engine.Batch) (engine.Observer, error){
		folder.Outbreaks(name, farms), folder.Reached(name, farms, areas),
	} {
		observer, err := open(batch)
		must(t, err)
		for i := range outbreaks {
			must(t, observer.Observe(&outbreaks[i]))
		}
		must(t, observer.Close(true))
	}
	must(t, folder.WriteCosts(name, "XTS", batch, bills))
}

var tags = regexp.MustCompile(`(?s)<script>.*</script>|<style>.*?</style>|<[^>]*>`)

// pageText is the report's words, with one space between them.
func pageText(t *testing.T, study Study) string {
	t.Helper()
	var page strings.Builder
	must(t, Write(t.Context(), &page, study))
	return strings.Join(strings.Fields(html.UnescapeString(tags.ReplaceAllString(page.String(), " "))), " ")
}

func wantAll(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("missing %q", want)
		}
	}
	if strings.Contains(text, "%!") || strings.Contains(text, "NaN") {
		t.Error("a sentence is garbled")
	}
	if t.Failed() {
		t.Log(text)
	}
}
