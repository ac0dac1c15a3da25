package main

import (
	"fmt"
	"testing"
)

func TestChosenSurveillanceBeatsRandomAndFeedsAScenario(t *testing.T) {
	s := newDemo(t, quickScenario)
	s.run("surveillance", "--farms", "300", "--every-days", "7", "--outbreaks", "60000").want(t, exitOK, "field-list.geojson", "areas and farm profiles")
	s.wantRows("SELECT farms, days_behind > 3 * days_behind_se FROM surveillance WHERE strategy = 'random' AND budget_share = 1", "300,true")
	s.wantRows("SELECT count(DISTINCT strategy), (SELECT sum(farms) || ' ' || count(farm) FROM field_list) FROM surveillance", "5,300 0")

	s.write("plan.csv", s.read("out/surveillance/plan.csv"))
	s.edit("iterations = 25", "iterations = 25\npreventive_testing = { every_days = 7, path = 'plan.csv' }")
	s.run("simulate").want(t, exitOK)
	s.wantRows("SELECT count(*) FROM tested_farms", "300")

	s.run("surveillance", "--unit", "areas", "--money", "200000", "--outbreaks", "300").want(t, exitOK)
	s.wantRows("SELECT max(cost) <= 200000, min(cost) FILTER (budget_share = 1) > 150000 FROM surveillance", "true,true")
	s.run("surveillance", "--visits", "1").want(t, exitFailure, "does not pay for one")
	s.run("surveillance", "--visits", "900", "--farms", "5").want(t, exitFailure, "give one budget")
}

func TestSensitivityRanksAParameterWithNoEffectLast(t *testing.T) {
	s := newDemo(t, quickScenario+`index.where = "animals > 5"
[sensitivity]
samples = 80
iterations = 8
factor = [
  { key = "shipments.market_days", min = 0, max = 9, whole = true }, # the demo has no markets
  { key = "local_spread.scale", min = 0.1, max = 1.2, log = true },
  { key = "index.count", min = 1, max = 6, whole = true },
]`)
	s.run("sensitivity").want(t, exitOK, "sensitivity-cost.svg")
	s.wantRows("SELECT factor, p < 0.001, p < 0.001 AND prcc > 0 FROM sensitivity WHERE result = 'infected_farms' AND rank IN (2, 3) ORDER BY rank",
		"index.count,true,true\nshipments.market_days,false,false")
	s.run("sensitivity", "--populations", "2", "--samples", "16").want(t, exitOK, "Synthetic farms")
	s.wantRows("SELECT value, count(*) FROM sensitivity_samples WHERE name = 'population' GROUP BY 1 ORDER BY 1", "0,8\n1,8")
	s.edit(", whole = true }, #", " }, #")
	s.run("check").want(t, exitFailure, "add whole = true")
}

// Each is fitted with the other known: in one small outbreak, faster spread and faster detection cancel out.
func TestCalibrationRecoversKnownParameters(t *testing.T) {
	const truth = "index.count = 100\ntracing.enabled = false\nlocal_spread.scale = 0.4\nclinical_detection.after_first = 0.1\n"
	for key, known := range map[string]float64{"local_spread.scale": 0.4, "clinical_detection.after_first": 0.1} {
		s := newDemo(t, quickScenario+truth)
		s.run("simulate", "--iterations", "1").want(t, exitOK)
		s.write("observed.csv", s.sql("SELECT day, new_detected FROM daily").want(t, exitOK).stdout)
		s.edit(truth, truth+fmt.Sprintf(`
[[scenario]]
name = "fitted"
extends = "base"
posterior = "calibrate"

[calibrate]
simulations = 400
keep = 20
curve = { path = "observed.csv", day = "day", farms = "new_detected" }
parameter = [{ key = %q, min = 0.02, max = 1 }]`, key))
		s.run("simulate", "--iterations", "5").want(t, exitOK, "from the 20 rows of posterior.csv")
		const priorSD = 0.28
		s.wantRows(fmt.Sprintf("SELECT %g BETWEEN min(value) AND max(value), stddev(value) < %g FROM posterior", known, priorSD/2), "true,true")
		s.run("calibrate").want(t, exitOK, "calibrate: up to date", "calibrate-curve.svg")
	}
	newDemo(t, quickScenario).run("calibrate").want(t, exitFailure, "[[calibrate.parameter]]")
}
