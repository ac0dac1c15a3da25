package main

import "testing"

func TestPricesChangeWithoutNewEpidemics(t *testing.T) {
	s := newDemo(t, quickScenario+"# prices\n")
	s.run("simulate").want(t, exitOK)
	s.sql("FROM costs").want(t, exitFailure, "`hato costs` makes it")

	s.edit("# prices", "costs = { currency = 'XTS', appraisal = 50, indemnity = 3, vaccination = 1 }")
	s.run("costs").want(t, exitOK, `simulate "base": up to date`, `costs "base": mean total`, "XTS")
	s.edit("indemnity = 3", "indemnity = 4")
	s.run("costs").want(t, exitOK, `simulate "base": up to date`)
	s.wantRows(`SELECT count(*), max(total) > 0, bool_and(items = 3 AND total = 50 * culls + 4 * culled_animals)
		FROM iterations JOIN (SELECT iteration, count(*) AS items, sum(amount) AS total FROM costs GROUP BY ALL) USING (iteration)`,
		"25,true,true")

	s.edit("indemnity = 4", "indemnity = { catle = 4 }")
	s.run("check").want(t, exitFailure, `did you mean "cattle"`)
}
