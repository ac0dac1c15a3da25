package sql

import (
	"fmt"
	"io"
	"math"
	"slices"
	"testing"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/manifest"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/population"
)

// A sketch is an outbreak's infections in order, the first of them the index case.
type sketch struct {
	farms  []int32
	weight float64
	ended  engine.Ending
}

// A country has areas "0", "1" and so on, with these numbers of farms, which are numbered in that order.
type country struct {
	sizes     []int
	columns   []ingest.AreaColumn
	scenarios map[string][]sketch
	// withoutReached leaves the table to be derived, as in format 1.
	withoutReached bool
}

// open gives the results, with major_farms = 3.
func (c country) open(t *testing.T) *DB {
	root := t.TempDir()
	contents := manifest.Manifest{Steps: []manifest.Step{{}}}
	folder := export.Folder{Root: root, Claim: func(file export.File) error {
		step := &contents.Steps[len(contents.Steps)-1]
		step.Files = append(step.Files, manifest.File{Path: file.Path, Table: file.Table})
		return nil
	}}
	areas, farms := &ingest.Areas{Columns: c.columns}, &population.Population{Types: []string{"cattle"}}
	for area, size := range c.sizes {
		areas.List = append(areas.List, ingest.Area{Code: fmt.Sprint(area)})
		for range size {
			farms.Farms = append(farms.Farms, population.Farm{ID: fmt.Sprint(len(farms.Farms)), Animals: 1, Area: int32(area)})
		}
	}
	must(t, folder.WriteAreas(areas))
	must(t, folder.WritePopulation(farms, areas))
	for scenario, sketches := range c.scenarios {
		contents.Steps = append(contents.Steps, manifest.Step{Scenario: scenario, Settings: []byte(`{"major_farms": 3}`)})
		openers := []func(engine.Batch) (engine.Observer, error){folder.Outbreaks(scenario, farms)}
		if !c.withoutReached {
			openers = append(openers, folder.Reached(scenario, farms, areas))
		}
		for _, open := range openers {
			observer, err := open(engine.Batch{First: 1, Count: len(sketches)})
			must(t, err)
			for i, s := range sketches {
				must(t, observer.Observe(s.outbreak(i+1)))
			}
			must(t, observer.Close(true))
		}
	}
	writeManifest(t, root, contents)
	return open(t, root)
}

func (s sketch) outbreak(iteration int) *engine.Outbreak {
	distinct := len(slices.Compact(slices.Sorted(slices.Values(s.farms))))
	o := &engine.Outbreak{Iteration: iteration, Totals: engine.Totals{
		InfectedFarms: int32(distinct), IndexFarms: 1, Weight: s.weight, Ended: s.ended,
	}}
	cause := engine.ByIndex
	for _, farm := range s.farms {
		o.Events = append(o.Events, engine.Event{Kind: engine.Infected, Farm: farm, Source: engine.NoFarm, Cause: cause})
		cause = engine.ByLocalSpread
	}
	return o
}

// wantCells compares a query's rows, each as its cells with commas, and with spaces between them.
func wantCells(t *testing.T, db *DB, query, want string) {
	t.Helper()
	wantSaved(t, db, libraryOf(t, map[string]string{"q": query}), "q", want)
}

func TestChancesAndOriginsMatchHandArithmetic(t *testing.T) {
	db := country{sizes: []int{2, 3}, scenarios: map[string][]sketch{"x": {
		{[]int32{0}, 1, engine.Extinct},
		{[]int32{0, 1, 0}, 1, engine.DiseaseEnd},
		{[]int32{1, 2, 3}, 2, engine.MaxInfected},
		{[]int32{2}, 4, engine.MaxDays},
	}}}.open(t)
	wantCells(t, db, "SELECT kind FROM outcomes ORDER BY iteration", "died_out small major undecided")
	// For major: sqrt(2² × 0.75² + (1 + 1 + 4²) × 0.25²) / 8.
	wantCells(t, db, "SELECT kind, outbreaks, probability, round(se, 4), cut_short, major_farms FROM chances",
		"died_out,1,0.125,0.1307,0,3 small,1,0.125,0.1307,1,3 major,1,0.25,0.2296,1,3 undecided,1,0.5,0.2932,1,3")
	wantCells(t, db, "SELECT * REPLACE (round(major_share_se, 4) AS major_share_se) FROM origin_risk ORDER BY area",
		"x,0,3,0.5,0.3062,2.25,2,0,0.5 x,1,1,0,0,1,1,1,1")
	wantCells(t, db, "SELECT rank, low, high FROM origin_ranks WHERE place = '1'", "1,0,1")
	wantCells(t, db, "SELECT count(*) FROM province_risk", "0")
	_, err := runSaved(t, db, nil, "riskiest_origins by=province")
	wantError(t, err, "set boundaries.province")
}

