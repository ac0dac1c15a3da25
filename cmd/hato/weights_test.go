package main

import (
	"fmt"
	"strconv"
	"strings"
	"testing"
)

// Every outbreak of this scenario infects the whole of its village, and no other farm.
const wholeVillage = `
[[scenario]]
name = "even"
iterations = 80
index.spread = "areas"
disease = { latent_days = 1, subclinical_days = 1, clinical_days = 3 }
kernel_spread = { form = "power", k0 = 10000, r0_km = 0.2, alpha = 12 }
`

// newVillages has four areas, with one village each, of 1, 4, 15 and 80 farms. Area 2 and 3 are the province East.
// Starting on any of the 100 farms, the mean outbreak has (1 + 4² + 15² + 80²) / 100 = 66.42 farms.
func newVillages(t *testing.T, scenarios string) study {
	s := study{t, t.TempDir()}
	var features []string
	farms := "farm,lon,lat,type,animals\n"
	for area, size := range []int{1, 4, 15, 80} {
		features = append(features, fmt.Sprintf(`{"type": "Feature", "properties": {"code": "%d", "Region": %q},
			"geometry": {"type": "Polygon", "coordinates": [[[%[1]d, 0], [%[1]d.9, 0], [%[1]d.9, 1], [%[1]d, 1], [%[1]d, 0]]]}}`,
			area, []string{"West", "East"}[area/2]))
		for i := range size {
			farms += fmt.Sprintf("%d-%d,%d.5,%.6f,cattle,10\n", area, i, area, 0.5+float64(i)*1e-5)
		}
	}
	s.write("areas.geojson", `{"type": "FeatureCollection", "features": [`+strings.Join(features, ",")+"]}")
	s.write("farms.csv", farms)
	s.write("hato.toml", "major_farms = 15\nregister.path = 'farms.csv'\n"+
		"boundaries = { path = 'areas.geojson', code = 'code', province = 'Region' }\n"+scenarios)
	return s
}

func TestIndexCasesSpreadByAreaLeaveNationalFiguresUnbiased(t *testing.T) {
	s := newVillages(t, wholeVillage+`
[[scenario]]
name = "plain"
extends = "even"
iterations = 800
index.spread = "farms"
`)
	s.run("compare").want(t, exitOK, "need the column weight")
	const even = " WHERE scenario = 'even'"
	s.wantRows("SELECT avg(infected_farms), round(weighted_avg(infected_farms, weight), 6) FROM iterations"+even, "25,66.42")
	s.wantRows("SELECT DISTINCT weight, index_farms FROM iterations WHERE scenario = 'plain'", "1,1")
	s.wantRows("SELECT round(mean, 6), low, high, n FROM summary"+even+" AND measure = 'infected_farms'", "66.42,4,80,80")
	s.wantRows("SELECT round(mean / 80, 6) FROM summary"+even+" AND measure = 'risk_all_farms'", "0.6642")
	s.wantRows("SELECT kind, outbreaks, round(probability, 6) FROM chances"+even,
		"died_out,20,0.01\nsmall,20,0.04\nmajor,40,0.95\nundecided,0,0")
	s.wantRows("SELECT round(probability, 6), round(per_farm, 6) FROM area_risk"+even+" ORDER BY area",
		"0.01,0.01\n0.04,0.04\n0.15,0.15\n0.8,0.8")
	s.wantRows("SELECT DISTINCT round(probability, 6) FROM farm_risk"+even+" ORDER BY 1", "0.01\n0.04\n0.15\n0.8")
	s.wantRows("SELECT province, outbreaks, major_share, round(mean_farms, 2) FROM province_origin_risk"+even+" ORDER BY 1",
		"East,40,1,69.74\nWest,40,0,3.4")
	s.wantRows(`SELECT bool_and(abs(a.mean - b.mean) <= 4 * sqrt(a.se ** 2 + b.se ** 2) + 1e-9), count(*) > 8
		FROM summary a JOIN summary b USING (measure) WHERE a.scenario < b.scenario AND a.se + b.se IS NOT NULL`, "true,true")
	s.wantRows("SELECT round(mean, 6) FROM comparisons"+even+" AND measure = 'infected_farms'", "66.42")
	s.wantRows(`SELECT bool_and(abs(comparisons.se - summary.se) < 1e-9) FROM comparisons JOIN summary USING (scenario, measure)`+even, "true")
	s.wantRows("SELECT verdict FROM comparisons WHERE scenario = 'plain' AND measure = 'infected_farms'", "no clear difference")
	s.sql("epidemic_curve").want(t, exitOK, ",3,79,79,") // the median outbreak is the large village's

	s.edit("iterations = 80\n", "iterations = 5\n")
	s.run("simulate").want(t, exitOK, "needs 8 iterations to start two outbreaks in every area")
	s.edit("boundaries =", "# ")
	s.run("simulate").want(t, exitFailure, `index.spread = "areas" needs [boundaries]`)
}

