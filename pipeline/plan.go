package pipeline

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/manifest"
	"github.com/hato-epi/hato/internal/runner"
)

// A step is a task with its place in the plan.
type step struct {
	task
	*runner.Step
	stage *Stage
	// groundwork is true if the stage is, and all that the step rests on.
	groundwork bool
}

func newStep(stage *Stage, t task) *step {
	s := &step{task: t, stage: stage, Step: &runner.Step{
		Name: strings.TrimSpace(stage.Name + " " + t.part), Record: manifest.Step{Stage: stage.Name},
		Settings: t.settings, Inputs: t.inputs,
	}}
	if t.scenario != nil {
		s.Name, s.Record.Scenario = fmt.Sprintf("%s %q", stage.Name, t.scenario.Name), t.scenario.Name
	}
	if t.basis != nil {
		s.Resume = &runner.Resume{Outbreaks: t.outbreaks, Basis: t.basis, LastIteration: func(files map[string]bool) (last int) {
			for _, batch := range export.WholeBatches(t.scenario.Name, files) {
				last = max(last, runner.LastOf(batch))
			}
			return last
		}}
	}
	return s
}

func (s *step) reads(earlier *step) bool {
	switch {
	case earlier.stage.Name == "simulate" && earlier.scenario.Name == s.afterScenario:
		return true
	case earlier.part == "" && slices.Contains(s.afterStudies, earlier.stage.Name):
		return true
	case s.part != "" && earlier.scenario != nil && earlier.scenario.Index.From == s.stage.Name: // for the expected loss
		return earlier.stage.Name == "simulate" || earlier.stage.Name == "costs"
	case earlier.stage == s.stage:
		return s.part != ""
	case s.stage.Name == reportStage:
		return true
	}
	related := earlier.scenario == nil || s.scenario == nil || earlier.scenario == s.scenario
	return related && slices.Contains(s.stage.after, earlier.stage.Name)
}

// A plan is every step that a project has inputs for, in order.
type plan struct {
	*runner.Plan
	steps []*step
}

// newPlan lets a scenario wait for a study, as studies wait for scenarios.
func newPlan(project *ingest.Project) (*plan, error) {
	if err := checkStudiesAreKnown(project); err != nil {
		return nil, err
	}
	var all []*step
	for _, stage := range Stages() {
		for _, task := range stage.tasks(project) {
			if task.refusal != nil {
				return nil, task.refusal
			}
			all = append(all, newStep(stage, task))
		}
	}
	for _, next := range all {
		for _, other := range all {
			if other != next && next.reads(other) {
				next.After = append(next.After, other.Step)
			}
		}
	}
	ordered, err := runner.NewPlan(runner.Project{Seed: project.Seed, MadeUp: project.MadeUp, Resolve: project.Resolve}, forRunner(all))
	if errors.Is(err, runner.ErrCycle) {
		return nil, fmt.Errorf("%s: %w: check posterior and most_infected_in", project.Path, err)
	} else if err != nil {
		return nil, err
	}
	p := &plan{Plan: ordered}
	for _, placed := range ordered.Steps {
		next := all[slices.IndexFunc(all, func(s *step) bool { return s.Step == placed })]
		next.groundwork = next.stage.groundwork && next.part == "" && !slices.ContainsFunc(p.steps, func(earlier *step) bool {
			return !earlier.groundwork && slices.Contains(next.After, earlier.Step)
		})
		p.steps = append(p.steps, next)
	}
	return p, nil
}

func forRunner(steps []*step) (plain []*runner.Step) {
	for _, s := range steps {
		plain = append(plain, s.Step)
	}
	return plain
}

// upTo returns the steps of a stage and of those that it rests on, or all steps for nil.
func (p *plan) upTo(target *Stage) []*step {
	if target == nil {
		return p.steps
	}
	return p.leadingTo(p.of(target))
}

// leadingTo returns some steps and those that they rest on, in order.
func (p *plan) leadingTo(last []*step) []*step {
	needed := runner.Needed(forRunner(last))
	return slices.DeleteFunc(slices.Clone(p.steps), func(s *step) bool { return !needed[s.Step] })
}

func (p *plan) of(stage *Stage) []*step {
	return slices.DeleteFunc(slices.Clone(p.steps), func(s *step) bool { return s.stage != stage })
}
