package costs

import (
	"fmt"

	"github.com/hato-epi/hato/ingest/params"
)

const defaultHorizonDays = 1095

// HorizonDays is the day until which a model's losses are counted, with prices or without.
func HorizonDays(model *params.Model) int {
	if model.Costs == nil || model.Costs.HorizonDays == 0 {
		return defaultHorizonDays
	}
	return model.Costs.HorizonDays
}

func restocks(model *params.Model) bool {
	c := model.Culling
	return c != nil && c.RestockDays != nil && !c.StayEmpty
}

// horizonNotes say where a cost rests on when the counting stops.
func horizonNotes(model *params.Model) (notes []string) {
	if c := model.Culling; c != nil && c.Enabled && !restocks(model) && model.Costs.StampingOut != nil {
		notes = append(notes, fmt.Sprintf(
			"Where culled farms are never restocked, their losses are counted until day %d (costs.horizon_days).",
			HorizonDays(model)))
	}
	if hasEndlessZones(model) && len(model.Costs.Immobilisation) > 0 {
		notes = append(notes, "A [[zone]] has no end of its own, so its immobilisation is priced only until the "+
			"outbreak's last day. Protection and surveillance zones are priced until they are lifted.")
	}
	return notes
}
