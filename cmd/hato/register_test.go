package main

import (
	"fmt"
	"strings"
	"testing"
)

const registerParameters = `<disease-simulation><num-days>30</num-days><num-runs>4</num-runs><models>
<disease-model production-type="Cattle">
  <latent-period><point>2</point></latent-period>
  <infectious-subclinical-period><poisson><mean>2</mean></poisson></infectious-subclinical-period>
  <infectious-clinical-period><uniform><a>2</a><b>6</b></uniform></infectious-clinical-period>
  <immunity-period><point>90</point></immunity-period>
</disease-model>
<contact-spread-model contact-type="direct">
  <movement-rate><value>0.6</value></movement-rate><prob-infect>0.8</prob-infect>
  <distance><uniform><a>0</a><b>9</b></uniform></distance>
</contact-spread-model>
</models></disease-simulation>`

// newRegisterStudy has 36 herds on a grid, of which the first is latent.
func newRegisterStudy(t *testing.T) study {
	s := study{t, t.TempDir()}
	herds, status := "", "<status>Latent</status><days-left-in-status>3</days-left-in-status>"
	for i := range 36 {
		herds += fmt.Sprintf("<herd><id>h%d</id><production-type>Cattle</production-type><size>20</size>"+
			"<location><x>%d</x><y>%d</y></location>%s</herd>", i, 500+i%6, 500+i/6, status)
		status = ""
	}
	s.write("herds.xml", "<herds><spatial_reference><PROJ4>+proj=utm +zone=18 +ellps=WGS84 +units=km</PROJ4></spatial_reference>"+herds+"</herds>")
	s.write("parameters.xml", registerParameters)
	s.write("hato.toml", "[register]\npath = 'herds.xml'\n[[scenario]]\nname = 'xml'\nnaadsm = 'parameters.xml'\n")
	return s
}

func TestNAADSMProjectAndItsConversionAgree(t *testing.T) {
	s := newRegisterStudy(t)
	converted := hato(t, "naadsm", "convert", "--name", "toml", s.path("parameters.xml")).want(t, exitOK).stdout
	s.write("hato.toml", s.read("hato.toml")+converted)
	// One stage at a time, so that each reads the last one's files.
	for _, stage := range []string{"ingest", "population", "run"} {
		hato(t, stage, s.folder).want(t, exitOK)
	}
	s.wantRows("FROM initial_states", "h0,latent,0,3")
	s.wantRows("SELECT x_km::INT, y_km::INT FROM farms WHERE farm = 'h8'", "502,501")
	s.wantRows("SELECT farm, count(*) FROM events WHERE event = 'infected' AND day = 0 GROUP BY farm", "h0,8")
	s.wantRows("SELECT count(*) > 20, bool_and(copies = 2) FROM "+
		"(SELECT iteration, day, farm, event, cause, source, count(DISTINCT scenario) AS copies FROM events GROUP BY ALL)", "true,true")
	if !s.exists("out/maps/xml-infections.png") || !strings.Contains(s.read("out/manifest.json"), `"path": "parameters.xml"`) {
		t.Error("the map, or the parameter file's hash, is missing")
	}
}

func TestRegisterProjectRefusals(t *testing.T) {
	for _, c := range []struct{ file, old, new, want string }{
		{"herds.xml", "<id>h1<", "<id>h0<", "farms 1 and 2 of the file have this id"},
		{"hato.toml", "herds.xml", "herds.csv", "there is no such file"},
		{"hato.toml", "parameters.xml", "other.xml", "there is no such file"},
		{"hato.toml", "naadsm = 'parameters.xml'", "preset = 'fmd-peru'\nnaadsm_version = 3", `goes with the key "naadsm"`},
		{"parameters.xml", "</models>", "<weather-model/></models>", "line 12: <weather-model> is not understood"},
	} {
		s := newRegisterStudy(t)
		s.write(c.file, strings.Replace(s.read(c.file), c.old, c.new, 1))
		hato(t, "check", s.folder).want(t, exitFailure, c.want)
	}
}

func TestScenarioOverridesFileWhichOverridesPreset(t *testing.T) {
	s := newRegisterStudy(t)
	s.write("parameters.xml", strings.Replace(registerParameters, ">30<", ">365<", 1))
	s.write("hato.toml", s.read("hato.toml")+"preset = 'fmd-peru'\niterations = 2\nindex.count = 2\ndisease.latent_days.cattle = 7\n")
	hato(t, "simulate", s.folder).want(t, exitOK)
	s.wantRows("SELECT count(*) FROM events WHERE event = 'infected' AND day = 0 GROUP BY iteration", "3\n3")
	manifest := s.read("out/manifest.json")
	for text, wanted := range map[string]bool{
		"latent_days = { Cattle = 7 }": true, `subclinical_days = { Cattle = \"poisson(2)\" }`: true, "[local_spread]": true, "max_days": false,
	} {
		if strings.Contains(manifest, text) != wanted {
			t.Errorf("%q in the manifest: want %v", text, wanted)
		}
	}
}
