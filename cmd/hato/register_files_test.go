package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hato-epi/hato/internal/testenv"
)

func TestRealRegistersRunToAMap(t *testing.T) {
	for file, want := range map[string]string{
		"brazil-register/farms.xlsx":    "1584,103,0",
		"naadsm-populations/flaps.csv":  "199,0,0",
		"naadsm-populations/naadsm.csv": "35,0,3",
		"naadsm-populations/sample.xml": "3960,0,1",
	} {
		t.Run(file, func(t *testing.T) {
			s := study{t, t.TempDir()}
			s.write("hato.toml", fmt.Sprintf("[register]\npath = %q\n", testenv.Shared(t, "data/"+file))+strings.Replace(quickScenario, "25", "2", 1))
			// Apart, so that the population is built from the stored register.
			s.run("ingest").want(t, exitOK)
			s.run("map").want(t, exitOK)
			s.wantRows("SELECT count(*), count(*) FILTER (animals = 0), (SELECT count(*) FROM initial_states) FROM farms", want)
			s.wantRows("SELECT sum(animals) = (SELECT sum(animals) FROM farms) FROM herds", "true")
			s.sql("FROM area_risk").want(t, exitFailure, "the project has no [boundaries]")
			if !s.exists("out/maps/base-infections.png") {
				t.Error("there is no map")
			}
		})
	}
}

func TestNAADSMCommandReadsCSVAsXML(t *testing.T) {
	s := study{t, t.TempDir()}
	csv, xml := "ID,ProductionType,HerdSize,Lat,Lon,Status\n", "<herds>"
	for i, status := range strings.Split("LSSSSSSSV", "") {
		csv += fmt.Sprintf("%d,Cattle,20,4.0%d,-75,%s\n", i, i, status)
		xml += fmt.Sprintf("<herd><id>%d</id><production-type>Cattle</production-type><size>20</size><location><latitude>4.0%d</latitude>"+
			"<longitude>-75</longitude></location><status>%s</status></herd>", i, i, status)
	}
	s.write("herds.csv", csv)
	s.write("herds.xml", xml+"</herds>")
	s.write("parameters.xml", registerParameters)
	run := func(herds string) string {
		return hato(t, "naadsm", "--model", "4", "-s", "1", "-h", s.path(herds), s.path("parameters.xml")).want(t, exitOK).stdout
	}
	if got, want := run("herds.csv"), run("herds.xml"); got != want || want == "" {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
