package main

import "testing"

func TestAStudysFlagsSetItsKeys(t *testing.T) {
	s := newDemo(t, quickScenario)
	s.run("surveillance", "--unit", "areas", "--every-days", "7", "--outbreaks", "50").want(t, exitOK, "every 7 days", "50 fresh outbreaks")
	s.run("surveillance", "--unit", "5").want(t, exitFailure, "surveillance.unit", `"5" is not a choice`)
	s.run("sensitivity", "--samples", "many").want(t, exitFailure, "sensitivity.samples")
	s.run("compare", "--baseline", "nothing").want(t, exitFailure, `no scenario "nothing"`)
}

func TestRiskAssessmentsComeUnderOneCommand(t *testing.T) {
	s := study{t, t.TempDir()}
	hato(t, "init", "--example", "argentina", s.folder).want(t, exitOK)
	hato(t, "risk", "vaccination", s.folder, "--draws", "200", "--lang", "es").want(t, exitOK, "200 draws", "Riesgo tras la vacunación")
	hato(t, "risk", "introduction", s.folder).want(t, exitFailure, "risk.introduction")
}
