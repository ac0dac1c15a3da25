package pipeline

import (
	"context"
	"slices"

	"github.com/hato-epi/hato/ingest"
)

// A Stage turns the results of earlier stages into files of its own. A registered [Study] is one too.
//
// Each is one file, stage_NAME.go, that calls register. Its place in the order, its command, its fingerprint and its
// entry in the manifest all follow from that.
type Stage struct {
	Name    string
	Purpose string // one line of help

	// A study has the project table that asks for it, flags that set its keys, and an example of its command.
	Table   string
	Parent  string // the command that its own comes under, if any
	Flags   []Flag
	Example string

	study *Study   // nil unless it is one
	needs string   // what a project must have for this stage to do anything
	after []string // the stages whose results it reads
	// tasks returns none when the project has no inputs for the stage.
	tasks func(*ingest.Project) []task
	// groundwork needs no simulation, so the rehearsal does it in full.
	groundwork bool
	// trial is what the rehearsal does in place of any other task, or nil for nothing. It gives the task's refusals.
	trial func(context.Context, *job) error
	// summarize, if set, tells the user the stage's results at the end of a run.
	summarize func(context.Context, *session, []*step) error
}

// A task is a stage's work for the whole project, or for one scenario.
type task struct {
	scenario *ingest.Scenario
	// part names a task that follows the stage's others, and reads their results.
	part string
	// settings, as JSON, and the files in inputs must cover all that the results depend on, earlier stages apart.
	settings any
	inputs   []string
	// basis is a simulation's settings without its number of iterations, and nil for any other task.
	basis any
	// outbreaks is a simulation's settings without those that only the views read, and nil for any other task.
	outbreaks any
	// afterStudies names the studies whose results it reads.
	afterStudies []string
	// varies is the scenario whose variants a study simulates, and tryRanges tries them.
	varies    *ingest.Scenario
	tryRanges func(context.Context, *Job) error
	// refusal, if set, is why the task cannot run. It is given before any other starts.
	refusal error
	// afterScenario names an earlier scenario whose results, of the same stage, the task reads.
	afterScenario string
	run           func(context.Context, *job) error
}

var registry = map[string]*Stage{}

func register(stage *Stage) { registry[stage.Name] = stage }

// Stages lists every stage, each after those that it reads.
func Stages() []*Stage {
	return withEarlier(nil, slices.Concat(registry[reportStage].after, studyNames(), []string{reportStage}))
}

func withEarlier(ordered []*Stage, names []string) []*Stage {
	for _, name := range names {
		if stage := registry[name]; !slices.Contains(ordered, stage) {
			ordered = append(withEarlier(ordered, stage.after), stage)
		}
	}
	return ordered
}

// A product is a value that later stages use. It stays in memory once made, and is read from its files otherwise.
type product[T any] struct {
	read func(*session) (T, error)
}

func (p *product[T]) keep(s *session, value T) { s.products[p] = value }

func (p *product[T]) get(s *session) (T, error) {
	if value, kept := s.products[p].(T); kept {
		return value, nil
	}
	value, err := p.read(s)
	if err == nil {
		p.keep(s, value)
	}
	return value, err
}
