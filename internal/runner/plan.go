// Package runner keeps an output folder up to date with a plan of steps. It orders the steps, tells which are stale,
// makes a step's files visible all at once, and divides iterations among shards. It knows no stage.
package runner

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hato-epi/hato/internal/manifest"
	"github.com/hato-epi/hato/internal/words"
)

// A Step is one piece of work.
type Step struct {
	// Name is for messages.
	Name string
	// Record starts with the Stage and Scenario. It is complete once the step is done or found up to date.
	Record manifest.Step
	// Settings, as JSON, and the files in Inputs must cover all that the results depend on, earlier steps apart.
	Settings any
	Inputs   []string
	// Resume is nil unless the step is a simulation, whose finished batches serve a later run.
	Resume *Resume
	// After lists the steps that it reads.
	After []*Step
	// LeftOut is set when the run goes on without the step. No step sees its results, though they are kept.
	LeftOut bool

	// identity is the fingerprint without the settings that only the views read, for the simulations that rest on it.
	identity string
}

// Resume says what a simulation's batches depend on.
type Resume struct {
	// Outbreaks is the step's settings without those that only the views read. Basis lacks the number of iterations too.
	Outbreaks, Basis any
	// LastIteration returns the highest iteration of the whole batches among some files.
	LastIteration func(files map[string]bool) int
}

func (s *Step) String() string { return s.Name }

// Resumable reports whether the step goes on from its finished batches.
func (s *Step) Resumable() bool { return s.Resume != nil }

// RestsOn reports whether the step reads another, directly or through others.
func (s *Step) RestsOn(other *Step) bool {
	return slices.ContainsFunc(s.After, func(earlier *Step) bool { return earlier == other || earlier.RestsOn(other) })
}

// Labels returns what is synthetic, generated or assumed in this step and those that it rests on.
func (s *Step) Labels() []string {
	var all []string
	for _, earlier := range s.After {
		all = words.AppendNew(all, earlier.Labels())
	}
	return words.AppendNew(all, s.Record.Labels)
}

// Needed returns some steps and all those that they rest on.
func Needed(last []*Step) map[*Step]bool {
	needed := map[*Step]bool{}
	for waiting := slices.Clone(last); len(waiting) > 0; waiting = waiting[1:] {
		if next := waiting[0]; !needed[next] {
			needed[next], waiting = true, append(waiting, next.After...)
		}
	}
	return needed
}

// A Project is what the runner needs to know of one.
type Project struct {
	Seed        uint64
	MadeUp      bool
	CommandLine manifest.CommandLine
	// Resolve returns where an input's path points.
	Resolve func(path string) string
}

// A Plan is every step that a project has inputs for, each after those that it reads.
type Plan struct {
	Project Project
	Steps   []*Step
	Inputs  []manifest.Input
}

// ErrCycle is NewPlan's error for a step that rests on itself.
var ErrCycle = errors.New("needs its own results")

// NewPlan orders and fingerprints some steps. They keep their order where what they read allows it.
func NewPlan(project Project, steps []*Step) (*Plan, error) {
	p, build, entered := &Plan{Project: project}, buildIdentity(), map[*Step]bool{}
	var place func(*Step) error
	place = func(next *Step) error {
		if next.Record.Fingerprint != "" {
			return nil
		}
		if entered[next] {
			return fmt.Errorf("%s %w", next, ErrCycle)
		}
		entered[next] = true
		for _, earlier := range next.After {
			if err := place(earlier); err != nil {
				return err
			}
		}
		p.Steps = append(p.Steps, next)
		return p.fingerprint(build, next)
	}
	for _, next := range steps {
		if err := place(next); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// GoOnWithout lets steps do without those that are left out. Such a step gets another fingerprint, which covers
// the reasons, so that it runs again once they change.
func (p *Plan) GoOnWithout(reasons []string) error {
	build, changed := buildIdentity(), map[*Step]bool{}
	for _, s := range p.Steps {
		if s.LeftOut || !slices.ContainsFunc(s.After, func(earlier *Step) bool { return earlier.LeftOut || changed[earlier] }) {
			continue
		}
		s.After = slices.DeleteFunc(s.After, func(earlier *Step) bool { return earlier.LeftOut })
		s.Settings, changed[s] = struct {
			Settings any      `json:"settings"`
			LeftOut  []string `json:"left_out"`
		}{s.Settings, reasons}, true
		if err := p.fingerprint(build, s); err != nil {
			return err
		}
	}
	return nil
}

// Position returns where a recorded step stands in the plan, or -1 if it is stale.
func (p *Plan) Position(record manifest.Step) int {
	return slices.IndexFunc(p.Steps, func(s *Step) bool { return s.Record.Fingerprint == record.Fingerprint })
}

// WithBasis returns the step that a record stands for, though perhaps with other numbers of iterations, or nil.
func (p *Plan) WithBasis(basis string) *Step {
	if at := slices.IndexFunc(p.Steps, func(s *Step) bool { return s.Record.Basis == basis }); at >= 0 {
		return p.Steps[at]
	}
	return nil
}
