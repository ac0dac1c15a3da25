package pipeline

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/manifest"
)

// A step is a task with its place in the plan.
type step struct {
	task
	stage  *Stage
	after  []*step
	record manifest.Step // complete once the step is done or found up to date
	// identity is the fingerprint without the settings that only the views read, for the simulations that rest on it.
	identity string
}

func (s *step) String() string {
	if s.scenario == nil {
		return strings.TrimSpace(s.stage.Name + " " + s.part)
	}
	return fmt.Sprintf("%s %q", s.stage.Name, s.scenario.Name)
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

func (s *step) resumable() bool { return s.basis != nil }

func (s *step) restsOn(other *step) bool {
	return slices.ContainsFunc(s.after, func(earlier *step) bool { return earlier == other || earlier.restsOn(other) })
}

// labels returns what is synthetic, generated or assumed in this step and those that it rests on.
func (s *step) labels() []string {
	var all []string
	for _, earlier := range s.after {
		all = appendNew(all, earlier.labels())
	}
	return appendNew(all, s.record.Labels)
}

func appendNew(list, more []string) []string {
	for _, text := range more {
		if !slices.Contains(list, text) {
			list = append(list, text)
		}
	}
	return list
}

// A plan is every step that a project has inputs for, in order.
type plan struct {
	steps  []*step
	inputs []manifest.Input
}

func newPlan(project *ingest.Project) (*plan, error) {
	var all []*step
	for _, stage := range Stages() {
		for _, task := range stage.tasks(project) {
			if task.refusal != nil {
				return nil, task.refusal
			}
			all = append(all, &step{task: task, stage: stage, record: manifest.Step{Stage: stage.Name}})
		}
	}
	p, build, entered := &plan{}, buildIdentity(), map[*step]bool{}
	// A step goes in after those that it reads: a scenario may wait for a study, as studies wait for scenarios.
	var place func(*step) error
	place = func(next *step) error {
		if next.record.Fingerprint != "" {
			return nil
		}
		if entered[next] {
			return fmt.Errorf("%s: %s needs its own results: check posterior and most_infected_in", project.Path, next)
		}
		entered[next] = true
		for _, other := range all {
			if other != next && next.reads(other) {
				if err := place(other); err != nil {
					return err
				}
				next.after = append(next.after, other)
			}
		}
		p.steps = append(p.steps, next)
		return p.fingerprint(project, build, next)
	}
	for _, next := range all {
		if err := place(next); err != nil {
			return nil, err
		}
	}
	return p, nil
}

func (p *plan) fingerprint(project *ingest.Project, build string, s *step) (err error) {
	if s.scenario != nil {
		s.record.Scenario = s.scenario.Name
	}
	if s.record.Settings, err = json.Marshal(s.settings); err != nil {
		return fmt.Errorf("%s: %w", s, err)
	}
	hash := func(settings []byte, of func(earlier *step) string) string {
		sum := sha256.New()
		fmt.Fprintf(sum, "%q %q %q %s", build, s.stage.Name, s.record.Scenario, settings)
		for _, path := range s.inputs {
			fmt.Fprintf(sum, " %q", p.hashInput(project, path))
		}
		for _, earlier := range s.after {
			fmt.Fprintf(sum, " %q", of(earlier))
		}
		return hex.EncodeToString(sum.Sum(nil))
	}
	exactly := func(earlier *step) string { return earlier.record.Fingerprint }
	s.record.Fingerprint = hash(s.record.Settings, exactly)
	identity := func(earlier *step) string { return earlier.identity }
	if !s.resumable() {
		s.identity = hash(s.record.Settings, identity)
		s.record.Basis = hash(s.record.Settings, func(earlier *step) string { return earlier.record.Basis })
		return nil
	}
	outbreaks, err := json.Marshal(s.outbreaks)
	if err != nil {
		return err
	}
	s.identity = hash(outbreaks, identity)
	// Outbreaks that rest on another scenario do change with its number of iterations.
	basis, err := json.Marshal(s.basis)
	s.record.Basis = hash(basis, identity)
	return err
}

func (p *plan) hashInput(project *ingest.Project, path string) string {
	for _, input := range p.inputs {
		if input.Path == path {
			return input.SHA256
		}
	}
	p.inputs = append(p.inputs, manifest.Input{Path: path, SHA256: hashFile(project.Resolve(path))})
	return p.inputs[len(p.inputs)-1].SHA256
}

// hashFile returns "" for a file that cannot be read. Its stage then runs, and says what is wrong with it.
func hashFile(path string) string {
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer func() { _ = file.Close() }()
	if info, err := file.Stat(); err != nil || !info.Mode().IsRegular() {
		return ""
	}
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return ""
	}
	return hex.EncodeToString(hash.Sum(nil))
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
	wanted := map[*step]bool{}
	for _, s := range slices.Backward(p.steps) {
		if wanted[s] = wanted[s] || slices.Contains(last, s); wanted[s] {
			for _, earlier := range s.after {
				wanted[earlier] = true
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(p.steps), func(s *step) bool { return !wanted[s] })
}

func (p *plan) of(stage *Stage) []*step {
	return slices.DeleteFunc(slices.Clone(p.steps), func(s *step) bool { return s.stage != stage })
}

// position returns where a recorded step stands in the plan, or -1 if it is stale.
func (p *plan) position(record manifest.Step) int {
	return slices.IndexFunc(p.steps, func(s *step) bool { return s.record.Fingerprint == record.Fingerprint })
}

// withBasis returns the step that a record stands for, though perhaps with other numbers of iterations, or nil.
func (p *plan) withBasis(basis string) *step {
	if at := slices.IndexFunc(p.steps, func(s *step) bool { return s.record.Basis == basis }); at >= 0 {
		return p.steps[at]
	}
	return nil
}
