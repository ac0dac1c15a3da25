package main

import (
	"fmt"
	"testing"

	"github.com/hato-epi/hato/internal/testenv"
)

func TestBrazilRegisterRunsToARiskMap(t *testing.T) {
	s := study{t, t.TempDir()}
	s.write("hato.toml", fmt.Sprintf(`
[register]
path = %q
id = "node"
lon = "longitude"
lat = "latitude"
species = { cattle = "S_bov_pop", pigs = "S_swi_pop", sheep = "S_small_pop" }

[[movements]]
path = %q
origin = "from"
destination = "to"
date = "date"
animals = "number"
species = "host"
species_names = { cattle = "Bovine", pigs = "Swine", sheep = "Small ruminants" }
purpose = "event_type"
slaughter_purposes = ["2"]
skip_purposes = ["3", "4"]

[map]
cell_km = 20
bandwidth_km = 60
`, testenv.Shared(t, "data/brazil-register/farms.xlsx"), testenv.Shared(t, "data/brazil-register/events.xlsx"))+quickScenario)
	s.run("run").want(t, exitOK, "calendar dates are assumed")
	s.wantRows(`SELECT role, count(*) FROM movements JOIN holdings ON destination = holding GROUP BY 1 ORDER BY 1`, "farm,608\nslaughterhouse,264")
	s.wantRows(`SELECT count(*) > 0 FROM risk_grid`, "true")
}

func TestRegisterTypesMarkMarketsAndSlaughterhouses(t *testing.T) {
	s := study{t, t.TempDir()}
	s.write("farms.csv", "id,type,animals,lon,lat\na,beef,9,-75,5\nb,beef,9,-75.1,5\nm,yard,0,-75.2,5.1\ns,Matadero,0,-75.3,5\n")
	s.write("moves.csv", "o,d,t,who,by\na,m,2024-01-01,O1,D1\na,m,2024-01-01,O1,D1\nm,s,2024-01-02,,\ns,b,2024-01-03,,\n")
	s.write("hato.toml", `
[register]
path = "farms.csv"
[[movements]]
path = "moves.csv"
origin = "o"
destination = "d"
date = "t"
owner = "who"
driver = "by"
market_types = ["yard"]
`)
	s.run("run").want(t, exitOK)
	s.wantRows(`SELECT origin, animals, owner, driver, role FROM movements JOIN holdings ON destination = holding ORDER BY date`,
		"a,2,O1,D1,market\nm,1,,,slaughterhouse")
	s.wantRows(`SELECT row FROM data_issues WHERE problem LIKE '%leave the slaughterhouse%'`, "5")
}
