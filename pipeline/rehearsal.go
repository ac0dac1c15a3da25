package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/internal/progress"
	"github.com/hato-epi/hato/internal/runner"
	"github.com/hato-epi/hato/internal/scratch"
)

// A refusal is why a step cannot run.
type refusal struct {
	step *step
	err  error
}

// rehearse finds every refusal that can be known without simulating. It is all that `hato check` does, and the first
// thing that a run does. The groundwork is done in full, in the session's store; any other step is only tried.
func (s *session) rehearse(ctx context.Context, steps []*step) (refusals []refusal) {
	for _, next := range steps {
		if ctx.Err() != nil || slices.ContainsFunc(refusals, next.isSettledBy) {
			continue
		}
		var err error
		if next.groundwork {
			err = s.performAll(ctx, []*step{next})
		} else {
			err = s.try(ctx, next)
		}
		if err != nil {
			refusals = append(refusals, refusal{next, err})
		}
	}
	return refusals
}

// isSettledBy says whether a step cannot be tried after a refusal, or would only repeat it.
func (s *step) isSettledBy(r refusal) bool {
	switch {
	case r.step.groundwork:
		return s.RestsOn(r.step.Step)
	case r.isOfScenario():
		return s.scenario == r.step.scenario || s.varies == r.step.scenario
	}
	return s.stage == r.step.stage && s.stage.Name == "map"
}

// try runs a step's trial on a copy of it, and throws away what that writes.
func (s *session) try(ctx context.Context, original *step) (err error) {
	if _, upToDate := s.destination.Current(original.Step); upToDate && !s.triesAll {
		return nil
	}
	folder, err := scratch.New("hato-trial-")
	if err != nil {
		return err
	}
	s.checking = true
	defer func() { s.checking, err = false, errors.Join(err, scratch.Remove(folder)) }()
	copied := *original
	copied.Step = new(*original.Step)
	j := s.newJob(&copied, folder, progress.Start(io.Discard, ""))
	defer j.progress.Stop()
	if trial := original.stage.trial; trial != nil {
		if err := trial(ctx, j); err != nil {
			return err
		}
	}
	s.issues = append(s.issues, j.issues...)
	for _, path := range original.foreseenFiles() {
		if err := j.claim(export.File{Path: path}); err != nil {
			return err
		}
	}
	return nil
}

// prepare rehearses a run, and leaves out the scenarios that are refused. Groundwork that would replace results
// is done aside, and takes their place only if the run can go on.
func (s *session) prepare(ctx context.Context, steps []*step) (err error) {
	results := s.store
	groundwork := slices.DeleteFunc(slices.Clone(steps), func(next *step) bool { return !next.groundwork })
	if !results.WouldReplace(forRunner(groundwork)) {
		return errors.Join(s.settle(ctx, steps, s.rehearse(ctx, steps)), results.ClearAside())
	}
	aside, err := runner.OpenStore(results.Aside(), s.plan.Plan, runner.Exclusive)
	if err != nil {
		return err
	}
	defer func() {
		s.use(results)
		if err = errors.Join(err, aside.Close()); ctx.Err() == nil { // an interrupted run goes on from it
			err = errors.Join(err, results.ClearAside())
		}
	}()
	if err := aside.Take(results, forRunner(groundwork)); err != nil {
		return err
	}
	s.use(aside)
	if err := s.settle(ctx, steps, s.rehearse(ctx, steps)); err != nil {
		return err
	}
	return results.Take(aside, forRunner(groundwork))
}

// foreseenFiles names files that a step will write and that its trial does not claim.
func (s *step) foreseenFiles() (paths []string) {
	switch {
	case s.stage.Name == reportStage:
		return []string{reportFile}
	case s.part != "":
		return []string{fmt.Sprintf("plots/%s-1.svg", s.stage.Name)}
	case s.scenario == nil:
		return nil
	}
	iterations := s.scenario.Iterations
	if s.scenario.Auto {
		iterations = s.scenario.MaxIterations
	}
	return export.ScenarioPaths(s.stage.Name, s.scenario.Name, iterations)
}
