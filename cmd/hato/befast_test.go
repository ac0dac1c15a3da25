package main

import (
	"strings"
	"testing"
)

func TestPresetsAreListedAndPrinted(t *testing.T) {
	hato(t, "presets").want(t, exitOK, "csf-spain", "fmd-peru   Foot-and-mouth")
	hato(t, "presets", "csf-spain").want(t, exitOK, "[costs.market]", "# Assumed")
	hato(t, "presets", "flu").want(t, exitFailure, "choose one of csf-spain, fmd-peru")
}

func TestPigsExampleRunsThePapersCases(t *testing.T) {
	s := study{t, t.TempDir()}
	hato(t, "init", "--example", "pigs", s.folder).want(t, exitOK)
	s.run("costs", "--iterations", "5").want(t, exitOK, "made up")
	s.wantRows("SELECT count(DISTINCT scenario), count(DISTINCT item), min(currency) FROM costs", "21,11,EUR")
	s.wantRows("SELECT bool_and((preventive_tests > 0) = (scenario LIKE '%test%')) FROM iterations WHERE scenario LIKE 'index-100%'", "true")
}

func TestAPriceTableIsAppliedByRegionWithoutSimulatingAgain(t *testing.T) {
	s := newDemo(t, quickScenario)
	s.run("costs").want(t, exitOK, "USD")
	s.edit("iterations = 25", "iterations = 25\ncosts = { currency = 'PEN', compensation = { path = 'prices.csv', region = 'region' } }")
	const prices = "species;region;min;mode;max\ncattle;Coast;9;9;9\ncattle;;5;5;5\npigs;;2;2;2\n"
	s.write("prices.csv", prices)
	s.run("costs").want(t, exitFailure, "no price for sheep")
	s.write("prices.csv", prices+"sheep;;2;1;2\n")
	s.run("costs").want(t, exitFailure, `row 5, column "mode"`)
	s.write("prices.csv", prices+"sheep;;2;2;2\n")
	if o := s.run("costs").want(t, exitOK, "PEN", "none of the preset's"); !strings.Contains(o.stderr, `simulate "base": up to date`) {
		t.Errorf("prices made the outbreaks run again:\n%s", o.stderr)
	}
	s.wantRows(`SELECT sum(herds.animals * CASE WHEN species <> 'cattle' THEN 2 WHEN region = 'coast' THEN 9 ELSE 5 END) = (SELECT sum(amount) FROM costs)
		FROM events JOIN herds USING (farm) JOIN farms USING (farm) JOIN areas USING (area) WHERE event = 'culled'`, "true")
}
