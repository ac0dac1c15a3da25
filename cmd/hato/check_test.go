package main

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"testing"
	"time"
)

const smallScenario = "[[scenario]]\nname = 'a'\npreset = 'fmd-peru'\niterations = 4\n"

func scenarioNamed(name string) string { return strings.Replace(smallScenario, "'a'", "'"+name+"'", 1) }

// newHamlet has 12 farms, and neither boundaries nor movements.
func newHamlet(t *testing.T, project string) study {
	s, farms := study{t, t.TempDir()}, "farm,lon,lat,type,animals\n"
	for i := range 12 {
		farms += fmt.Sprintf("f%d,%g,%g,cattle,%d\n", i, -75+float64(i%4)/50, -12+float64(i/4)/50, 10+i)
	}
	s.write("farms.csv", farms)
	s.write("hato.toml", "made_up = true\nregister.path = 'farms.csv'\n"+project)
	return s
}

// contents lists every file and folder, with its size and time.
func (s study) contents() (list string) {
	must(s.t, fs.WalkDir(os.DirFS(s.folder), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		info, err := entry.Info()
		list += fmt.Sprintln(name, info.Size(), info.ModTime())
		return err
	}))
	return list
}

func TestCheckAndRunRefuseAlikeBeforeAnySimulation(t *testing.T) {
	const (
		factor    = "[[sensitivity.factor]]\nkey = 'local_spread.scale'\nmin = 0.5\nmax = 2\n"
		toThirty  = "key = 'index.count'\nmin = 1\nmax = 30\nwhole = true\n"
		calibrate = "[calibrate]\ninfected_farms = 5\n[[calibrate.parameter]]\n"
	)
	compared := scenarioNamed("b") + "[compare]\n"
	for name, c := range map[string]struct{ more, file, text, want string }{
		"one iteration":     {more: strings.Replace(compared, "= 4", "= 1", 1), want: "2 iterations"},
		"areas":             {more: "[map]\nlayers = ['areas']", want: "[boundaries]"},
		"provinces":         {more: "[map]\nby = 'province'", want: "[boundaries]"},
		"centrality":        {more: "[map]\nlayers = ['centrality']", want: "[[movements]]"},
		"species":           {more: "[map]\nlayers = ['farms_goats']", want: "goats"},
		"hot spots":         {more: "[map]\nlayers = ['hot_spots']", want: "two or more"},
		"large cells":       {more: "[map]\ncell_km = 2\nbandwidth_km = 3", want: "cell_km"},
		"large grid":        {more: "[map]\ncell_km = 0.001", want: "the grid would be"},
		"index count":       {more: "index.count = 13", want: "13"},
		"count in a factor": {more: "[[sensitivity.factor]]\n" + toThirty, want: "index.count = 30"},
		"count in a prior":  {more: calibrate + toThirty, want: "index.count = 30"},
		"count in a draw":   {more: "posterior = 'p.csv'", file: "p.csv", text: "index.count\n1\n30\n", want: "draw 2"},
		"populations":       {more: "[sensitivity]\npopulations = 2\n" + factor, want: "[[census]]"},
		"tested areas":      {more: "[surveillance]\nunit = 'areas'", want: "[boundaries]"},
		"budget":            {more: "[surveillance]\nmoney = 1", want: "budget"},
		"output is a file":  {file: "out", want: "not a folder"},
		"maps is a file":    {file: "out/maps", want: "not a folder"},
		"report":            {file: "out/report.html", want: "in the way"},
		"map":               {file: "out/maps/a-infections.tif", want: "in the way"},
		"farms":             {file: "out/farms.parquet", want: "in the way"},
		"events":            {file: "out/events/scenario=a/000000001-000000004.parquet", want: "in the way"},
		"costs":             {file: "out/costs/scenario=a/000000001-000000004.parquet", want: "in the way"},
		"reproduction":      {file: "out/reproduction/scenario=a/farms.parquet", want: "in the way"},
		"comparisons":       {more: compared, file: "out/comparisons.parquet", want: "in the way"},
		"plan":              {more: "[surveillance]", file: "out/surveillance/plan.csv", want: "in the way"},
		"newer format":      {file: "out/manifest.json", text: `{"program": "hato", "format_version": 99}`, want: "newer Hato"},
		"input is a result": {
			more: "posterior = 'out/p.csv'", file: "out/manifest.json", want: "one of the results",
			text: `{"program": "hato", "format_version": 2, "unfinished": ["p.csv"]}`,
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := newHamlet(t, smallScenario+c.more)
			if c.file != "" {
				s.write(c.file, c.text)
			}
			before := s.contents()
			checked := s.run("check").want(t, exitFailure, c.want)
			if s.contents() != before {
				t.Error("check changed the folder")
			}
			log, refusal, _ := strings.Cut(s.run("run").want(t, exitFailure, c.want).stderr, "hato: ")
			if !strings.Contains(checked.stderr, refusal) {
				t.Errorf("check says\n%srun says\n%s", checked.stderr, refusal)
			}
			if strings.Contains(log, "simulate") || s.matches("out/.hato-work/*/iterations")() {
				t.Errorf("a simulation began:\n%s", log)
			}
		})
	}
}

