package pipeline

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/progress"
	"github.com/hato-epi/hato/sql"
)

func init() {
	register(&Stage{
		Name:    "simulate",
		Purpose: "Simulate each scenario's outbreaks",
		needs:   "a [[scenario]]",
		after:   []string{"population", "network"},
		tasks:   simulateTasks,
		trial: func(ctx context.Context, j *job) error {
			_, _, err := newSimulation(ctx, j)
			return err
		},
		summarize: summarizeScenarios,
	})
}

var theWorld = &product[*engine.World]{func(s *session) (*engine.World, error) {
	farms, err := thePopulation.get(s)
	if err != nil {
		return nil, err
	}
	if farms == nil {
		return nil, errors.New("there are no farms to infect: add [boundaries] and [[census]], or a [register], to the project")
	}
	movements, err := theNetwork.get(s)
	if err != nil {
		return nil, err
	}
	return engine.NewWorld(farms, movements), nil
}}

func simulateTasks(project *ingest.Project) []task {
	var tasks []task
	for i := range project.Scenarios {
		scenario := &project.Scenarios[i]
		settings := struct {
			Seed       uint64 `json:"seed"`
			Iterations int    `json:"iterations"`
			IndexWhere string `json:"index_where,omitempty"`
			IndexCount int    `json:"index_count"`
			HasIndex   bool   `json:"index_given"`
			NAADSM     string `json:"naadsm,omitempty"`
			Preset     string `json:"preset,omitempty"`
			Parameters string `json:"parameters"`
		}{
			project.Seed, scenario.Iterations, scenario.Index.Where, scenario.Index.Count, scenario.HasIndex,
			scenario.NAADSM, scenario.Preset, withoutPrices(*scenario.Model).TOML(),
		}
		next := task{scenario: scenario, settings: settings, run: runSimulation}
		if scenario.NAADSM != "" {
			next.inputs = []string{scenario.NAADSM}
		}
		if testing := scenario.PreventiveTesting(); testing != nil {
			next.afterScenario = testing.MostInfectedIn
			if testing.Path != "" {
				next.inputs = append(next.inputs, testing.Path)
			}
		}
		tasks = append(tasks, next)
	}
	return tasks
}

func newSimulation(ctx context.Context, j *job) (simulation *engine.Simulation, tested []int32, err error) {
	defer func() {
		if err != nil {
			err = fmt.Errorf("%s, scenario %q: %w", j.options.Project, j.scenario.Name, err)
		}
	}()
	world, err := theWorld.get(j.session)
	if err != nil {
		return nil, nil, err
	}
	farms, err := thePopulation.get(j.session)
	if err != nil {
		return nil, nil, err
	}
	index := engine.Index{Count: j.scenario.Index.Count}
	if !j.scenario.HasIndex && farms.StartsInfected() {
		index.Count = 0
	}
	if where := j.scenario.Index.Where; strings.TrimSpace(where) != "" {
		if index.Candidates, err = sql.SelectFarms(ctx, j.store.root, where); err != nil {
			return nil, nil, fmt.Errorf("index.where = %q: %w", where, err)
		}
	}
	if tested, err = chooseTestedFarms(ctx, j, farms); err != nil {
		return nil, nil, err
	}
	simulation, err = engine.New(world, j.scenario.Model, index, engine.TestFarms(tested))
	return simulation, tested, err
}

func runSimulation(ctx context.Context, j *job) error {
	simulation, tested, err := newSimulation(ctx, j)
	if err != nil {
		return err
	}
	farms, err := thePopulation.get(j.session)
	if err != nil {
		return err
	}
	if j.scenario.PreventiveTesting() != nil {
		if err := j.out.WriteTestedFarms(j.scenario.Name, farms, tested, j.scenario.Model.Serology); err != nil {
			return err
		}
	}
	j.label(j.scenario.Model.Notes()...)
	j.label(simulation.Notes()...)
	j.record.Summary = count(j.scenario.Iterations, "iteration", "iterations")
	j.progress.Expect(j.scenario.Iterations)
	openFiles, err := withUsage(j, farms, j.out.Outbreaks(j.scenario.Name, farms))
	if err != nil {
		return err
	}
	batches := export.Batches(j.scenario.Iterations)
	if err := j.reserve(export.BatchPaths(j.scenario.Name, batches, "events", "daily", "iterations", "usage", "burdens")...); err != nil {
		return err
	}
	open := func(batch engine.Batch) (engine.Observer, error) {
		files, err := openFiles(batch)
		if err != nil {
			return nil, err
		}
		return countingObserver{files, j.progress}, nil
	}
	return simulation.Run(ctx, j.project.Seed, batches, j.options.Workers, open)
}

type countingObserver struct {
	engine.Observer
	progress *progress.Task
}

func (o countingObserver) Observe(outbreak *engine.Outbreak) error {
	o.progress.Advance()
	return o.Observer.Observe(outbreak)
}
