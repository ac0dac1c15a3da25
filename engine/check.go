package engine

import (
	"math"
	"slices"

	"github.com/hato-epi/hato/ingest/params"
)

// checkCourse refuses a chart that would be stretched over a disease without end, and so would never leave its start.
func checkCourse(e *epidemic) {
	for kind, name := range e.world.types {
		if e.disease.periods[latent][kind] == nil || e.disease.periods[clinical][kind] != nil {
			continue
		}
		for i, chart := range []*params.Chart{e.within.infectedChart[kind], e.within.sheddingChart[kind]} {
			if chart != nil && slices.ContainsFunc(*chart, func(point []float64) bool { return point[len(point)-1] != chart.At(math.Inf(-1)) }) {
				e.types.Refuse("disease.%s is stretched over the days of disease, which have no end for the type %q; "+
					"give disease.clinical_days, or use disease.within_farm_beta", []string{"prevalence", "shedding"}[i], name)
			}
		}
	}
}
