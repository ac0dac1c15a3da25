package main

import (
	"os"
	"strings"
	"testing"

	"github.com/gofrs/flock"
)

func (o outcome) wantUpToDate(t *testing.T, steps int) {
	t.Helper()
	if got := strings.Count(o.want(t, exitOK).stderr, "up to date"); got != steps {
		t.Errorf("%d steps were up to date, want %d:\n%s", got, steps, o.stderr)
	}
}

func TestOnlyWhatChangedRunsAgain(t *testing.T) {
	s := newDemo(t, quickScenario)
	first := s.run("run").want(t, exitOK)
	second := s.run("run")
	second.wantUpToDate(t, 9)
	if first.stdout != second.stdout {
		t.Errorf("the summary changed:\n%s\n%s", first.stdout, second.stdout)
	}

	s.write("out/events/scenario=base/notes.parquet", "mine")
	s.edit("iterations = 25", "iterations = 12\nculling.capacity = 99")
	s.run("simulate").wantUpToDate(t, 3)
	s.wantRows("SELECT max(iteration), count(DISTINCT iteration) FROM events", "12,12")
	s.sql("FROM risk_grid").want(t, exitFailure, "`hato map`")
	if s.exists("out/maps") || s.exists("out/events/scenario=base/000000021-000000025.parquet") {
		t.Error("stale results remain")
	}

	if err := os.Remove(s.path("out/herds.parquet")); err != nil {
		t.Fatal(err)
	}
	s.run("simulate").wantUpToDate(t, 3)

	s.edit(`name = "base"`, `name = "renamed"`)
	s.run("simulate").wantUpToDate(t, 3)
	s.wantRows("SELECT DISTINCT scenario FROM iterations", "renamed")

	s.write("census.csv", s.read("census.csv")+"\n")
	s.run("population").wantUpToDate(t, 0)
	s.sql("FROM iterations").want(t, exitFailure, "no data yet")
	if s.read("out/events/scenario=base/notes.parquet") != "mine" {
		t.Error("the user's own file changed")
	}
}

func TestBadInputKeepsEarlierResults(t *testing.T) {
	s := newDemo(t, quickScenario)
	s.run("simulate").want(t, exitOK)
	s.edit("iterations = 25", "index.where = 'false'")
	s.run("run").want(t, exitFailure, "index.where")
	s.write("census.csv", "nonsense\n")
	s.run("run").want(t, exitFailure, "census.csv")
	s.wantRows("SELECT count(*) FROM iterations", "25")
}

func TestFailedStepStaysHiddenAndRunsAgain(t *testing.T) {
	s := newDemo(t, quickScenario)
	const inTheWay = "out/daily/scenario=base/000000021-000000025.parquet"
	s.write(inTheWay, "mine")
	s.run("simulate", "--workers", "1").want(t, exitFailure, "is in the way")
	s.sql("FROM iterations").want(t, exitFailure, "no data yet")
	s.run("simulate", "--iterations", "3").wantUpToDate(t, 3)
	if s.read(inTheWay) != "mine" || s.exists("out/daily/scenario=base/000000001-000000010.parquet") {
		t.Error("the user's file should stay, and the failed step's should not show")
	}
}

func TestOutputFolderRefusals(t *testing.T) {
	s := newDemo(t, quickScenario)
	for text, want := range map[string]string{
		`{"name": "another program's"}`:                                    "is not Hato's",
		`{"program": "hato", "format_version": 3, "steps": 1}`:             "install a newer Hato",
		`{"program": "hato", "format_version": 1, "unfinished": ["../x"]}`: "outside the folder",
	} {
		s.write("out/manifest.json", text)
		s.run("run").want(t, exitFailure, want)
		s.sql("SELECT 1").want(t, exitFailure, want)
	}
	lock := flock.New(s.path("out/.hato.lock"))
	if locked, err := lock.TryLock(); !locked {
		t.Fatal(err)
	}
	defer func() { _ = lock.Close() }()
	s.run("run").want(t, exitFailure, "another run is writing")
}

func TestRaisingIterationsRunsOnlyTheNewOnes(t *testing.T) {
	s := newDemo(t, twoScenarios)
	s.run("run", "--iterations", "25").want(t, exitOK)
	const lastBatch = "out/events/scenario=other/000000021-000000025.parquet"
	before, _ := os.Stat(s.path(lastBatch))
	s.run("run", "--iterations", "137").want(t, exitOK, `"base": 137 iterations, 25 of them already done`, `"other": 137 iterations, 25 of them already done`)
	if after, _ := os.Stat(s.path(lastBatch)); !os.SameFile(before, after) {
		t.Error("a finished batch was written again")
	}
	unbroken := newDemo(t, twoScenarios)
	unbroken.run("run", "--iterations", "137").want(t, exitOK)
	s.wantResultsOf(unbroken)

	s.run("simulate", "--iterations", "23").want(t, exitOK, "23 iterations, 20 of them already done")
	s.wantRows("SELECT count(*), count(DISTINCT iteration) FROM iterations", "46,23")
	s.sql("FROM costs").want(t, exitFailure, "no data yet")
	s.edit("iterations = 25", "iterations = 'auto'\nprecision = 0.9")
	s.run("simulate").want(t, exitOK, "200 iterations, 23 of them already done")
	s.wantNoLitter()
}

func TestARemovedScenarioLeavesTheReport(t *testing.T) {
	s := newDemo(t, strings.Replace(twoScenarios, `"other"`, `"soon gone"`, 1))
	s.run("run").want(t, exitOK)
	s.write("hato.toml", newDemo(t, quickScenario).read("hato.toml"))
	s.run("run").want(t, exitOK)
	if strings.Contains(s.read("out/report.html"), "soon gone") {
		t.Error("the report shows a scenario that the project no longer has")
	}
	s.wantNoLitter()
}

func TestAResultCannotBeAnInput(t *testing.T) {
	s := newDemo(t, quickScenario)
	s.run("population").want(t, exitOK)
	s.edit("iterations = 25", "preventive_testing = { every_days = 7, path = 'out/farms.parquet' }")
	s.run("run").want(t, exitFailure, "copy it elsewhere")
}
