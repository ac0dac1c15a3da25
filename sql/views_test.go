package sql

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/hato-epi/hato/internal/manifest"
)

func TestRiskCountsIterationsAndKeepsZeros(t *testing.T) {
	db := open(t, smallStudy(t, "x", "y"))
	wantOutput(t, db, CSV, "SELECT * FROM farm_risk WHERE scenario = 'y' ORDER BY farm",
		"scenario,farm,times_infected,probability,se\ny,a,3,0.75,0.21650635094610965\ny,b,2,0.5,0.25\ny,c,0,0,0\ny,d,0,0,0\n")
	wantOutput(t, db, CSV, "SELECT * FROM area_risk WHERE scenario = 'x' ORDER BY area",
		"scenario,area,times_infected,probability,se,farms,per_farm,per_farm_se\n"+
			"x,01,4,1,0,2,0.625,0.10825317547305482\nx,02,0,0,0,1,0,0\nx,03,0,0,0,0,,\n")
}

func TestScenarioNamesStayText(t *testing.T) {
	folder := smallStudy(t, "007", "NULL", "../a b='ñ'%41")
	db, want := open(t, folder), "scenario\n../a b='ñ'%41\n007\nNULL\n"
	wantOutput(t, db, CSV, "SELECT DISTINCT scenario FROM events ORDER BY 1", want)
	files := quoteText(globEscaper.Replace(folder) + "/events/*/*.parquet")
	wantOutput(t, db, CSV, "SELECT DISTINCT scenario FROM read_parquet("+files+", hive_partitioning = true) ORDER BY 1", want)
}

func TestMissingDataIsExplained(t *testing.T) {
	_, err := Open(t.Context(), t.TempDir(), Limits{})
	wantError(t, err, "run `hato run` first")

	folder := smallStudy(t)
	must(t, os.Remove(filepath.Join(folder, "herds.parquet")))
	db := open(t, folder)
	wantError(t, db.Print(t.Context(), io.Discard, "SELECT farm FROM Farm_Risk", CSV), "farm_risk has no data yet: `hato simulate` makes it")
	wantError(t, db.Print(t.Context(), io.Discard, "FROM herds", CSV), "herds.parquet is missing or was changed")
	wantOutput(t, db, CSV, "SELECT count(*) AS n FROM farms", "n\n4\n")
}

func TestExtensionsAreNeverFetched(t *testing.T) {
	wantOutput(t, open(t, smallStudy(t)), CSV,
		"SELECT current_setting('autoinstall_known_extensions') OR current_setting('autoload_known_extensions') AS fetches", "fetches\nfalse\n")
}

func TestSelectFarms(t *testing.T) {
	folder := smallStudy(t)
	contents, err := manifest.Read(folder)
	must(t, err)
	for condition, want := range map[string][]int32{
		"animals >= 20 -- the farm's own":             {1, 2},
		"area_animals = 8":                            {2},
		"region = 'coast' AND in_degree = 0":          {1},
		"out_degree > 0":                              {2},
		"animals > (SELECT avg(animals) FROM farms)":  {1, 2},
		"farms.farm IN ('a', 'd', ';') OR NULL::BOOL": {0},
	} {
		if got, err := SelectFarms(t.Context(), folder, contents.Steps, condition); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %v, %v; want %v", condition, got, err, want)
		}
	}
	ownFile := filepath.Join(t.TempDir(), "farms.csv")
	must(t, os.WriteFile(ownFile, []byte("farm\na\n"), 0o600))
	for condition, want := range map[string]string{
		"animals = 0":    "no farm with animals meets it",
		"animals":        "true or false",
		"anmals > 1":     `"anmals" not found`,
		"true; SELECT 1": "one condition",
		"farm IN (FROM read_csv(" + quoteText(ownFile) + "))": "disabled by configuration",
	} {
		_, err := SelectFarms(t.Context(), folder, contents.Steps, condition)
		wantError(t, err, want)
	}
}

func TestReplacedResultsAreRefused(t *testing.T) {
	folder := smallStudy(t)
	db := open(t, folder)
	contents, err := manifest.Read(folder)
	must(t, err)
	contents.Steps = append(contents.Steps, manifest.Step{Stage: "report", Fingerprint: "added"})
	must(t, contents.Write(folder))
	wantOutput(t, db, CSV, "SELECT count(*) AS n FROM farms", "n\n4\n")
	for i := range contents.Steps {
		contents.Steps[i].Fingerprint += " changed"
	}
	must(t, contents.Write(folder))
	wantError(t, db.exec(t.Context(), "FROM farms"), "a run has replaced results")
}
