package pipeline

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/runner"
)

// An omission is a scenario or study that a run goes on without.
type omission struct {
	scenario, study string // one of them
	why             error
}

// isOfScenario says whether the other scenarios can do without the step. Maps have the same settings for all.
func (r refusal) isOfScenario() bool {
	return r.step.scenario != nil && r.step.stage.Name != "map" && !errors.Is(r.err, runner.ErrInTheWay) && !isDiskFull(r.err)
}

func errorsOf(refusals []refusal) (all []error) {
	for _, r := range refusals {
		all = append(all, r.err)
	}
	return all
}

// settle leaves out the scenarios that are refused. It returns the refusals if the run cannot go on.
func (s *session) settle(ctx context.Context, steps []*step, refusals []refusal) error {
	if ctx.Err() != nil || len(refusals) == 0 {
		return ctx.Err()
	}
	stop := errors.Join(errorsOf(refusals)...)
	for _, r := range refusals {
		if r.isOfScenario() {
			s.leaveOutScenario(r.step.scenario, r.err)
		}
	}
	if slices.ContainsFunc(refusals, func(r refusal) bool { return !r.step.LeftOut }) ||
		!slices.ContainsFunc(steps, func(next *step) bool { return next.scenario != nil && !next.LeftOut }) {
		return stop
	}
	return s.goOnWithout()
}

// leaveOutScenario also leaves out the scenarios and studies that need it.
func (s *session) leaveOutScenario(scenario *ingest.Scenario, why error) {
	s.omit(omission{scenario: scenario.Name, why: why})
	for _, next := range s.plan.steps {
		if next.LeftOut {
			continue
		}
		lacks := slices.ContainsFunc(next.After, func(earlier *runner.Step) bool {
			return earlier.LeftOut && earlier.Record.Scenario == scenario.Name
		})
		needs := fmt.Errorf("it needs scenario %q", scenario.Name)
		switch {
		case next.scenario != nil && lacks:
			s.leaveOutScenario(next.scenario, needs)
		case next.stage.study != nil && next.part == "" && (lacks || next.varies == scenario):
			s.leaveOutStudy(next, needs)
		}
	}
}

func (s *session) leaveOutStudy(study *step, why error) {
	s.omit(omission{study: study.stage.Name, why: why})
	for _, next := range s.plan.steps {
		if next.LeftOut || !slices.Contains(next.After, study.Step) {
			continue
		}
		if needs := fmt.Errorf("it needs the %s study", study.stage.Name); next.scenario != nil {
			s.leaveOutScenario(next.scenario, needs)
		} else if next.stage.study != nil && next.part == "" {
			s.leaveOutStudy(next, needs)
		}
	}
}

func (s *session) omit(o omission) {
	s.omissions = append(s.omissions, o)
	for _, next := range s.plan.steps {
		if next.stage.Name == o.study || next.scenario != nil && next.scenario.Name == o.scenario {
			next.LeftOut = true
		}
	}
}

// goOnWithout makes the project and its plan those of the scenarios that remain.
func (s *session) goOnWithout() error {
	s.project = new(*s.project)
	s.project.Scenarios = slices.DeleteFunc(slices.Clone(s.project.Scenarios), func(scenario ingest.Scenario) bool {
		return s.isLeftOut(scenario.Name)
	})
	s.plan.steps = remaining(s.plan.steps)
	return s.plan.GoOnWithout(s.omissionNotes())
}

func (s *session) isLeftOut(scenario string) bool {
	return slices.ContainsFunc(s.omissions, func(o omission) bool { return o.study == "" && o.scenario == scenario })
}

func remaining(steps []*step) []*step {
	return slices.DeleteFunc(slices.Clone(steps), func(next *step) bool { return next.LeftOut })
}

// note names no folder, since the report repeats it.
func (s *session) note(o omission, language string) string {
	why := strings.TrimPrefix(o.why.Error(), fmt.Sprintf("%s, scenario %q: ", s.options.Project, o.scenario))
	ofScenario, ofStudy := "Scenario %q was left out: %s", "The %s study was left out: %s"
	if language == "es" {
		ofScenario, ofStudy = "Se omitió el escenario %q: %s", "Se omitió el estudio %s: %s"
	}
	if o.study != "" {
		return fmt.Sprintf(ofStudy, o.study, why)
	}
	return fmt.Sprintf(ofScenario, o.scenario, why)
}

func (s *session) omissionNotes() (notes []string) {
	for _, o := range s.omissions {
		notes = append(notes, s.note(o, s.project.Report.Language))
	}
	return notes
}

// omitted is the error of a run that did all but what it left out.
func (s *session) omitted() error {
	if len(s.omissions) == 0 {
		return nil
	}
	all := []error{fmt.Errorf("not all of %s could run; the rest is done", s.options.Project)}
	for _, o := range s.omissions {
		all = append(all, errors.New(s.note(o, "")))
	}
	return errors.Join(all...)
}
