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
			_, _, err := newSimulator(ctx, j)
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
			Iterations int     `json:"iterations"`
			Precision  float64 `json:"precision,omitempty"`
			Posterior  string  `json:"posterior,omitempty"`
		}{scenarioKey: key, Iterations: scenario.Iterations, Posterior: scenario.Posterior}
		if scenario.Auto {
			settings.Iterations, settings.Precision = scenario.MaxIterations, scenario.Precision
		}
		next := task{scenario: scenario, settings: settings, inputs: inputs, afterStudies: []string{scenario.Index.From}, run: runSimulation}
		if scenario.Posterior == ingest.OwnCalibration {
			next.afterStudies = append(next.afterStudies, "calibrate")
		} else if scenario.Posterior != "" {
			next.inputs = append(next.inputs, scenario.Posterior)
		}
		if testing := scenario.PreventiveTesting(); testing != nil {
			next.afterScenario = testing.MostInfectedIn
		}
		tasks = append(tasks, next)
	}
	return tasks
}

func newSimulator(ctx context.Context, j *job) (simulator, *setup, error) {
	setup, err := j.setUp(ctx, j.scenario)
	if err != nil {
		return nil, nil, err
	}
	simulation, err := setup.simulation(j.scenario)
	if err != nil {
		return nil, nil, j.inScenario(j.scenario, err)
	}
	j.label(j.scenario.Model.Notes()...)
	j.label(simulation.Notes()...)
	if posterior := j.scenario.Posterior; posterior == "" || posterior == ingest.OwnCalibration && j.checking {
		return simulation, setup, nil
	}
	mixture, err := j.newMixture(setup)
	return mixture, setup, j.inScenario(j.scenario, err)
}

func runSimulation(ctx context.Context, j *job) error {
	simulator, setup, err := newSimulator(ctx, j)
	if err != nil {
		return err
	}
	if j.scenario.PreventiveTesting() != nil {
		if err := j.out.WriteTestedFarms(j.scenario.Name, setup.farms, setup.tested, j.scenario.Model.Serology); err != nil {
			return err
		}
	}
	if source := j.scenario.Index.From; source != "" {
		if err := j.out.WriteIndexSource(j.scenario.Name, source); err != nil {
			return err
		}
	}
	openFiles, err := withUsage(j, setup.farms, j.out.Outbreaks(j.scenario.Name, setup.farms))
	if err != nil {
		return err
	}
	open := func(batch engine.Batch) (engine.Observer, error) {
		files, err := openFiles(batch)
		if err != nil {
			return nil, err
		}
		return countingObserver{files, j.progress}, nil
	}
	run := func(batches []engine.Batch) error {
		if err := j.reserve(export.BatchPaths(j.scenario.Name, batches, "events", "daily", "iterations", "usage", "burdens")...); err != nil {
			return err
		}
		return simulator.Run(ctx, j.project.Seed, batches, j.options.Workers, open)
	}
	if j.record.Iterations = j.scenario.Iterations; j.scenario.Auto {
		j.record.Iterations, err = j.runToPrecision(run)
	} else {
		j.progress.Expect(j.scenario.Iterations)
		err = run(export.Batches(j.scenario.Iterations))
	}
	j.record.Summary = count(j.record.Iterations, "iteration", "iterations")
	return err
}

type countingObserver struct {
	engine.Observer
	progress *progress.Task
}

func (o countingObserver) Observe(outbreak *engine.Outbreak) error {
	o.progress.Advance()
	return o.Observer.Observe(outbreak)
}
