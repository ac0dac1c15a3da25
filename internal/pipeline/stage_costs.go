package pipeline

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/engine/costs"
	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/tomlx"
	"github.com/hato-epi/hato/population"
)

func init() {
	register(&Stage{
		Name:    "costs",
		Purpose: "Price each scenario's outbreaks",
		needs:   "a [[scenario]] with [scenario.costs]",
		after:   []string{"population", "simulate"},
		tasks:   costsTasks,
		trial: func(_ context.Context, j *job) error {
			_, _, err := newPrices(j)
			return err
		},
		summarize: summarizeCosts,
	})
}

func costsTasks(project *ingest.Project) []task {
	var tasks []task
	for i := range project.Scenarios {
		if scenario := &project.Scenarios[i]; scenario.Model.Costs != nil {
			settings := struct {
				Prices string `json:"prices"`
			}{tomlx.Encode(scenario.Model.Costs).Document("")}
			tasks = append(tasks, task{scenario: scenario, settings: settings, run: runCosts})
		}
	}
	return tasks
}

// withoutPrices is the part of a model that epidemics depend on.
func withoutPrices(model params.Model) *params.Model {
	model.Costs = nil
	return &model
}

func newPrices(j *job) (prices *costs.Prices, types []string, err error) {
	farms, err := thePopulation.get(j.session)
	if err != nil {
		return nil, nil, err
	}
	if prices, err = costs.NewPrices(j.scenario.Model, farms.Types); err != nil {
		return nil, nil, fmt.Errorf("%s, scenario %q: %w", j.options.Project, j.scenario.Name, err)
	}
	return prices, farms.Types, nil
}

func runCosts(ctx context.Context, j *job) error {
	prices, types, err := newPrices(j)
	if err != nil {
		return err
	}
	name, model := j.scenario.Name, j.scenario.Model
	var total float64
	for _, batch := range export.Batches(j.scenario.Iterations) {
		if err := ctx.Err(); err != nil {
			return err
		}
		usage, err := j.in.ReadUsage(name, model, types, batch)
		if err != nil {
			return err
		}
		bills := make([][]costs.Line, len(usage))
		for i := range usage {
			bills[i] = prices.Bill(usage[i])
			for _, line := range bills[i] {
				total += line.Amount
			}
		}
		if err := j.out.WriteCosts(name, model.Costs.Currency, batch, bills); err != nil {
			return err
		}
	}
	said := j.labels()
	j.label(slices.DeleteFunc(slices.Clone(prices.Notes()), func(note string) bool { return slices.Contains(said, note) })...)
	j.record.Summary = english.Sprintf("mean total %.2f %s an outbreak", total/float64(j.scenario.Iterations), model.Costs.Currency)
	return nil
}

func summarizeCosts(_ context.Context, s *session, steps []*step) error {
	for _, step := range steps {
		fmt.Fprintf(s.options.Results, "%s: %s\n", step, step.record.Summary)
		for _, label := range step.record.Labels {
			fmt.Fprintf(s.options.Results, "  Note: %s\n", label)
		}
	}
	return nil
}

type opener = func(engine.Batch) (engine.Observer, error)

// withUsage adds the usage table to what a simulation writes, prices or none: they may be given later.
func withUsage(j *job, farms *population.Population, openOthers opener) opener {
	openUsage := j.out.Usage(j.scenario.Name, j.scenario.Model, farms)
	return func(batch engine.Batch) (engine.Observer, error) {
		others, err := openOthers(batch)
		if err != nil {
			return nil, err
		}
		usage, err := openUsage(batch)
		if err != nil {
			return nil, errors.Join(err, others.Close(false))
		}
		return observerPair{others, usage}, nil
	}
}

type observerPair [2]engine.Observer

func (p observerPair) Observe(outbreak *engine.Outbreak) error {
	return errors.Join(p[0].Observe(outbreak), p[1].Observe(outbreak))
}

func (p observerPair) Close(complete bool) error {
	return errors.Join(p[0].Close(complete), p[1].Close(complete))
}
