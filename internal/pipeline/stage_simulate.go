package pipeline

import (
	"context"
	"errors"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/progress"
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
		key, inputs := keyOf(project, scenario)
		settings := struct {
			scenarioKey
			Iterations int `json:"iterations"`
		}{key, scenario.Iterations}
		next := task{scenario: scenario, settings: settings, inputs: inputs, run: runSimulation}
		if testing := scenario.PreventiveTesting(); testing != nil {
			next.afterScenario = testing.MostInfectedIn
		}
		tasks = append(tasks, next)
	}
	return tasks
}

func newSimulation(ctx context.Context, j *job) (simulation *engine.Simulation, tested []int32, err error) {
	setup, err := j.setUp(ctx, j.scenario)
	if err != nil {
		return nil, nil, err
	}
	simulation, err = setup.simulation(j.scenario)
	return simulation, setup.tested, j.inScenario(j.scenario, err)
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
