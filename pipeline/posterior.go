package pipeline

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/internal/words"
)

// A simulator runs batches of a scenario's iterations, as an [engine.Simulation] does.
type simulator interface {
	Run(ctx context.Context, seed uint64, batches []engine.Batch, workers int, open opener) error
}

// A mixture gives each iteration the parameters of a random row of a posterior.
type mixture struct {
	*setup
	variants []*ingest.Scenario
}

// Keys that costs rest on. Costs are metered once for a scenario, not for each of its variants.
var meteredKeys = []string{
	"costs.", "serology.confidence", "serology.design_prevalence", "culling.restock_days", "protection_zone.days", "surveillance_zone.days",
	"product_vehicles.rate", "veterinarians.rate", "zone.",
}

// posteriorStudy returns the study whose draws a scenario takes, or nil if it takes none or those of a user's table.
func posteriorStudy(scenario *ingest.Scenario) *Study {
	if stage := registry[scenario.Posterior]; stage != nil && stage.study != nil && stage.study.Posterior != "" {
		return stage.study
	}
	return nil
}

func (j *job) newMixture(setup *setup) (*mixture, error) {
	path, name := j.project.Resolve(j.scenario.Posterior), j.scenario.Posterior
	if source := posteriorStudy(j.scenario); source != nil {
		name = source.Posterior
		path = j.store.Locate(name)
	}
	variants, keys, err := ingest.ReadPosterior(j.scenario, path, name)
	if err != nil {
		return nil, err
	}
	j.label(fmt.Sprintf("Scenario %q draws %s from the %s of %s.", j.scenario.Name, strings.Join(keys, ", "), words.Count(len(variants), "row", "rows"), name))
	for _, key := range keys {
		if slices.ContainsFunc(meteredKeys, func(metered string) bool { return strings.HasPrefix(key, metered) }) {
			j.label(fmt.Sprintf("The costs of scenario %q use its own %s, not the drawn one.", j.scenario.Name, key))
		}
	}
	if conditionsOf(variants[0]) != setup.conditions {
		j.label(fmt.Sprintf("The view tested_farms lists the own farms of scenario %q, not those of its draws.", j.scenario.Name))
	}
	j.warn(setup.unused(variants[0]))
	_, err = setup.simulation(variants[0])
	return &mixture{setup, variants}, err
}

func (m *mixture) Run(ctx context.Context, seed uint64, batches []engine.Batch, workers int, open opener) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(workers)
	for _, batch := range batches {
		group.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			observer, err := open(batch)
			if err != nil {
				return err
			}
			for iteration := batch.First; iteration < batch.First+batch.Count && err == nil; iteration++ {
				err = m.runOne(ctx, seed, iteration, observer)
			}
			return errors.Join(err, observer.Close(err == nil))
		})
	}
	return group.Wait()
}

func (m *mixture) runOne(ctx context.Context, seed uint64, iteration int, observer engine.Observer) error {
	stream := random.New(seed, "posterior").Sub(uint64(iteration))
	simulation, err := m.simulation(m.variants[stream.IntN(len(m.variants))])
	if err != nil {
		return err
	}
	var observed error
	err = observeEach(ctx, simulation, seed, engine.Batch{First: iteration, Count: 1}, 1, func(o *engine.Outbreak) { observed = observer.Observe(o) })
	return errors.Join(err, observed)
}
