package pipeline

import (
	"context"
	"errors"
	"fmt"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/words"
)

func init() {
	register(&Stage{
		Name:      "simulate",
		Purpose:   "Simulate each scenario's outbreaks",
		Example:   "  hato simulate study --iterations 5000\n  hato simulate study --shard 3/10",
		needs:     "a [[scenario]]",
		after:     []string{"population", "network"},
		tasks:     simulateTasks,
		trial:     trySimulation,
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
			Agreement  float64 `json:"agreement,omitempty"`
			ByArea     bool    `json:"index_by_area,omitempty"`
			MajorFarms int     `json:"major_farms,omitempty"` // for the views: no outbreak depends on it
		}{scenarioKey: key, Iterations: scenario.Iterations, Posterior: scenario.Posterior, ByArea: startsByArea(scenario)}
		basis := settings
		basis.Iterations = 0
		if scenario.Auto {
			settings.Iterations, settings.Precision = scenario.MaxIterations, scenario.Precision
			settings.Agreement = scenario.Agreement
		}
		outbreaks := settings
		settings.MajorFarms = project.MajorFarms
		next := task{scenario: scenario, settings: settings, basis: basis, inputs: inputs, afterStudies: []string{scenario.Index.From}, run: runSimulation}
		next.outbreaks = outbreaks
		if settings.ByArea && project.Boundaries == nil {
			next.refusal = fmt.Errorf(`%s, scenario %q: index.spread = "areas" needs [boundaries]; add them, or remove the key`,
				project.Path, scenario.Name)
		}
		if source := posteriorStudy(scenario); source != nil {
			next.afterStudies = append(next.afterStudies, source.Name)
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

func startsByArea(scenario *ingest.Scenario) bool { return scenario.Index.Spread == "areas" }

func newSimulator(ctx context.Context, j *job) (simulator, *setup, error) {
	setup, err := j.setUp(ctx, j.scenario)
	if err != nil {
		return nil, nil, err
	}
	setup.byArea = startsByArea(j.scenario)
	simulation, err := setup.simulation(j.scenario)
	if err != nil {
		return nil, nil, j.inScenario(j.scenario, err)
	}
	if setup.indexCycle = simulation.IndexCycle(); setup.indexCycle > 0 {
		j.label(fmt.Sprintf("Scenario %q spreads its index cases evenly over areas. Hato's figures are weighted to undo this; "+
			"your own averages over iterations need the column weight.", j.scenario.Name))
	}
	j.label(j.scenario.Model.Notes()...)
	j.label(simulation.Notes()...)
	if j.scenario.Posterior == "" || posteriorStudy(j.scenario) != nil && j.checking {
		return simulation, setup, nil
	}
	mixture, err := j.newMixture(setup)
	return mixture, setup, j.inScenario(j.scenario, err)
}

func trySimulation(ctx context.Context, j *job) error {
	const mostRowsTried = 1000 // each costs as much as a short outbreak
	simulator, setup, err := newSimulator(ctx, j)
	drawn, isMixture := simulator.(*mixture)
	if err != nil || !isMixture {
		return err
	}
	for i, variant := range drawn.variants[:min(len(drawn.variants), mostRowsTried)] {
		if _, err := setup.simulation(variant); err != nil {
			return j.inScenario(j.scenario, fmt.Errorf("draw %d of %s: %w", i+1, j.scenario.Posterior, err))
		}
	}
	return nil
}

func runSimulation(ctx context.Context, j *job) error {
	batches, setup, err := newBatchRunner(ctx, j)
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
	iterations := j.scenario.Iterations
	if j.scenario.Auto {
		iterations, err = batches.runToPrecision(ctx)
	} else {
		_, err = batches.complete(ctx, engine.Batch{First: 1, Count: iterations})
	}
	if iterations < setup.indexCycle {
		j.label(words.Sprintf("Scenario %q needs %d iterations to start two outbreaks in every area, and has %d. "+
			"Its errors are understated, and its halves agree more than they should.",
			j.scenario.Name, setup.indexCycle, iterations))
	}
	batches.report(iterations)
	return err
}