// randomCountry has 24 areas of 0 to 7 farms, in 4 provinces and none, and two scenarios of weighted outbreaks.
func randomCountry() country {
	s := random.New(1, "country")
	c, farms := country{columns: []ingest.AreaColumn{{Name: "PROVINCE"}}, scenarios: map[string][]sketch{}}, 0
	for area := range 24 {
		c.sizes, farms = append(c.sizes, area%8), farms+area%8
		c.columns[0].Text = append(c.columns[0].Text, []string{"", "a", "b", "c", "d"}[area%5])
	}
	for _, name := range []string{"x", "y"} {
		for range 201 {
			next := sketch{weight: 0.1 + s.Exp(), ended: engine.Extinct}
			for range 1 + s.IntN(5) {
				next.farms = append(next.farms, int32(float64(farms)*math.Pow(s.Float64(), 2)))
			}
			c.scenarios[name] = append(c.scenarios[name], next)
		}
	}
	return c
}

// The table dense has a row for every outbreak and place, straight from the events.
const bruteForce = `
	CREATE TEMP TABLE members AS SELECT farm, 'area' AS level, area AS place FROM farms
		UNION ALL SELECT farm, 'province', province FROM farms JOIN areas USING (area) WHERE province IS NOT NULL;
	CREATE TEMP TABLE dense AS SELECT scenario, iteration, weight AS w, level, place, (infected_farms >= 3)::INT AS major,
		count(DISTINCT events.farm) / count(DISTINCT members.farm) AS share, (share > 0)::INT AS hit, bool_or(cause = 'index') AS origin
	FROM iterations CROSS JOIN members LEFT JOIN events USING (scenario, iteration, farm)
	GROUP BY scenario, iteration, weight, level, place, infected_farms;
	CREATE TEMP TABLE long AS SELECT *, sum(x * w) OVER same / sum(w) OVER same AS m FROM (
		SELECT *, 'areas' AS map, hit AS x FROM dense UNION ALL SELECT *, 'per_farm', share FROM dense
		UNION ALL SELECT *, 'origin', major FROM dense WHERE origin) WINDOW same AS (PARTITION BY scenario, level, place, map);
	CREATE TEMP TABLE brute AS SELECT scenario, level, place, map, any_value(m) AS mean, sqrt(sum((w * (x - m)) ** 2)) / sum(w) AS se,
		sum(x * w) FILTER (iteration % 2 = 1) / sum(w) FILTER (iteration % 2 = 1) AS odd,
		sum(x * w) FILTER (iteration % 2 = 0) / sum(w) FILTER (iteration % 2 = 0) AS even
	FROM long GROUP BY scenario, level, place, map;
	CREATE TEMP TABLE tops AS SELECT *, row_number() OVER (PARTITION BY scenario, level ORDER BY mean DESC) <= if(level = 'area', 3, 1) AS hot
	FROM brute WHERE map = 'per_farm'`