func TestARefusedRunKeepsOldResultsAndSQLWarnsOfThem(t *testing.T) {
	const herd = "SELECT (SELECT animals FROM farms WHERE farm = 'f0'), count(*) FROM iterations"
	s := newHamlet(t, "output = 'results'\n"+smallScenario)
	s.run("simulate", "--seed", "5", "--iterations", "3").want(t, exitOK)
	if warning := s.sql(herd).stderr; warning != "" {
		t.Errorf("nothing has changed, and yet: %s", warning)
	}
	s.write("farms.csv", strings.Replace(s.read("farms.csv"), "cattle,10", "cattle,99", 1))
	s.sql(herd).want(t, exitOK, "changed: farms.csv)")
	s.edit("iterations = 4", "index.count = 13")
	s.run("run").want(t, exitFailure)
	s.sql(herd).want(t, exitOK, "10,3", "hato.toml)")
	s.edit("index.count = 13", "index.count = ")
	s.sql(herd).want(t, exitOK, "10,3", "cannot be read")
	s.edit("index.count = ", "iterations = 4")
	if log := s.run("simulate").want(t, exitOK).stderr; strings.Count(log, "population:") != 1 {
		t.Errorf("the farms were not built once:\n%s", log)
	}
	if seen := s.sql(herd).want(t, exitOK, "99,4"); seen.stderr != "" || s.exists("results/.hato-work") {
		t.Errorf("something stale is left: %s", seen.stderr)
	}
}

func TestABrokenScenarioIsLeftOut(t *testing.T) {
	const names = "SELECT string_agg(DISTINCT scenario, ' ' ORDER BY scenario) FROM iterations"
	s := newHamlet(t, smallScenario+"index.where = 'animals > 999'\n"+scenarioNamed("b")+scenarioNamed("c")+
		"serology.sensitivity = 0.9\npreventive_testing = { most_infected_in = 'a', farms = 2, every_days = 7 }\n[compare]\n")
	for range 2 {
		s.run("run").want(t, exitFailure, `Scenario "a" was left out: index.where`, "no farm with animals",
			`Scenario "c" was left out: it needs scenario "a"`, "The compare study was left out")
	}
	s.wantRows(names, "b")
	if !strings.Contains(s.read("out/report.html"), "was left out: index.where") {
		t.Error("the report does not say what it lacks")
	}
	s.edit("> 999", "> 9")
	s.run("run").want(t, exitOK, `simulate "b": up to date`)
	s.wantRows(names, "a b c")
	if strings.Contains(s.read("out/report.html"), "was left out: ") {
		t.Error("the report still says that it lacks a scenario")
	}
	s.wantNoLitter()
}

func TestWorkThatIgnoresASignalIsNotWaitedFor(t *testing.T) {
	for count := 1; count <= 2; count++ {
		signals := make(chan os.Signal, count)
		for range count {
			signals <- os.Interrupt
		}
		deaf := func(context.Context) int {
			select {
			case <-t.Context().Done():
			case <-time.After(time.Minute):
			}
			return exitOK
		}
		if code := untilStopped(signals, deaf); code != exitFailure {
			t.Errorf("exit code %d after %d signals", code, count)
		}
	}
}