func TestCostsAndTestedFarmsAreWeighted(t *testing.T) {
	s := newDemo(t, quickScenario+`index.spread = "areas"
[[scenario]]
name = "tests"
extends = "base"
preventive_testing = { every_days = 7, farms = 5, most_infected_in = "base" }
`)
	printed := s.run("costs").want(t, exitOK).stdout
	mean := s.sql(`SELECT printf('%.2f', sum(weight * amount) / (SELECT sum(weight) FROM iterations WHERE scenario = 'base'))
		FROM costs JOIN iterations USING (scenario, iteration) WHERE scenario = 'base'`).want(t, exitOK).stdout
	_, mean, _ = strings.Cut(strings.TrimSpace(mean), "\n")
	exact, err := strconv.ParseFloat(mean, 64)
	must(t, err)
	if rounded, _ := strconv.ParseFloat(strconv.FormatFloat(exact, 'e', 2, 64), 64); !strings.Contains(
		strings.ReplaceAll(printed, ",", ""), fmt.Sprintf(`"base": mean total %.0f ±`, rounded)) {
		t.Errorf("the weighted mean cost is %s, and it printed:\n%s", mean, printed)
	}
	s.wantRows("SELECT printf('%.2f', mean) FROM summary WHERE scenario = 'base' AND measure = 'total_cost'", mean)
	s.sql("costs_by_item").want(t, exitOK, strings.TrimRight(mean, "0."))
	s.wantRows(`SELECT count(*) FROM tested_farms JOIN (
		SELECT farm FROM (SELECT DISTINCT scenario, iteration, farm FROM events WHERE event = 'infected' AND cause <> 'index')
		JOIN iterations USING (scenario, iteration) WHERE scenario = 'base'
		GROUP BY farm ORDER BY round(sum(weight), 9) DESC, farm LIMIT 5) USING (farm)`, "5")

	// Not even a scenario that rests on another is simulated again for a new threshold.
	s.write("hato.toml", "major_farms = 2\n"+s.read("hato.toml"))
	if log := s.run("simulate").want(t, exitOK).stderr; strings.Count(log, "25 of them already done") != 2 {
		t.Errorf("it simulated again:\n%s", log)
	}
	s.wantRows(`SELECT DISTINCT major_farms, (kind = 'major') = (infected_farms >= 2)
		FROM outcomes JOIN iterations USING (scenario, iteration)`, "2,true")
}

func TestTheExpectedLossIsWeighted(t *testing.T) {
	s := newVillages(t, `
[[scenario]]
name = "even"
preset = "fmd-peru"
iterations = 12
index = { spread = "areas", from = "introduction" }
[[risk.introduction.pathway]]
name = "lorries"
steps = { infected = 0.001 }
route = [{ origin = "North", area = "0", volume = 900 }, { origin = "North", area = "3", volume = 100 }]
`)
	s.run("run").want(t, exitOK)
	s.wantRows("SELECT DISTINCT area, round(weight, 6) FROM reached JOIN iterations USING (iteration) ORDER BY 1", "0,1.8\n3,0.2")
	s.wantRows(`SELECT abs(outbreak_cost / mean - 1) < 1e-9, abs(expected_loss.se / introductions / summary.se - 1) < 1e-6
		FROM expected_loss, summary WHERE measure = 'total_cost'`, "true,true")
}

func TestAutoIterationsRunUntilTheHalvesAgree(t *testing.T) {
	s := newDemo(t, strings.Replace(quickScenario, "25", "'auto'\nagreement = 0.9\nstop.max_infected = 20", 1))
	result := s.run("simulate").want(t, exitOK, "0.9 was asked for")
	_, reached, _ := strings.Cut(s.sql(`SELECT printf('%.3f', floor(1000 * correlation) / 1000) AS r FROM agreement
		WHERE level = 'area' AND map = 'areas' AND correlation >= 0.9`).want(t, exitOK).stdout, "\n")
	result.want(t, exitOK, "areas at "+strings.TrimSpace(reached)+";")
	if strings.Contains(result.stdout, "mean size and duration") {
		t.Error("it also sought a precision")
	}
	s.edit("agreement = 0.9", "agreement = 0.999\nprecision = 0.9\nmax_iterations = 60")
	s.run("simulate").want(t, exitOK, "60 iterations", "not the 0.999 asked for", "lower bounds and have no precision")
	s.edit("stop.max_infected = 20", "local_spread.scale = 0.001")
	s.run("simulate").want(t, exitOK, "not the 0.999 asked for", "known to ±90%")
	s.edit("'auto'", "60")
	s.run("simulate").want(t, exitFailure, "scenario.agreement", `goes with iterations = "auto"`)
}
