package pipeline

import (
	"context"
	"errors"
	"io"
	"os"
	"slices"
	"strconv"

	"golang.org/x/sync/errgroup"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/engine/costs"
	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/ingest"
)

// A sampleResult has a mean for each of sampleResultNames, but for the last if there are no prices.
type sampleResult []export.Estimate

var sampleResultNames = []string{"cut_short", "infected_farms", "duration_days", "cost"}

// runSample gives each sample iterations of its own, so that the samples are independent and their p values hold.
// It only reads products that setUp has loaded, so workers may call it together.
func (j *job) runSample(ctx context.Context, setup *setup, variant *ingest.Scenario, sample int) (result sampleResult, err error) {
	simulation, err := setup.simulation(variant)
	if err != nil {
		return nil, j.inScenario(variant, err)
	}
	seed, iterations := j.seedFor("sensitivity"), j.project.Sensitivity.Iterations
	values := make([][]float64, len(sampleResultNames)-1)
	var bill func(*engine.Outbreak) []costs.Line
	if model := variant.Model; model.Costs != nil {
		prices, err := newPrices(j, variant)
		if err != nil {
			return nil, err
		}
		usage, burdens := costs.NewMeter(model, setup.farms), costs.NewBurdenMeter(model, setup.farms, setup.movements)
		values, bill = append(values, nil), func(o *engine.Outbreak) []costs.Line {
			return prices.burdens.Bill(prices.usage.Bill(usage.Measure(o)), burdens.Measure(nil, o), seed, o.Iteration)
		}
	}
	err = observeEach(ctx, simulation, seed, engine.Batch{First: 1 + sample*iterations, Count: iterations}, 1, func(o *engine.Outbreak) {
		outcome := [4]float64{1, float64(o.Totals.InfectedFarms), float64(o.Totals.DurationDays)}
		if o.Totals.Ended == engine.Extinct {
			outcome[0] = 0
		}
		if bill != nil {
			outcome[3] = costs.Total(bill(o))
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

// withPopulation sets a scenario up on the project's own farms for draw 0, and otherwise on farms and movements
// built afresh in a temporary folder, where index.where can read them.
func (j *job) withPopulation(ctx context.Context, scenario *ingest.Scenario, draw int, use func(*job, *setup) error) (err error) {
	drawn := j
	if draw > 0 {
		options := j.options
		options.Log, options.Results = io.Discard, io.Discard
		options.Settings = append(slices.Clone(options.Settings), ingest.Setting{
			Key: "population.seed", Value: strconv.FormatUint(j.seedFor("population "+strconv.Itoa(draw))>>12, 10),
		})
		if options.Output, err = os.MkdirTemp("", "hato-population-"); err != nil {
			return err
		}
		defer func() { err = errors.Join(err, os.RemoveAll(options.Output)) }()
		other, err := newSession(j.stage, options)
		if err != nil {
			return err
		}
		last := registry["population"]
		if hasMovements(other.project) {
			last = registry["network"]
		}
		if err := other.bringUpToDate(ctx, last); err != nil {
			return err
		}
		drawn = &job{session: other, step: &step{stage: j.stage}, original: j}
	}
	setup, err := drawn.setUp(ctx, scenario)
	if err != nil {
		return err
	}
	return use(drawn, setup)
}

func inParallel(ctx context.Context, count, workers int, do func(context.Context, int) error) error {
	group, inner := errgroup.WithContext(ctx)
	group.SetLimit(workers)
	for i := 0; i < count && inner.Err() == nil; i++ {
		group.Go(func() error { return do(inner, i) })
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}
