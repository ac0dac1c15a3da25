package surveillance

import (
	"testing"

	"github.com/hato-epi/hato/study/internal/studytest"
)

func TestChosenSurveillanceBeatsRandomAndFeedsAScenario(t *testing.T) {
	s := studytest.Demo(t, studytest.QuickScenario)
	s.Run("surveillance", "surveillance.farms = 300", "surveillance.every_days = 7", "surveillance.outbreaks = 60000").Says("field-list.geojson", "areas and farm profiles")
	s.WantRows("SELECT farms, days_behind > 3 * days_behind_se FROM surveillance WHERE strategy = 'random' AND budget_share = 1", "300,true")
	s.WantRows("SELECT count(DISTINCT strategy), (SELECT sum(farms) || ' ' || count(farm) FROM field_list) FROM surveillance", "5,300 0")

	s.Write("plan.csv", s.Read("out/surveillance/plan.csv"))
	s.Edit("iterations = 25", "iterations = 25\npreventive_testing = { every_days = 7, path = 'plan.csv' }")
	s.Run("simulate").Says()
	s.WantRows("SELECT count(*) FROM tested_farms", "300")

	s.Run("surveillance", "surveillance.unit = 'areas'", "surveillance.money = 200000", "surveillance.outbreaks = 300").Says()
	s.WantRows("SELECT max(cost) <= 200000, min(cost) FILTER (budget_share = 1) > 150000 FROM surveillance", "true,true")
	s.Run("surveillance", "surveillance.visits = 1").Refuses("does not pay for one")
	s.Run("surveillance", "surveillance.visits = 900", "surveillance.farms = 5").Refuses("give one budget")
}
