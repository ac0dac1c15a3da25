package main

import (
	"image/png"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hato-epi/hato/internal/manifest"
)

func TestDemoRunsToItsMap(t *testing.T) {
	s := study{t, t.TempDir()}
	hato(t, "init", s.folder).want(t, exitOK)
	s.run("check").want(t, exitOK, "ready to run")
	if s.exists("out") {
		t.Error("check wrote an output folder")
	}
	const picture = "out/maps/baseline-infections.png"
	s.run("run", "--iterations", "4").want(t, exitOK, "of 4 iterations cut short", "made up", "synthetic", "generated", "assumed", s.path(picture))
	if _, err := png.Decode(strings.NewReader(s.read(picture))); err != nil {
		t.Error(err)
	}
	s.wantRows(`SELECT
		(SELECT sum(infected_farms) FROM iterations) = (SELECT sum(times_infected) FROM farm_risk),
		(SELECT sum(infected_areas) FROM iterations) = (SELECT sum(times_infected) FROM area_risk),
		(SELECT sum(new_infected) FROM daily) = (SELECT count(*) FROM events WHERE event = 'infected'),
		(SELECT sum(animals) FROM farms) = (SELECT sum(animals) FROM herds),
		(SELECT sum(out_degree) FROM centrality) = (SELECT count(DISTINCT (origin, destination)) FROM movements WHERE generated),
		(SELECT min(density) > 0 FROM risk_grid)`, "true,true,true,true,true,true")
}

func TestResultsDependOnTheSeedAlone(t *testing.T) {
	s := newDemo(t, quickScenario+`index = { where = "out_degree > 2" }`)
	s.run("run", "--workers", "1").want(t, exitOK)
	// Stage by stage, so that each reads files where the single run had values in memory.
	for _, stage := range []string{"ingest", "population", "network", "simulate", "costs", "map", "report"} {
		s.run(stage, "--workers", "2", "--output", s.path("staged")).want(t, exitOK)
	}
	contents, err := manifest.Read(s.path("out"))
	if err != nil || len(contents.Steps) != 9 {
		t.Fatalf("want nine steps: %v", err)
	}
	for _, step := range contents.Steps {
		for _, name := range append(step.Paths(), manifest.Name) {
			if s.read(filepath.Join("out", name)) != s.read(filepath.Join("staged", name)) {
				t.Errorf("%s differs", name)
			}
		}
	}
	s.wantRows("SELECT count(DISTINCT iteration), count(DISTINCT (infected_animals, duration_days)) > 20 FROM iterations", "25,true")
	s.wantRows("SELECT count(*), min(out_degree) > 2 FROM events LEFT JOIN centrality USING (farm) WHERE cause = 'index'", "25,true")

	const events = "events/scenario=base/000000001-000000010.parquet"
	s.run("simulate", "--seed", "0").want(t, exitOK)
	if s.read("out/"+events) == s.read("staged/"+events) {
		t.Error("another seed gave the same events")
	}
}

func TestMovementsAloneMakeANetwork(t *testing.T) {
	s := study{t, t.TempDir()}
	s.write("moves.csv", "from,to,day\n01,02,2024-01-30\n01,03,2024-01-31\n01,02,2024-02-01\n")
	s.write("hato.toml", "[[movements]]\npath = 'moves.csv'\norigin = 'from'\ndestination = 'to'\ndate = 'day'\n")
	s.run("ingest").want(t, exitOK, "3 certificates")
	s.run("run").want(t, exitOK, "3 shipments among 3 holdings")
	s.wantRows("SELECT farm, in_degree, out_degree FROM centrality ORDER BY farm", "01,0,2\n02,1,0\n03,1,0")
	s.wantRows("SELECT max(date), bool_or(generated) FROM movements", "2024-02-01,false")
	s.run("simulate").want(t, exitFailure, "needs a [[scenario]]")
	s.sql("FROM farms").want(t, exitFailure, "add a [register]")
}

func TestCheckReportsEveryScenario(t *testing.T) {
	second := strings.Replace(quickScenario, "base", "other", 1)
	s := newDemo(t, quickScenario+`index.where = "animals < 0"`+second+`index.where = "colour = 'red'"`)
	s.run("check").want(t, exitFailure, `scenario "base"`, "no farm with animals meets it", `scenario "other"`, "colour")
}

func TestInitNeverOverwrites(t *testing.T) {
	s := study{t, t.TempDir()}
	s.write("hato.toml", "mine")
	hato(t, "init", s.folder).want(t, exitFailure, "already exists")
	if s.read("hato.toml") != "mine" || s.exists("census.csv") {
		t.Error("init wrote into the folder")
	}
}

func TestMistakesOnTheCommandLine(t *testing.T) {
	for args, want := range map[string]string{
		"rnu":                 "Did you mean",
		"run a b":             "at most 1",
		"run --iterations 0":  "--iterations must be from 1",
		"map --workers -1":    "--workers must be from 1",
		"simulate --seed one": "--seed",
		"init":                "1 arg",
		"sql --format xls":    "choose table, csv",
	} {
		hato(t, strings.Fields(args)...).want(t, exitUsage, want, "--help")
	}
	hato(t, "run", filepath.Join(t.TempDir(), "absent.toml")).want(t, exitFailure, "absent.toml")
}

func TestADraftOfTheDemosFilesRunsUnedited(t *testing.T) {
	files, s := newDemo(t, ""), study{t, t.TempDir()}
	hato(t, "init", "--from", files.path("census.csv"), files.path("districts.geojson"), s.folder).want(t, exitOK, "census of cattle, pigs, sheep")
	s.run("simulate", "--iterations", "5").want(t, exitOK)
	s.wantRows("SELECT count(*), sum(animals) FROM farms", "12050,398686")

	hato(t, "init", "--from", files.folder, s.folder).want(t, exitFailure, "already exists")
	hato(t, "init", "--from", files.path("census.csv"), t.TempDir()).want(t, exitFailure, "needs its boundary file")
	hato(t, "init", "--from", files.path("census.csv"), files.path("districts.geojson")).want(t, exitUsage, "then the project's folder")
}
