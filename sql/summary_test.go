package sql

import (
	"testing"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/manifest"
	"github.com/hato-epi/hato/population"
)

// workedStudy has five farms; a, b and c are the corners of a triangle with sides of 3, 4 and 5 km.
// In "x", a infects b and c, and c infects d 12 km away; then a infects b; then a infects none.
// In "cut", only the last of these happens, and a stop rule ends it on day 9.
func workedStudy(t *testing.T) string {
	root := t.TempDir()
	contents := manifest.Manifest{Steps: []manifest.Step{{}}}
	folder := export.Folder{Root: root, Claim: func(file export.File) error {
		step := &contents.Steps[len(contents.Steps)-1]
		step.Files = append(step.Files, manifest.File{Path: file.Path, Table: file.Table})
		return nil
	}}
	farms := &population.Population{Types: []string{"cattle"}, Farms: []population.Farm{
		{ID: "a", Animals: 8}, {ID: "b", Animals: 9}, {ID: "c", Animals: 38}, {ID: "d", Animals: 39}, {ID: "e", Animals: 1},
	}}
	farms.Farms[1].XKm, farms.Farms[2].YKm, farms.Farms[3].YKm = 3, 4, 16
	must(t, folder.WritePopulation(farms, &ingest.Areas{List: []ingest.Area{{Code: "01"}}}))
	event := func(kind engine.Kind, day, farm, source int32, cause engine.Cause) engine.Event {
		return engine.Event{Kind: kind, Day: day, Farm: farm, Source: source, Cause: cause}
	}
	const infected, detected, none = engine.Infected, engine.Detected, engine.NoFarm
	index := event(infected, 0, 0, none, engine.ByIndex)
	for scenario, outbreaks := range map[string][]engine.Outbreak{
		"x": {{
			Events: []engine.Event{
				index, event(infected, 2, 1, 0, engine.ByLocalSpread), event(infected, 3, 2, 0, engine.ByLocalSpread),
				event(infected, 5, 3, 2, engine.ByAirborne), event(engine.Traced, 10, 4, 0, engine.ByTracing),
				event(detected, 10, 0, none, engine.ByClinicalSigns), event(detected, 11, 1, 0, engine.ByTracing),
			},
			Totals: engine.Totals{InfectedFarms: 4, DurationDays: 730, Ended: engine.MaxDays, FirstDetectionDay: 10, ZoneFarms: 3, ZoneFarmDays: 90},
		}, {
			Events: []engine.Event{index, event(infected, 1, 1, 0, engine.ByShipment), event(detected, 20, 0, none, engine.ByClinicalSigns)},
			Totals: engine.Totals{InfectedFarms: 2, DurationDays: 730, Ended: engine.Extinct, FirstDetectionDay: 20, ZoneFarms: 1, ZoneFarmDays: 10},
		}, {
			Events: []engine.Event{index}, Totals: engine.Totals{InfectedFarms: 1, DurationDays: 9, Ended: engine.Extinct},
		}},
		"cut": {{Events: []engine.Event{index}, Totals: engine.Totals{InfectedFarms: 1, DurationDays: 9, Ended: engine.MaxInfected}}},
	} {
		contents.Steps = append(contents.Steps, manifest.Step{Scenario: scenario})
		observer, err := folder.Outbreaks(scenario, farms)(engine.Batch{First: 1, Count: len(outbreaks)})
		must(t, err)
		for i := range outbreaks {
			outbreaks[i].Iteration = i + 1
			must(t, observer.Observe(&outbreaks[i]))
		}
		must(t, observer.Close(true))
	}
	writeManifest(t, root, contents)
	return root
}

func TestSummaryMatchesHandArithmetic(t *testing.T) {
	db := open(t, workedStudy(t))
	must(t, db.exec(t.Context(), "CREATE TEMP TABLE kept AS FROM summary"))
	for row, want := range map[string]string{
		"x infected_farms":                     "2.333,0.882,1,4,3,1",
		"x first_detection_day":                "15,5,10,20,2,1",
		"x days_to_detection_per_farm":         "13,4.667,9,20,3,1",
		"x immobilisation_days_per_farm":       "25,7.5,10,30,2,1",
		"x risk_infected_farms":                "1.75,,1,3,4,1",
		"x risk_all_farms":                     "1.4,,0,3,5,1",
		"x r0_spreading_farms":                 "1.333,0.222,1,2,3,1",
		"x r0_all_infected_farms":              "0.571,0.162,0,2,7,1",
		"x infections_by_local_spread":         "50,25,0,66.667,2,1",
		"x infections_by_airborne":             "25,12.5,0,33.333,2,1",
		"x infections_by_person":               "0,0,0,0,2,1",
		"x detections_by_tracing":              "33.333,22.222,0,50,2,1",
		"x running_after_two_years":            "33.333,33.333,0,100,3,1",
		"x transmission_km":                    "5.5,1.25,3,12,4,1",
		"x infected_farms_medium":              "42.857,9.352,0,50,3,1",
		"cut running_after_two_years":          ",,,,0,1",
		"cut running_after_two_years_at_least": "0,,0,0,1,1",
		"cut running_after_two_years_at_most":  "100,,100,100,1,1",
		"cut infections_by_shipment":           ",,,,0,1",
		"cut r0_all_infected_farms":            "0,,0,0,1,1",
	} {
		wantOutput(t, db, CSV, "SELECT round(COLUMNS(['mean', 'se', 'low', 'high']), 3) AS '\\0', n, cut_short FROM kept WHERE scenario || ' ' || measure = "+quoteText(row),
			"mean,se,low,high,n,cut_short\n"+want+"\n")
	}
	wantOutput(t, db, CSV, "SELECT count(*) AS n FROM kept WHERE measure LIKE '%cost'", "n\n0\n")
	wantOutput(t, db, CSV, "SELECT count(*) AS n FROM tested_farms", "n\n0\n")
	wantOutput(t, db, CSV, "FROM transmissions ORDER BY ALL",
		"scenario,iteration,day,source,farm,cause,km\nx,1,2,a,b,local_spread,3\nx,1,3,a,c,local_spread,4\nx,1,5,c,d,airborne,12\nx,2,1,a,b,shipment,3\n")
}

func TestFiltersDoNotChangeTheSummary(t *testing.T) {
	db := open(t, workedStudy(t))
	must(t, db.exec(t.Context(), "CREATE TEMP TABLE kept AS FROM summary"))
	for _, filter := range []string{"scenario = 'cut'", "measure IN ('risk_all_farms', 'infected_farms_small') AND scenario = 'x'"} {
		wantOutput(t, db, CSV, "SELECT count(*) > 0 AND bool_and(whole.n IS NOT DISTINCT FROM part.n AND round(whole.mean, 9) IS NOT DISTINCT FROM round(part.mean, 9)) AS same"+
			" FROM (FROM kept WHERE "+filter+") AS whole FULL JOIN (FROM summary WHERE "+filter+") AS part USING (scenario, measure)", "same\ntrue\n")
	}
}
