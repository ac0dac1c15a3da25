package pipeline

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/export"
)

// leastAutoIterations gives rare large outbreaks a chance to show before the spread is trusted.
const leastAutoIterations = 200

// runToPrecision simulates in rounds, each as long as the spread so far calls for, and returns the iterations run.
// Rounds end at the bounds of batches, so the result is that of asking for that number outright.
func (r *batchRunner) runToPrecision(ctx context.Context) (int, error) {
	all, precision := export.Batches(r.scenario.MaxIterations), r.scenario.Precision
	var farms, animals, days []float64
	for wanted := leastAutoIterations; ; {
		round := 0
		for round < len(all) && all[round].First <= wanted {
			round++
		}
		batches, err := r.complete(ctx, engine.Batch{First: len(farms) + 1, Count: lastOf(all[round-1]) - len(farms)})
		if err != nil {
			return 0, err
		}
		slices.SortFunc(batches, func(a, b engine.Batch) int { return a.First - b.First })
		for _, batch := range batches {
			totals, err := r.totals(batch)
			if err != nil {
				return 0, err
			}
			for _, t := range totals {
				farms, animals, days = append(farms, float64(t.InfectedFarms)), append(animals, float64(t.InfectedAnimals)), append(days, float64(t.DurationDays))
			}
		}
		done, margin := len(farms), max(relativeMargin(farms), relativeMargin(animals), relativeMargin(days))
		if all = all[round:]; margin <= precision {
			r.label(english.Sprintf("Scenario %q ran until its mean size and duration were known to ±%.3g%%, with 95%% confidence.", r.scenario.Name, 100*precision))
			return done, nil
		}
		if len(all) == 0 {
			r.label(english.Sprintf("Scenario %q reached max_iterations with its means known to ±%.3g%%, not the ±%.3g%% asked for.", r.scenario.Name, 100*margin, 100*precision))
			return done, nil
		}
		wanted = done + 1 + int(float64(done)*min(margin*margin/(precision*precision)-1, 3))
	}
}

// relativeMargin is half the width of the mean's 95% interval, as a share of the mean.
func relativeMargin(values []float64) float64 {
	mean, sd := stat.MeanStdDev(values, nil)
	if sd == 0 {
		return 0
	}
	return 1.96 * sd / math.Sqrt(float64(len(values))) / mean
}
