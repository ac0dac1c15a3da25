package main

import (
	"strings"
	"testing"
)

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
