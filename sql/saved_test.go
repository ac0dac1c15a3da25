package sql

import (
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/engine/costs"
	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/manifest"
	"github.com/hato-epi/hato/population"
)

// lineStudy has farms a, b, c and d at 0, 3, 8 and 30 km along a line, and one scenario, "x".
// In outbreak 1, a infects b, b infects c, c infects a again, and a infects d; zones are declared around a and c.
// Outbreak 2 dies out on day 0, and a stop rule ends outbreak 3 on day 1.
func lineStudy(t *testing.T, zoneFarmDays int64) *DB {
	root := t.TempDir()
	settings, err := json.Marshal(map[string]string{
		"parameters": "[protection_zone]\nradius_km = 3\ndays = 5\n[surveillance_zone]\nradius_km = 6.0\ndays = 8\n",
	})
	must(t, err)
	steps := []manifest.Step{{Stage: "simulate", Scenario: "x", Settings: settings}}
	folder := export.Folder{Root: root, Claim: func(file export.File) error {
		steps = append(steps, manifest.Step{Scenario: file.Scenario, Files: []manifest.File{{Path: file.Path, Table: file.Table}}})
		return nil
	}}
	farms := &population.Population{Types: []string{"cattle"}, Farms: []population.Farm{
		{ID: "a", Animals: 1}, {ID: "b", Animals: 2, XKm: 3}, {ID: "c", Animals: 3, XKm: 8}, {ID: "d", Animals: 4, XKm: 30},
	}}
	must(t, folder.WritePopulation(farms, &ingest.Areas{List: []ingest.Area{{Code: "01"}}}))
	infect := func(day, farm, source int32) engine.Event {
		return engine.Event{Kind: engine.Infected, Day: day, Farm: farm, Source: source, Cause: engine.ByShipment}
	}
	index := engine.Event{Kind: engine.Infected, Source: engine.NoFarm, Cause: engine.ByIndex}
	events := []engine.Event{index, infect(1, 1, 0), infect(2, 2, 1), infect(3, 0, 2), infect(4, 3, 0)}
	for _, cause := range []engine.Cause{engine.ByProtectionZone, engine.BySurveillanceZone} {
		zone := engine.Event{Kind: engine.ZoneDeclared, Day: 2, Source: engine.NoFarm, Cause: cause}
		later := zone
		later.Day, later.Farm = 20, 2
		events = append(events, zone, later)
	}
	batch := engine.Batch{First: 1, Count: 3}
	observer, err := folder.Outbreaks("x", farms)(batch)
	must(t, err)
	start := engine.Day{NewInfected: 1}
	for _, outbreak := range []engine.Outbreak{
		{Iteration: 1, Events: events, Days: []engine.Day{start, {Day: 1, NewInfected: 6}, {Day: 2, NewInfected: 3}},
			Totals: engine.Totals{DurationDays: 2, Ended: engine.Extinct, ZoneFarms: 3, ZoneFarmDays: zoneFarmDays}},
		{Iteration: 2, Days: []engine.Day{start}, Totals: engine.Totals{Ended: engine.Extinct}},
		{Iteration: 3, Days: []engine.Day{start, {Day: 1, NewInfected: 3}}, Totals: engine.Totals{DurationDays: 1, Ended: engine.MaxDays}},
	} {
		must(t, observer.Observe(&outbreak))
	}
	must(t, observer.Close(true))
	bill := func(culling, tests float64) []costs.Line {
		return []costs.Line{{Category: "control", Item: "culling", Amount: culling}, {Category: "control", Item: "tests", Amount: tests}}
	}
	must(t, folder.WriteCosts("x", "USD", batch, [][]costs.Line{bill(90, 1), bill(0, 20), bill(30, 9)}))
	for _, step := range steps[1:] {
		info, err := os.Stat(filepath.Join(root, step.Files[0].Path))
		must(t, err)
		step.Files[0].Bytes = info.Size()
	}
	must(t, (&manifest.Manifest{Steps: steps}).Write(root))
	return open(t, root)
}

func runSaved(t *testing.T, db *DB, library Library, line string) (rows string, err error) {
	var out strings.Builder
	err = Session{DB: db, Library: library, Format: CSV, Out: &out}.runCommand(t.Context(), ".run "+line)
	_, rows, _ = strings.Cut(strings.TrimSpace(out.String()), "\n")
	return strings.ReplaceAll(rows, "\n", " "), err
}

func wantSaved(t *testing.T, db *DB, library Library, line, want string) {
	t.Helper()
	if got, err := runSaved(t, db, library, line); err != nil || got != want {
		t.Errorf("%s\ngot  %s, %v\nwant %s", line, got, err, want)
	}
}

