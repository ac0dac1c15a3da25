package main

import "testing"

func TestMonthlyTotalsKeepTheirFlowsAndFitAGravityModel(t *testing.T) {
	s := newDemo(t, "")
	s.write("totals.csv", "from,to,month,species,head,loads\n101,0102,2024-01,cattle,900,70\n0102,0102,2024-02,pigs,333,40\n0103,0101,2024-02,cattle,41,3\n")
	s.edit("[gravity]", `[[movements]]
path = "totals.csv"
level = "area"
origin = "from"
destination = "to"
month = "month"
species = "species"
animals = "head"
shipments = "loads"
[gravity]`)
	s.run("network").want(t, exitOK, "113 shipments")
	s.wantRows("SELECT origin, destination, shipments, animals, assigned FROM flows", "0101,0102,70,900,70\n0102,0102,40,333,40\n0103,0101,3,41,3")
	s.wantRows("SELECT month(date), sum(animals) FROM movements GROUP BY 1 ORDER BY 1", "1,900\n2,374")

	s.edit("[gravity]", "[gravity]\nfit = true")
	s.run("network").want(t, exitOK, "12,000 shipments")
	s.wantRows("SELECT parameter FROM gravity_fit WHERE NOT fitted", "distance_scale_km")
	s.wantRows("SELECT sum(observed), sum(generated) FROM gravity_check WHERE measure = 'distance_km'", "113,113")
}
