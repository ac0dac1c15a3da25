package compare

import (
	"strings"
	"testing"

	"github.com/hato-epi/hato/study/internal/studytest"
)

func TestCompareFindsRealDifferencesOnly(t *testing.T) {
	s := studytest.Demo(t, studytest.QuickScenario+`
[[scenario]]
name = "same"
extends = "base"
[[scenario]]
name = "many"
extends = "base"
sweep = { index.count = [10], "culling.delay_days" = [1, "poisson(2)"] }
`)
	s.Run("compare").Says("many count=10 delay_days=poisson(2)", "compare-cost.svg")
	s.WantRows("SELECT DISTINCT difference, low, high, p, verdict FROM comparisons WHERE scenario = 'same'", "0,0,0,1,no clear difference")
	s.WantRows("SELECT verdict, round(chance_best, 2) FROM comparisons WHERE measure = 'infected_farms' ORDER BY scenario", "baseline,0.5\nhigher,0\nhigher,0\nno clear difference,0.5")
	s.WantRows(`SELECT bool_and(abs(difference - gap) < 1e-9) FROM comparisons JOIN (
		SELECT a.scenario, avg(a.duration_days - b.duration_days) AS gap FROM iterations a JOIN iterations b USING (iteration) WHERE b.scenario = 'base' GROUP BY 1
	) USING (scenario) WHERE measure = 'duration_days'`, "true")

	// A study that was asked for by command stays while it is up to date, and no longer.
	s.Run("").Says("compare: up to date")
	if !strings.Contains(s.Read("out/report.html"), "Scenarios compared") {
		t.Error("the report lacks the comparison")
	}
	s.Options.Iterations = 3
	s.Run("simulate").Says()
	s.SQL("FROM comparisons").Refuses("`hato compare`")
	s.Run("compare", "compare.baseline = 'nothing'").Refuses(`no scenario "nothing"`)
}
