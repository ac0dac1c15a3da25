package introduction

import (
	"strings"
	"testing"

	"github.com/hato-epi/hato/study/internal/studytest"
)

func TestDemoRunsFromIntroductionToExpectedLoss(t *testing.T) {
	s := studytest.Example(t, "demo")
	s.Write("hato.toml", s.Read("hato.toml")+"[map]\ncell_km = 4\nbandwidth_km = 12\n")
	s.Check().Says()
	s.Options.Iterations = 200
	s.Run("introduction").Says("the expected loss is", "introduction.png", "report.html", "Ratings are not probabilities")
	if s.Read("out/maps/introduction-by-province.png") == "" {
		t.Error("the risk of introduction was not drawn by province")
	}
	s.WantRows(`SELECT scenario, abs(loss / introductions / (SELECT sum(amount) / 200 FROM costs WHERE scenario = 'introduced') - 1) < 1e-9 FROM expected_loss`, "introduced,true")
	s.WantRows(`WITH seen AS (SELECT area, count(*) AS n FROM events JOIN farms USING (farm) WHERE scenario = 'introduced' AND cause = 'index' AND event = 'infected' GROUP BY 1),
		due AS (SELECT name AS area, 200 * introductions / sum(introductions) OVER () AS n FROM introduction_risk WHERE level = 'area')
		SELECT sum(seen.n), bool_and(abs(seen.n - due.n) < 4 * sqrt(due.n)) FROM seen JOIN due USING (area)`, "200,true")
}

func TestIntroductionNeedsNoFarmsAndNamesWhatIsWrong(t *testing.T) {
	const project = `
[risk.introduction]
risk_matrix.low = ["negligible", "low", "low", "low"]
[[risk.introduction.pathway]]
name = "lorries"
steps.dirty = "pert(0.01, 0.01, 0.01)"
path = "routes.csv"
[[risk.introduction.pathway]]
name = "tourists"
release = "low"
exposure = "high"
release_uncertainty = "high"
exposure_uncertainty = "low"
`
	s := studytest.Empty(t)
	s.Write("routes.csv", "Origin;Area;Volume\nA;Port;10\nB;Pass;20\nTotal;;30\n")
	s.Write("hato.toml", project)
	s.Run("introduction").Says("26%", "report.html")
	s.WantRows("SELECT pathway, risk, uncertainty FROM introduction_ratings", "tourists,low,medium")
	for change, want := range map[[2]string]string{
		{"pert(0.01, 0.01", "pert(0.02, 0.01"}:                  "steps.dirty",
		{"0.01)", "1.5)"}:                                       "steps.dirty",
		{`release = "low"`, "steps.p = 0.1\nrelease = \"low\""}: "ratings are not probabilities",
		{"path =", "by_origin.C.dirty = 0.1\npath ="}:           "by_origin.C: no route",
		{"path =", "by_origin.A.dirt = 0.1\npath ="}:            `the origin "B" has no such step`,
		{`"negligible", `, ""}:                                  "risk_matrix",
	} {
		s.Write("hato.toml", strings.Replace(project, change[0], change[1], 1))
		s.Run("introduction").Refuses(want)
	}
}