func TestSavedQueriesMatchHandArithmetic(t *testing.T) {
	db := lineStudy(t, 32)
	for line, want := range map[string]string{
		"epidemic_curve": "x,0,1,1,1,1,3,0 x,1,3,0,3,6,2,0 x,2,1,0,0,3,1,1",
		"costs_by_item":  "x,control,culling,USD,40,0,30,90,3,1 x,control,tests,USD,10,1,9,20,3,1 x,control,total,USD,50,20,39,91,3,1 x,total,total,USD,50,20,39,91,3,1",
		"transmission_tree scenario=x iteration=1": "0,0,,a,index,,1,a,01,0,0 1,1,a,b,shipment,3,1,a,01,0,0 2,2,b,c,shipment,5,1,a,01,0,0 " +
			"3,3,c,a,shipment,8,1,a,01,0,0 4,4,a,d,shipment,30,0,a,01,0,0",
		"farm_history farm=b": "x,1,1,b,infected,shipment,a x,1,2,c,infected,shipment,b",
		"farms_in_zones scenario=x iteration=1": "a,01,cattle,1,0,0,false,protection_zone,2,9,8 b,01,cattle,2,0,0,false,protection_zone,2,27,16 " +
			"c,01,cattle,3,0,0,false,protection_zone,20,27,8",
		"farms_in_zones scenario=x iteration=1 day=7":  "a,01,cattle,1,0,0,false,surveillance_zone,2,9,8 b,01,cattle,2,0,0,false,surveillance_zone,2,27,16",
		"farms_in_zones scenario=x iteration=1 day=10": "",
		"farms_in_zones scenario=x iteration=2":        "",
	} {
		wantSaved(t, db, nil, line, want)
	}
	db = open(t, smallStudy(t, "x", "y"))
	wantSaved(t, db, nil, "riskiest_farms scenario=y", // 3 and 2 of 4 cannot be told apart
		"y,1,a,01,cattle,10,0,0,false,3,0.75,4,0,,0.21650635094610965,0 y,1,b,01,cattle,20,0,0,false,2,0.5,4,0,,0.25,0")
	wantSaved(t, db, nil, "riskiest_areas limit=1",
		"x,1,01,,4,1,4,0,,2,0.625,0.10825317547305482, y,1,01,,4,1,4,0,,2,0.625,0.10825317547305482,")
}

func TestSavedQueriesRefuse(t *testing.T) {
	db := lineStudy(t, 33)
	for line, want := range map[string]string{
		"farms_in_zones scenario=x iteration=1": "3 farms and 32 farm-days, but the simulation had 3 farms and 33",
		"farms_in_zones scenario=x iteration=4": "from 1 to 3",
		"farms_in_zones scenario=x":             "it needs iteration",
		"epidemic_curve scenario=y":             "the scenarios are x",
		"epidemic_curve measure=cows":           "one of new_infected",
		"epidemic_curve day=1":                  "[measure=MEASURE]",
		"riskiest_farms limit=1.5":              "whole number",
		"riskiest_farms limit=1 limit=2":        "twice",
		"riskiest_farms by=province":            "set boundaries.province",
		"farm_history farm=z":                   "no farm has that id",
		"farms":                                 "is a view",
		"curve":                                 "there are costs_by_item, epidemic_curve",
	} {
		_, err := runSaved(t, db, nil, line)
		wantError(t, err, want)
	}
}

func libraryOf(t *testing.T, queries map[string]string) Library {
	folder := t.TempDir()
	for name, text := range queries {
		must(t, os.WriteFile(filepath.Join(folder, name+".sql"), []byte(text), 0o600))
	}
	return Library{folder}
}

func TestOwnQueriesBindTheirParameters(t *testing.T) {
	library := libraryOf(t, map[string]string{
		"mine": "\ufeff-- Mine.\r\n-- parameter head number = 15: Costs $nothing.\r\n-- parameter since date = 2024-02-29\r\n" +
			"SELECT $note, '$quoted', $since::DATE, count(*) FROM farms WHERE animals > $head;\r\n",
	})
	db := open(t, smallStudy(t))
	wantSaved(t, db, library, `mine note="O'Higgins --"`, "O'Higgins --,$quoted,2024-02-29,2")
	wantSaved(t, db, library, "mine note=007 head=25.5", "007,$quoted,2024-02-29,1")
	must(t, db.PrintSaved(t.Context(), io.Discard, library, "mine", []string{"note="}, Arrow))
}

// The two studies have farms of the same ids, and a scenario of the same name.
func TestFoldersDoNotMix(t *testing.T) {
	small, worked := smallStudy(t, "x"), workedStudy(t)
	db, err := OpenAll(t.Context(), []string{small, worked}, Limits{})
	must(t, err)
	defer func() { must(t, db.Close()) }()
	wantOutput(t, db, CSV, "SELECT folder = "+quoteText(small)+" AS small, times_infected FROM farm_risk WHERE scenario = 'x' AND farm = 'c' ORDER BY 1",
		"small,times_infected\nfalse,1\ntrue,0\n")
	library := libraryOf(t, map[string]string{
		"each": "SELECT count(*) FROM farms JOIN farm_risk USING (farm)", "all": "-- folders: together\nSELECT count(*) FROM farms",
	})
	wantSaved(t, db, library, "each", small+",4 "+worked+",10")
	wantSaved(t, db, library, "all", "9")
	wantError(t, db.Print(t.Context(), io.Discard, "FROM areas", CSV), "areas of "+worked)
	_, err = OpenAll(t.Context(), []string{small, small + "/"}, Limits{})
	wantError(t, err, "given twice")
}

func TestEveryColumnIsDescribedBeforeAnyRun(t *testing.T) {
	var out strings.Builder
	must(t, List(t.Context(), &out, []string{t.TempDir()}, nil, "", CSV))
	for line := range strings.Lines(out.String()) {
		if strings.HasSuffix(line, ",\n") {
			t.Errorf("no description for %s", line)
		}
	}
	for _, want := range []string{"view,events,day,INTEGER,", "view,summary,se,DOUBLE,", "view,farm_risk,farm,VARCHAR,", "query,farm_history,farm,"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("the list lacks %s", want)
		}
	}
}

func TestViewsSurviveARollback(t *testing.T) {
	wantOutput(t, open(t, smallStudy(t)), CSV, "BEGIN; FROM farms; ROLLBACK; SELECT count(*) AS n FROM farms", "n\n4\n")
}

func BenchmarkOpen(b *testing.B) {
	scenarios := strings.Split("abcdefghijklmnopqrstu", "")
	folder := smallStudy(b, scenarios...)
	for b.Loop() {
		db, err := Open(b.Context(), folder, Limits{})
		must(b, err)
		must(b, db.Close())
	}
}
