package main

import (
	"strings"
	"testing"
)

func TestCompareFindsRealDifferencesOnly(t *testing.T) {
	s := newDemo(t, quickScenario+`
[[scenario]]
name = "same"
extends = "base"
[[scenario]]
name = "many"
extends = "base"
sweep = { index.count = [10], "culling.delay_days" = [1, "poisson(2)"] }
`)
	s.run("compare").want(t, exitOK, "many count=10 delay_days=poisson(2)", "compare-cost.svg")
	s.wantRows("SELECT DISTINCT difference, low, high, p, verdict FROM comparisons WHERE scenario = 'same'", "0,0,0,1,no clear difference")
	s.wantRows("SELECT verdict, round(chance_best, 2) FROM comparisons WHERE measure = 'infected_farms' ORDER BY scenario", "baseline,0.5\nhigher,0\nhigher,0\nno clear difference,0.5")
	s.wantRows(`SELECT bool_and(abs(difference - gap) < 1e-9) FROM comparisons JOIN (
		SELECT a.scenario, avg(a.duration_days - b.duration_days) AS gap FROM iterations a JOIN iterations b USING (iteration) WHERE b.scenario = 'base' GROUP BY 1
	) USING (scenario) WHERE measure = 'duration_days'`, "true")

	// A study that was asked for by command stays while it is up to date, and no longer.
	s.run("run").want(t, exitOK, "compare: up to date")
	if !strings.Contains(s.read("out/report.html"), "Scenarios compared") {
		t.Error("the report lacks the comparison")
	}
	s.run("simulate", "--iterations", "3").want(t, exitOK)
	s.sql("FROM comparisons").want(t, exitFailure, "`hato compare`")
	s.run("compare", "--baseline", "nothing").want(t, exitFailure, `no scenario "nothing"`)
}

func TestFamiliesOfScenariosAreChecked(t *testing.T) {
	for keys, want := range map[string]string{
		`extends = "later"`:                              `no scenario above this one is called "later"`,
		"extends = 'base'\nsweep.culling.delay = [1]":    `did you mean "delay_days"`,
		"extends = 'base'\nsweep.culling.delay_days = 1": "a list of values",
		"preset = 'fmd-peru'\nprecision = 0.1":           `goes with iterations = "auto"`,
		"extends = 'base'\nposterior = 'calibrate'":      "has no [calibrate]",
		"extends = 'base'\nsweep.index.count = [2, 2]":   "two scenarios are called",
	} {
		newDemo(t, quickScenario+"[[scenario]]\nname = 'b'\n"+keys).run("simulate").want(t, exitFailure, want)
	}
}

func TestAutoIterationsReachTheirPrecision(t *testing.T) {
	s := newDemo(t, strings.Replace(quickScenario, "25", "'auto'\nprecision = 0.15", 1))
	s.run("costs").want(t, exitOK, "±15%")
	s.wantRows(`SELECT count(*) > 200, 1.96 * stddev(infected_farms) / sqrt(count(*)) / avg(infected_farms) BETWEEN 0.07 AND 0.15,
		count(*) = (SELECT count(DISTINCT iteration) FROM costs) FROM iterations`, "true,true,true")
	s.edit("precision = 0.15", "precision = 0.01\nmax_iterations = 30")
	s.run("simulate").want(t, exitOK, "30 iterations", "not the ±1% asked for")
}

func TestAScenarioDrawsFromAPosterior(t *testing.T) {
	s := newDemo(t, quickScenario+"posterior = 'draws.csv'")
	s.write("draws.csv", "stop.max_days,disease.latent_days\n3,poisson(30)\n5,poisson(40)\n")
	s.run("simulate", "--iterations", "200").want(t, exitOK, "from the 2 rows of draws.csv")
	s.wantRows("SELECT duration_days, count(*) BETWEEN 72 AND 128 FROM iterations GROUP BY 1 ORDER BY 1", "3,true\n5,true")
	s.write("draws.csv", "stop.max_days,disease.latent_days\n3,poisson(30)\n-5,poisson(40)\n")
	s.run("simulate").want(t, exitFailure, "draws.csv, row 3", "stop.max_days")
}
