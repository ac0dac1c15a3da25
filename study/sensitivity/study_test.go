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

func TestAFactorThatChoosesFarmsChoosesThemForEachSample(t *testing.T) {
	s := studytest.Demo(t, studytest.QuickScenario+`index.where = "area = '0107'"
[[scenario]]
name = "tested"
extends = "base"
preventive_testing = { every_days = 1, farms = 1, most_infected_in = "base" }
[sensitivity]
scenario = "tested"
samples = 20
factor = [
  { key = "preventive_testing.farms", min = 1, max = 400, whole = true, log = true },
  { key = "disease.within_farm_beta.camelids", min = 0.1, max = 1 },
]`)
	s.Run("sensitivity").Says(`No effect from disease.within_farm_beta.camelids: no farm is of the type "camelids"`)
	s.WantRows("SELECT prcc < -0.5 FROM sensitivity WHERE result = 'infected_farms' AND factor = 'preventive_testing.farms'", "true")
}
