package report

import (
	"github.com/hato-epi/hato/engine/costs"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/page"
)

// Unpriced lists what a simulated scenario used and its prices leave out. Only Hato's own studies can call it.
func Unpriced(b *page.Builder, scenario *ingest.Scenario) []costs.Gap {
	if scenario.Model == nil || scenario.Model.Costs == nil {
		return nil
	}
	var used costs.Used
	b.Each(`SELECT max(detected_farms) > 0, max(culls) > 0, max(tracing_tests + preventive_tests) > 0, max(zone_farms) > 0
		FROM iterations WHERE scenario = $1 GROUP BY scenario`, []any{scenario.Name},
		[]any{&used.Detected, &used.Culled, &used.Sampled, &used.Zoned}, func() {})
	var farmType string
	b.Each(`SELECT DISTINCT type FROM usage WHERE scenario = $1 AND item = 'vaccinated_farms'`, []any{scenario.Name},
		[]any{&farmType}, func() { used.VaccinatedTypes = append(used.VaccinatedTypes, farmType) })
	return costs.Unpriced(scenario.Model, &used)
}

// CautionUnpriced names what a scenario's cost leaves out, if anything. It belongs beside every cost.
func CautionUnpriced(b *page.Builder, scenario string, gaps []costs.Gap) {
	if len(gaps) > 0 {
		b.Caution("Used in “%s” but not priced, so left out of its cost: %s.",
			"Se usa en «%s» pero no tiene precio, y queda fuera de su costo: %s.",
			scenario, b.Say(costs.NameGaps(gaps, false), costs.NameGaps(gaps, true)))
	}
}
