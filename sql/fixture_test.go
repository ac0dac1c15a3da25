package sql

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/manifest"
	"github.com/hato-epi/hato/network"
	"github.com/hato-epi/hato/population"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// smallStudy writes four farms in three areas, and gives each scenario the same four outbreaks.
// Farm a is infected twice in the first; b and a share an area; d is empty.
func smallStudy(t testing.TB, scenarios ...string) string {
	t.Helper()
	root := filepath.Join(t.TempDir(), "it's [a]*", "day=1")
	var contents manifest.Manifest
	folder := export.Folder{Root: root, Claim: func(file export.File) error {
		step := &contents.Steps[len(contents.Steps)-1]
		step.Files = append(step.Files, manifest.File{Path: file.Path, Table: file.Table})
		return nil
	}}
	areas := &ingest.Areas{List: []ingest.Area{{Code: "01"}, {Code: "02"}, {Code: "03"}}, Columns: []ingest.AreaColumn{
		{Name: "region", Text: []string{"coast", "highland", ""}}, {Name: "animals", Numbers: []float64{7, 8, 9}},
	}}
	farms := &population.Population{Types: []string{"cattle"}, Farms: []population.Farm{
		{ID: "a", Animals: 10}, {ID: "b", Animals: 20}, {ID: "c", Animals: 30, Area: 1}, {ID: "d", Area: 1},
	}}
	contents.Steps = append(contents.Steps, manifest.Step{})
	must(t, folder.WriteAreas(areas))
	must(t, folder.WritePopulation(farms, areas))
	trade := &network.Network{Holdings: []network.Holding{{ID: "c"}, {ID: "a"}}, Shipments: []network.Shipment{{Destination: 1, Animals: 1}}}
	measures, err := network.Measure(t.Context(), trade, &ingest.NetworkSpec{Measures: []string{"betweenness", "chains"}}, 1, 1)
	must(t, err)
	must(t, folder.WriteMeasures(trade, measures))
	for _, scenario := range scenarios {
		contents.Steps = append(contents.Steps, manifest.Step{Scenario: scenario})
		observer, err := folder.Outbreaks(scenario, farms)(engine.Batch{First: 1, Count: 4})
		must(t, err)
		for i, infected := range [][]int32{{0, 1, 0}, {0}, {1}, {0}} {
			outbreak := engine.Outbreak{Iteration: i + 1, Events: []engine.Event{{Farm: 2, Source: engine.NoFarm, Kind: engine.Culled}}}
			for _, farm := range infected {
				outbreak.Events = append(outbreak.Events, engine.Event{Farm: farm, Source: engine.NoFarm, Kind: engine.Infected})
			}
			must(t, observer.Observe(&outbreak))
		}
		must(t, observer.Close(true))
	}
	writeManifest(t, root, contents)
	return root
}

func writeManifest(t testing.TB, root string, contents manifest.Manifest) {
	for _, step := range contents.Steps {
		for i, file := range step.Files {
			info, err := os.Stat(filepath.Join(root, file.Path))
			must(t, err)
			step.Files[i].Bytes = info.Size()
		}
	}
	must(t, contents.Write(root))
}

func open(t *testing.T, folder string) *DB {
	t.Helper()
	db, err := Open(t.Context(), folder, Limits{})
	must(t, err)
	t.Cleanup(func() { must(t, db.Close()) })
	return db
}

func wantOutput(t *testing.T, db *DB, format Format, query, want string) {
	t.Helper()
	var out strings.Builder
	if err := db.Print(t.Context(), &out, query, format); err != nil || out.String() != want {
		t.Errorf("%s\ngot  %q, %v\nwant %q", query, out.String(), err, want)
	}
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got error %v, want one with %q", err, want)
	}
}
