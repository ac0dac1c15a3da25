package pipeline

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/words"
)

const reproductionStage = "reproduction"

func init() {
	register(&Stage{
		Name:      reproductionStage,
		Purpose:   "Compute how many farms each farm would infect",
		needs:     "a [[scenario]]",
		after:     []string{"population", "network"},
		tasks:     reproductionTasks,
		summarize: summarizeReproduction,
	})
}

// A reproductionKey is all that a scenario's reproduction numbers depend on, apart from farms and movements.
type reproductionKey struct {
	Parameters string `json:"parameters"`
}

func reproductionKeyOf(scenario *ingest.Scenario) reproductionKey {
	model := withoutPrices(*scenario.Model)
	model.Caveats, model.Stop.MaxInfected, model.Stop.AtFirstDetection, model.Stop.AtDiseaseEnd = nil, 0, false, false
	return reproductionKey{model.TOML()}
}

// sharedReproduction keeps results for the later scenarios of a run that have the same key.
var sharedReproduction = &product[map[reproductionKey]*engine.Reproduction]{
	func(*session) (map[reproductionKey]*engine.Reproduction, error) {
		return map[reproductionKey]*engine.Reproduction{}, nil
	},
}

func reproductionTasks(project *ingest.Project) []task {
	var tasks []task
	for i := range project.Scenarios {
		scenario := &project.Scenarios[i]
		settings := struct {
			reproductionKey
			Caveats   []string `json:"caveats,omitempty"`
			Posterior bool     `json:"posterior,omitempty"`
		}{reproductionKeyOf(scenario), scenario.Model.Notes(), scenario.Posterior != ""}
		wanted := slices.ContainsFunc(project.Scenarios[i+1:], func(later ingest.Scenario) bool {
			return reproductionKeyOf(&later) == settings.reproductionKey
		})
		tasks = append(tasks, task{scenario: scenario, settings: settings, run: func(ctx context.Context, j *job) error {
			return runReproduction(ctx, j, settings.reproductionKey, wanted)
		}})
	}
	return tasks
}

func runReproduction(ctx context.Context, j *job, key reproductionKey, wantedLater bool) error {
	shared, err := sharedReproduction.get(j.session)
	if err != nil {
		return err
	}
	result := shared[key]
	if result == nil {
		if result, err = computeReproduction(ctx, j); err != nil {
			return j.inScenario(j.scenario, err)
		}
	}
	if shared[key] = result; !wantedLater {
		delete(shared, key)
	}
	j.label(j.scenario.Model.Notes()...)
	j.label(result.Notes...)
	if j.scenario.Posterior != "" {
		j.label(fmt.Sprintf("Reproduction numbers of scenario %q use its own values, not its posterior.", j.scenario.Name))
	}
	farms, err := thePopulation.get(j.session)
	if err != nil {
		return err
	}
	var stocked, index, alert float64
	for i := range farms.Farms {
		if farms.Farms[i].Animals > 0 {
			stocked, alert = stocked+1, alert+result.Alert[i]
			index += result.ByDistance[i] + result.ByTrade[i] + result.ByVisitors[i]
		}
	}
	j.Record.Summary = fmt.Sprintf("on average a farm would infect %.2f others, or %.2f once the outbreak is known",
		index/max(stocked, 1), alert/max(stocked, 1))
	return j.out.WriteReproduction(j.scenario.Name, farms, result)
}

func computeReproduction(ctx context.Context, j *job) (*engine.Reproduction, error) {
	world, err := theWorld.get(j.session)
	if err != nil {
		return nil, err
	}
	simulation, err := engine.New(world, j.scenario.Model, engine.Index{})
	if err != nil {
		return nil, err
	}
	j.label(simulation.Notes()...)
	return simulation.Reproduction(ctx, j.options.Workers)
}

// summarizeReproduction gives each scenario's means, and what they leave out.
// Its other labels are the simulation's too.
func summarizeReproduction(ctx context.Context, s *session, steps []*step) error {
	if err := repeatSummary(ctx, s, steps); err != nil {
		return err
	}
	var labels []string
	for _, step := range steps {
		labels = words.AppendNew(labels, step.Record.Labels)
	}
	for _, label := range labels {
		if strings.HasPrefix(label, "Reproduction numbers") {
			fmt.Fprintf(s.options.Results, "Note: %s\n", label)
		}
	}
	return nil
}
