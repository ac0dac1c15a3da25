package pipeline

import (
	"context"
	stdsql "database/sql"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/hato-epi/hato/export/report"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/catalog"
	"github.com/hato-epi/hato/internal/columnar"
	"github.com/hato-epi/hato/internal/page"
	"github.com/hato-epi/hato/sql"
)

// largeFarms is a whole study, made only of what a study's package can reach.
type largeFarms struct {
	Head int32 `toml:"head" min:"1" default:"100"`
}

var largeFarmsTable = columnar.Table[int32]{Name: "large", Description: "The farms of at least some size.", Columns: []columnar.Column[int32]{
	columnar.Int32("animals", "Head on the farm.", func(animals *int32) *int32 { return animals }),
}}

func init() {
	Register(Study{
		Name: "large", Table: "large", After: []string{"ingest", "population"},
		Catalog: catalog.Entry{
			Keys: catalog.KeysOf[largeFarms](), Tables: []catalog.Table{catalog.TableOf(largeFarmsTable)},
			Views: fstest.MapFS{"views/large_farms.sql": {Data: []byte("-- Large farms.\n-- stage: large\nSELECT * FROM stored.large")}},
		},
		Plan: func(project *ingest.Project) Task {
			keys, err := ingest.StudyKeys[largeFarms](project, "large")
			return Task{Settings: keys, Refusal: err, Run: func(ctx context.Context, j *Job) error {
				setup, err := j.SetUp(ctx, &j.Project.Scenarios[0])
				if err != nil {
					return err
				}
				var rows []int32
				for _, farm := range setup.Farms.Farms {
					if farm.Animals >= keys.Head {
						rows = append(rows, farm.Animals)
					}
				}
				return WriteTable(j, largeFarmsTable, rows)
			}}
		},
		Section: func(b *page.Builder, _ report.Study) {
			var farms, animals int
			b.Each("SELECT count(*), sum(animals)::INT FROM large_farms", nil, []any{&farms, &animals}, func() {})
			b.Heading("Large farms", "Predios grandes")
			b.Paragraph("%d farms keep %d head.", "%d predios tienen %d cabezas.", farms, animals)
		},
	})
}

func threeFarms(t *testing.T, more string) (folder string) {
	folder = t.TempDir()
	must(t, os.WriteFile(filepath.Join(folder, "farms.csv"), []byte("id,type,animals,lon,lat\na,cattle,5,-70,4\nb,cattle,60,-70.1,4\nc,cattle,700,-70,4.1\n"), 0o600))
	project := "[register]\npath = 'farms.csv'\n[[scenario]]\nname = 'a'\npreset = 'fmd-uk-2001'\niterations = 2\n" + more
	must(t, os.WriteFile(filepath.Join(folder, "hato.toml"), []byte(project), 0o600))
	return folder
}

func TestARegisteredStudyHasKeysTablesViewsAndASection(t *testing.T) {
	folder := threeFarms(t, "[large]\nhead = 50")
	var printed, listed strings.Builder
	must(t, Run(t.Context(), Options{Project: folder, Results: &printed}))
	html, err := os.ReadFile(filepath.Join(folder, "out", "report.html"))
	must(t, err)
	must(t, sql.List(t.Context(), &listed, nil, nil, "large_farms", sql.Table))
	for where, pair := range map[string][2]string{
		"the summary": {printed.String(), "2 farms keep 760 head."}, "the report": {string(html), "2 farms keep 760 head."},
		"the list of views": {listed.String(), "Head on the farm."},
	} {
		if !strings.Contains(pair[0], pair[1]) {
			t.Errorf("%s lacks %q", where, pair[1])
		}
	}
}

func TestAStudyRunsOnRequestWithItsDefaults(t *testing.T) {
	var printed strings.Builder
	must(t, Run(t.Context(), Options{Project: threeFarms(t, ""), Stage: "large", Results: &printed}))
	if !strings.Contains(printed.String(), "1 farms keep 700 head.") {
		t.Error(printed.String())
	}
}

func TestRefusalsOfStudies(t *testing.T) {
	for more, want := range map[string]string{
		"[large]\nhed = 5": `did you mean "head"`, "[larg]": `did you mean "large"`, "[large]\nhead = 0": "large.head",
		"[compare]": `import _ "github.com/hato-epi/hato/study/compare"`,
	} {
		if err := Run(t.Context(), Options{Project: threeFarms(t, more)}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", more, err, want)
		}
	}
	if err := Run(t.Context(), Options{Project: threeFarms(t, ""), Stage: "simulation"}); err == nil || !strings.Contains(err.Error(), `"simulate"`) {
		t.Errorf("an unknown stage: %v", err)
	}
}

// This program imports none of the studies that wrote the folder, as one written against the first release does not.
func TestResultsOfStudiesAreReadWithoutTheirPackages(t *testing.T) {
	const folder = "../cmd/hato/testdata/format-1"
	project, err := ingest.ReadProject(folder)
	must(t, err)
	db, err := sql.Open(t.Context(), folder+"/out", sql.Limits{})
	must(t, err)
	defer func() { must(t, db.Close()) }()
	var rows int
	must(t, db.Each(t.Context(), "SELECT count(*) FROM comparisons", nil, func(r *stdsql.Rows) error { return r.Scan(&rows) }))
	study := report.Study{DB: db, Project: project, Folder: folder + "/out"}
	text, plots, err := report.Findings(t.Context(), study, "compare")
	must(t, err)
	var html strings.Builder
	must(t, report.Write(t.Context(), &html, study))
	if rows == 0 || len(plots) == 0 || !strings.Contains(html.String(), "<h2>"+strings.Split(text, "\n")[1]+"</h2>") {
		t.Errorf("%d rows, %d plots, and the text %q", rows, len(plots), text)
	}
}
