package sensitivity

import (
	"testing"

	"github.com/hato-epi/hato/study/internal/studytest"
)

func TestSensitivityRanksAParameterWithNoEffectLast(t *testing.T) {
	s := studytest.Demo(t, studytest.QuickScenario+`index.where = "animals > 5"
[sensitivity]
samples = 80
iterations = 8
factor = [
  { key = "shipments.market_days", min = 0, max = 9, whole = true }, # the demo has no markets
  { key = "local_spread.scale", min = 0.1, max = 1.2, log = true },
  { key = "index.count", min = 1, max = 6, whole = true },
]`)
	s.Run("sensitivity").Says("sensitivity-cost.svg")
	s.WantRows("SELECT factor, p < 0.001, p < 0.001 AND prcc > 0 FROM sensitivity WHERE result = 'infected_farms' AND rank IN (2, 3) ORDER BY rank",
		"index.count,true,true\nshipments.market_days,false,false")
	s.Run("sensitivity", "sensitivity.populations = 2", "sensitivity.samples = 16").Says("Synthetic farms")
	s.WantRows("SELECT value, count(*) FROM sensitivity_samples WHERE name = 'population' GROUP BY 1 ORDER BY 1", "0,8\n1,8")
	s.Edit(", whole = true }, #", " }, #")
	s.Check().Refuses("add whole = true")
}
