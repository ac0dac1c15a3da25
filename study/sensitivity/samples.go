package sensitivity

import (
	"context"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/pipeline"
)

// A sampleResult has a mean for each of sampleResultNames, but for the last if there are no prices.
type sampleResult []export.Estimate

var sampleResultNames = []string{"cut_short", "infected_farms", "duration_days", "cost"}

// runSample gives each sample iterations of its own, so that the samples are independent and their p values hold.
// Workers may call it together.
func runSample(ctx context.Context, j *pipeline.Job, setup *pipeline.Setup, variant *ingest.Scenario, sample int) (result sampleResult, err error) {
	seed, iterations := j.SeedFor("sensitivity"), j.Project.Sensitivity.Iterations
	cost, err := setup.Pricing(variant, seed)
	if err != nil {
		return nil, err
	}
	values := make([][]float64, len(sampleResultNames)-1)
	if cost != nil {
		values = append(values, nil)
	}
	err = setup.Simulate(ctx, variant, seed, engine.Batch{First: 1 + sample*iterations, Count: iterations}, 1, func(o *engine.Outbreak) {
		outcome := [4]float64{1, float64(o.Totals.InfectedFarms), float64(o.Totals.DurationDays)}
		if o.Totals.Ended == engine.Extinct {
			outcome[0] = 0
		}
		if cost != nil {
			outcome[3] = cost(o)
		}
		for i := range values {
			values[i] = append(values[i], outcome[i])
		}
	})
	for _, series := range values {
		result = append(result, export.EstimateOf(series))
	}
	return result, err
}
