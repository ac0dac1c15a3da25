package main

import (
	"fmt"
	"strings"
	"testing"
)

const twoLlamaHerds = `<herds>
<herd><id>north</id><production-type>llamas</production-type><size>30</size>
  <location><latitude>-15.00</latitude><longitude>-70</longitude></location><status>Latent</status></herd>
<herd><id>south</id><production-type>llamas</production-type><size>70</size>
  <location><latitude>-15.02</latitude><longitude>-70</longitude></location><status>Susceptible</status></herd>
</herds>`

// newLlamaStudy has no spread: the first herd is latent for latent days, then clinical for two.
func newLlamaStudy(t *testing.T, runs int, latent, more string) study {
	s := study{t, t.TempDir()}
	s.write("herds.xml", twoLlamaHerds)
	s.write("llamas.xml", fmt.Sprintf(`<naadsm:disease-simulation xmlns:naadsm="http://www.naadsm.org/schema">
<description>Made up.</description><num-days>50</num-days><num-runs>%d</num-runs><models>
<disease-model production-type="llamas"><latent-period>%s</latent-period>
  <infectious-subclinical-period><point>0</point></infectious-subclinical-period>
  <infectious-clinical-period><point>2</point></infectious-clinical-period>
  <immunity-period><point>9</point></immunity-period></disease-model>
<conflict-resolver/>%s</models></naadsm:disease-simulation>`, runs, latent, more))
	return s
}

func (s study) naadsm(flags ...string) outcome {
	return hato(s.t, append(append([]string{"naadsm", "--model", "4"}, flags...), "-h", s.path("herds.xml"), s.path("llamas.xml"))...)
}

func infectionOutput(name string) string {
	return "<infection-monitor><output><variable-name>" + name + "</variable-name><frequency>daily</frequency></output></infection-monitor>"
}

func TestNAADSMStateTable(t *testing.T) {
	const want = "Run,Day,north,south\n1,1,L,S\n1,2,C,S\n1,3,C,S\n1,4,N,S\n"
	got := newLlamaStudy(t, 1, "<point>1</point>", "<state-table-writer/>").naadsm("-r", "0.5", "-V", "0").want(t, exitOK)
	if got.stdout != want {
		t.Errorf("got\n%swant\n%s", got.stdout, want)
	}

	s := newLlamaStudy(t, 1, "<point>1</point>", "<state-table-writer><filename>states.csv</filename></state-table-writer>"+infectionOutput("infcU"))
	t.Chdir(s.folder)
	s.naadsm().want(t, exitOK, "Run,Day,infcUAll,infcUIni\n1,1,0,1\n")
	if got := s.read("states.csv"); got != want {
		t.Errorf("the file holds\n%swant\n%s", got, want)
	}
}

func TestNAADSMDependsOnTheSeedAlone(t *testing.T) {
	s := newLlamaStudy(t, 200, "<uniform><a>1</a><b>20</b></uniform>", "<state-table-writer/>")
	alone := s.naadsm("--workers", "1").want(t, exitOK, "\n200,1,L,S\n").stdout
	if s.naadsm("--workers", "7", "-s", "1").stdout != alone {
		t.Error("seed 1 on seven workers differs from no seed on one")
	}
	if s.naadsm("-s", "2").stdout == alone {
		t.Error("another seed changes nothing")
	}
}

func TestNAADSMRefusals(t *testing.T) {
	hato(t, "naadsm", "--help").want(t, exitOK, "-h, --herds")
	hato(t, "naadsm", "llamas.xml").want(t, exitUsage, "name the herd file with -h")
	s := newLlamaStudy(t, 1, "<point>1</point>", infectionOutput("infcUnits"))
	s.naadsm("--model", "5").want(t, exitUsage, "--model must be 3 or 4")
	s.naadsm("-r", "1.5").want(t, exitUsage, "-r must be at least 0 and below 1")
	s.naadsm().want(t, exitFailure, "llamas.xml", "infcUnits")

	s = newLlamaStudy(t, 1, "<point>1</point>", "<state-table-writer><filename>herds.xml</filename></state-table-writer>")
	t.Chdir(s.folder)
	s.naadsm().want(t, exitFailure, "would overwrite the input herds.xml")
	if !strings.HasPrefix(s.read("herds.xml"), "<herds>") {
		t.Error("the herd file was overwritten")
	}
}
