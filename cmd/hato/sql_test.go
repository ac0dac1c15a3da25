package main

import (
	"strconv"
	"strings"
	"testing"
)

func TestSQLOnTheDemo(t *testing.T) {
	s := newDemo(t, quickScenario)
	s.run("run").want(t, exitOK)
	run := func(args ...string) outcome {
		return hato(t, append([]string{"sql", "-p", s.path("hato.toml"), "--format", "csv"}, args...)...)
	}
	s.write("sql/zoned.sql", "-- Outbreaks with zones.\nSELECT iteration, zone_farm_days FROM iterations WHERE zone_farms > 0 ORDER BY 1 LIMIT 3")
	for line := range strings.Lines(run("--list").want(t, exitOK, "query,zoned,,,Outbreaks with zones.").stdout) {
		if strings.HasSuffix(line, ",\n") {
			t.Errorf("no description; add a line `-- column NAME: TEXT` to the view's file: %s", line)
		}
	}
	// The query finds the days in zones from their centres; the engine counts them as it goes.
	for _, outbreak := range strings.Fields(run("zoned").want(t, exitOK, "\n1,").stdout)[1:] {
		iteration, want, _ := strings.Cut(outbreak, ",")
		total := 0
		for _, farm := range strings.Fields(run("farms_in_zones", "scenario=base", "iteration="+iteration).want(t, exitOK).stdout)[1:] {
			days, _ := strconv.Atoi(farm[strings.LastIndex(farm, ",")+1:])
			total += days
		}
		if strconv.Itoa(total) != want {
			t.Errorf("iteration %s: %d days in zones, want %s", iteration, total, want)
		}
	}
	run("SELECT", "1").want(t, exitUsage, "in quotes")
	run("--list", "nothing").want(t, exitFailure, "no view or saved query")
	hato(t, "sql", "-p", s.path("out"), "SELECT 1").want(t, exitFailure, "name it with --output")
}