func TestViewsByPlaceMatchBruteForce(t *testing.T) {
	for _, withoutReached := range []bool{false, true} {
		c := randomCountry()
		c.withoutReached = withoutReached
		db := c.open(t)
		must(t, db.Print(t.Context(), io.Discard, bruteForce, CSV))
		for _, v := range []struct{ view, level, kind, mean, se string }{
			{"area_risk", "area", "areas", "probability", "se"},
			{"area_risk", "area", "per_farm", "per_farm", "per_farm_se"},
			{"province_risk", "province", "areas", "probability", "se"},
			{"province_risk", "province", "per_farm", "per_farm", "per_farm_se"},
			{"origin_risk", "area", "origin", "major_share", "major_share_se"},
			{"province_origin_risk", "province", "origin", "major_share", "major_share_se"},
		} {
			wantCells(t, db, fmt.Sprintf(`SELECT count(*) FILTER (abs(v.%s - mean) + abs(v.%s - brute.se) < 1e-9) = count(*), count(*) >= 8
				FROM %s AS v RIGHT JOIN brute ON v.scenario = brute.scenario AND v.%s = place WHERE level = '%[4]s' AND map = '%s'`,
				v.mean, v.se, v.view, v.level, v.kind), "true,true")
		}
		wantCells(t, db, `SELECT count(*) FILTER (abs(correlation - r) < 1e-9 AND places = n) FROM agreement
			JOIN (SELECT scenario, level, map, corr(odd, even) AS r, count(odd + even) AS n FROM brute GROUP BY ALL)
			USING (scenario, level, map)`, "12")
		wantCells(t, db, `SELECT count(*) FILTER (abs(correlation - r) < 1e-9 AND hot_spots = own AND shared_hot_spots = shared)
			FROM scenario_agreement JOIN (
				SELECT a.scenario, b.scenario AS other, level, corr(a.mean, b.mean) AS r, count_if(a.hot) AS own, count_if(a.hot AND b.hot) AS shared
				FROM tops a JOIN tops b USING (level, place) GROUP BY ALL) USING (scenario, other, level)`, "4")
		wantCells(t, db, `SELECT bool_and(scenarios_hot IS NOT DISTINCT FROM n), min(scenarios) FROM hot_spots
			FULL JOIN (SELECT level, place, count(*) AS n FROM tops WHERE hot GROUP BY ALL) USING (level, place)`, "true,2")
	}
}

func TestRanksAreSharedAndNotWonByLuckOrSize(t *testing.T) {
	// Areas 0 to 3 have 10 farms each, area 4 has one, and area 5 has 1,000, of which every outbreak infects one.
	outbreaks := make([]sketch, 1000)
	for i := range outbreaks {
		outbreaks[i] = sketch{[]int32{int32(41 + i)}, 1, engine.Extinct}
		for area, times := range []int{400, 390, 100, 0} {
			if i < times {
				outbreaks[i].farms = append(outbreaks[i].farms, int32(10*area+i%10))
			}
		}
		if i < 41 { // the highest per_farm, 0.041 against 0.040, but on a tenth of the evidence
			outbreaks[i].farms = append(outbreaks[i].farms, 40)
		}
	}
	db := country{sizes: []int{10, 10, 10, 10, 1, 1000}, scenarios: map[string][]sketch{"x": outbreaks}}.open(t)
	wantCells(t, db, "SELECT place, rank FROM area_ranks", "0,1 1,1 4,1 2,4 5,5 3,5")
	// Wilson's interval for 41 of 1,000, and for 0 of 1,000.
	wantCells(t, db, "SELECT round(low, 4), round(high, 4) FROM area_ranks WHERE place IN ('3', '4')", "0.0304,0.0551 0,0.0038")
	wantSaved(t, db, nil, "riskiest_areas limit=1 order=probability", "x,1,5,,1000,1,1000,0,,1000,0.001,0,"+agreementOf(t, db, "areas"))
	if rows, err := runSaved(t, db, nil, "riskiest_areas limit=1"); err != nil || rows[:6] != "x,1,0," {
		t.Errorf("the riskiest is %s, %v", rows, err)
	}
}

func agreementOf(t *testing.T, db *DB, kind string) string {
	query := "SELECT correlation FROM agreement WHERE level = 'area' AND map = " + quoteText(kind)
	correlation, err := runSaved(t, db, libraryOf(t, map[string]string{"q": query}), "q")
	must(t, err)
	return correlation
}

func TestAUsersOwnColumnProvinceIsKept(t *testing.T) {
	scenarios := map[string][]sketch{"x": {{[]int32{0}, 1, engine.Extinct}}}
	for want, column := range map[string]ingest.AreaColumn{
		"0,,0,North 1": {Name: "Province", Text: []string{"North"}},
		"0,,0,7 0":     {Name: "province", Numbers: []float64{7}},
		"0,,0,7, 0":    {Name: "provinces", Numbers: []float64{7}},
	} {
		db := country{sizes: []int{1}, columns: []ingest.AreaColumn{column}, scenarios: scenarios}.open(t)
		wantCells(t, db, "FROM areas", want[:len(want)-2])
		wantCells(t, db, "SELECT count(*) FROM province_risk", want[len(want)-1:])
	}
}
