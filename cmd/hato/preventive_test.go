package main

import (
	"strings"
	"testing"
)

const testedScenarios = `
[[scenario]]
name = "base"
preset = "fmd-peru"
iterations = 8
stop = { max_infected = 60 }

[[scenario]]
name = "tested"
preset = "fmd-peru"
iterations = 4
stop = { max_infected = 60 }
preventive_testing = { every_days = 7, farms = 5, most_infected_in = "base" }
`

func TestPreventiveTestingFollowsTheEarlierScenario(t *testing.T) {
	s := newDemo(t, testedScenarios)
	s.run("check").want(t, exitOK, "ready to run")
	s.run("simulate").want(t, exitOK)
	s.wantRows(`WITH ranks AS (
		SELECT farm, times_infected - (SELECT count(*) FROM events e WHERE e.scenario = 'base' AND e.farm = r.farm AND event = 'infected' AND cause = 'index') AS times
		FROM farm_risk r WHERE scenario = 'base' ORDER BY times DESC, farm LIMIT 5)
		SELECT count(*), (SELECT count(*) FROM tested_farms), (SELECT string_agg(DISTINCT scenario) FROM iterations WHERE preventive_tests > 0)
		FROM ranks JOIN tested_farms USING (farm) WHERE sampled_animals BETWEEN 1 AND least(animals, 29)`, "5,5,tested")

	s.edit("farms = 5,", "farms = 90000,")
	s.run("simulate").want(t, exitOK, `simulate "base": up to date`, "not 90,000")
	s.edit("iterations = 8", "iterations = 3")
	s.run("simulate").want(t, exitOK, `simulate "tested": 4 iterations`)

	project := s.read("hato.toml")
	s.write("hato.toml", project+"\n[[scenario]]\nname = \"last\"\npreset = \"fmd-peru\"\n")
	earlier := "base"
	for name, want := range map[string]string{"last": "comes later", "tested": "this scenario itself", "bse": `no scenario "bse"`} {
		s.edit(`most_infected_in = "`+earlier, `most_infected_in = "`+name)
		if o := s.run("check"); o.code == exitOK || !strings.Contains(o.stderr, want) {
			t.Errorf("%s: got %+v, want an error with %q", name, o, want)
		}
		earlier = name
	}
}

func TestPreventiveTestingOfChosenFarms(t *testing.T) {
	s := newDemo(t, `
[[scenario]]
name = "tested"
preset = "fmd-peru"
iterations = 1
stop = { max_days = 10 }
preventive_testing = { every_days = 7, where = "animals > 100" }
`)
	s.run("simulate").want(t, exitOK)
	s.wantRows("SELECT list(farm ORDER BY farm) = (SELECT list(farm ORDER BY farm) FROM farms WHERE animals > 100) FROM tested_farms", "true")

	list := s.sql("SELECT farm FROM farms WHERE animals > 0 ORDER BY farm LIMIT 2").stdout
	s.edit(`where = "animals > 100"`, `path = "watch.csv"`)
	s.write("watch.csv", list)
	s.run("simulate").want(t, exitOK)
	s.wantRows("SELECT farm FROM tested_farms ORDER BY farm", strings.TrimSpace(strings.TrimPrefix(list, "farm\n")))

	s.write("watch.csv", list+"nowhere\n")
	if o := s.run("simulate"); o.code == exitOK || !strings.Contains(o.stderr, "row 4") || !strings.Contains(o.stderr, "nowhere") {
		t.Errorf("got %+v, want an error with the row and the id", o)
	}
}
