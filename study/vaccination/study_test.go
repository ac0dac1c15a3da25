package vaccination

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hato-epi/hato/study/internal/studytest"
)

// The figures are those of an independent implementation with 200,000 draws.
func TestArgentinaGivesTheRecomputedFigures(t *testing.T) {
	s := studytest.Example(t, "argentina")
	s.Run("vaccination").Says("vaccination-index.svg", "report.html", "to tell it from “E2”")
	for _, c := range [][3]string{
		{"E1", "1e4 * residual_prevalence", "12.5, 7.70, 4.97, 3.07, 1.95, 1.23"},
		{"E3", "1e3 * unvaccinated_rate", "1.73, 2.47, 3.53, 6.71, 12.8, 13.8"},
		{"E3", "risk_index", "0.568, 0.618, 0.692, 0.760, 0.739, 0.490"},
		{"E3", "risky_contacts", "1.19, 1.44, 1.97, 2.92, 3.09, 1.15"},
		{"E1", "1e3 * unvaccinated_rate", "15.8, 24.9, 34.6, 41.9, 47.4, 44.5"},
		{"E1", "risk_index", "0.988, 0.991, 0.993, 0.981, 0.931, 0.741"},
	} {
		s.WantRows(fmt.Sprintf("SELECT count(*) FROM vaccination_risk WHERE calendar = '%s' AND abs(%s / [%s][month(month)] - 1) < 0.03", c[0], c[1], c[2]), "6")
	}
	s.WantRows("SELECT abs(on_farm / 122967 - 1) < 0.005 FROM vaccination_carriers WHERE month = '2001-05-01'", "true")
	s.WantRows("SELECT against, safer FROM vaccination_comparison WHERE calendar = 'E3' AND month = '2002-01-01' ORDER BY 1", "E1,E3\nE2,")

	s.Edit("# [risk.vaccination.search]\n# capacity", "[risk.vaccination.search]\ncapacity")
	s.Edit("predict_months = 6", "predict_months = 14")
	s.Options.Language = "es"
	s.Run("vaccination", "risk.vaccination.draws = 200").Says("el más tardío")
	s.WantRows("SELECT string_agg(round(share, 6), ' ' ORDER BY month) FROM vaccination_calendars WHERE calendar = 'best'", "0.0 0.0 0.0 0.2 0.4 0.4")
	s.WantRows("SELECT count(*), max(risk_index) FILTER (month >= '2002-12-01') FROM vaccination_risk", "56,0")
}

func TestVaccinationErrorsNameTheKey(t *testing.T) {
	s := studytest.Example(t, "argentina")
	project := s.Read("hato.toml")
	for change, want := range map[[2]string][]string{
		{"0, 0.5, 0.5]", "0, 0.5, 0.4]"}:           {"calendar", "add up to 0.9"},
		{"[0.05, 0.05,", "[0.25, 0.05,"}:           {"risk.vaccination.births", "add up to 1.2"},
		{"min = 0.2,", "min = 0.4,"}:               {"carriers.contact", "make them rise"},
		{"pert(20,", "pert(40,"}:                   {"carriers.half_life_days", "min ≤ mode"},
		{"positive = 56", "positive = 5600"}:       {"carriers.neighbours"},
		{`from = "2001-07"`, `from = "2001-09"`}:   {"calendar.1.shares"},
		{`from = "2002-01"`, `from = "Jan, 2002"`}: {"predict_from", `"2002-01"`},
	} {
		s.Write("hato.toml", strings.Replace(project, change[0], change[1], 1))
		s.Run("vaccination").Refuses(want...)
	}
}

func TestOutbreakTableRefusals(t *testing.T) {
	s := studytest.Example(t, "argentina")
	const first = "month,outbreaks,exposed,sick\n2001-05,10,1000,100\n"
	s.Write("outbreaks.csv", first+"2001-05,1,100,10\n")
	s.Run("vaccination").Refuses("row 3", "row 2 has the same month")
	s.Write("outbreaks.csv", first+"2001-06,1,,50000\n")
	s.Run("vaccination").Refuses("row 3", "fewer than the 50000 sick")
}
