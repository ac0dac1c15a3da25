package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"runtime"
	"slices"

	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/manifest"
	"github.com/hato-epi/hato/internal/runner"
	"github.com/hato-epi/hato/sql"
)

// queryMemoryMB caps DuckDB while it shares the process with a population.
const queryMemoryMB = 512

// Options say which project to run, and what to change in it. Zero values change nothing.
type Options struct {
	// Project is a project file, or a folder with a hato.toml. By default it is the one in the working folder.
	Project string
	// Stage is the last stage or study to run, named as its command is. By default all run.
	Stage      string
	Output     string // relative to the working folder, as any path on a command line is
	Seed       *uint64
	Iterations int
	Workers    int
	Language   string
	Shards     int              // how many must have run
	Settings   []ingest.Setting // from a study's flags

	// Results takes the summary. Without a writer it is not written, and neither is the log.
	Results io.Writer
	Log     io.Writer // progress and warnings
}

// A session is one run of one project.
type session struct {
	options Options
	project *ingest.Project
	plan    *plan
	store   *runner.Store
	// destination is the output folder. It is the store too, except while groundwork is done elsewhere.
	destination *runner.Store
	in          export.Folder // where steps read earlier results
	products    map[any]any   // by *product
	issues      []ingest.Issue
	checking    bool // a step is only being tried, so no scenario has results
	triesAll    bool // even the steps that are up to date
	omissions   []omission
}

func (o Options) withDefaults() Options {
	o.Project, o.Workers = cmp.Or(o.Project, "hato.toml"), cmp.Or(o.Workers, runtime.GOMAXPROCS(0))
	if o.Results == nil {
		o.Results = io.Discard
	}
	if o.Log == nil {
		o.Log = io.Discard
	}
	return o
}

// Run does what `hato run` does: it brings a project's results up to date.
func Run(ctx context.Context, options Options) error {
	target := registry[options.Stage]
	if target == nil && options.Stage != "" {
		return fmt.Errorf("there is no stage or study %q; there are %q", options.Stage, slices.Sorted(maps.Keys(registry)))
	}
	s, err := newSession(target, options)
	if err != nil {
		return err
	}
	return s.bringUpToDate(ctx, target)
}

func (s *session) bringUpToDate(ctx context.Context, target *Stage) (err error) {
	if target != nil && len(s.plan.of(target)) == 0 {
		return fmt.Errorf("%s has nothing for the %s stage, which needs %s", s.options.Project, target.Name, target.needs)
	}
	if err := s.open(s.folder(), runner.Exclusive); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, s.store.Close()) }()
	if target != nil && target.Parent != "" { // a risk assessment may be all that a project is for
		target = registry[reportStage]
	}
	steps := s.plan.upTo(target)
	// First, as new groundwork clears the batches that shards have finished.
	if err := s.checkShards(s.options.Shards); err != nil {
		return err
	}
	if err := s.prepare(ctx, steps); err != nil {
		return err
	}
	if err := s.performRest(ctx, steps); err != nil {
		return err
	}
	// A scenario that was taken out of the project leaves no step to clear it away.
	if target == nil || s.store.HoldsStale(target.Name) {
		if err := s.store.Retire(); err != nil {
			return err
		}
	}
	return errors.Join(s.summarize(ctx, remaining(steps)), s.omitted())
}

// performRest runs what follows the groundwork. A scenario that fails is left out.
func (s *session) performRest(ctx context.Context, steps []*step) error {
	for _, next := range steps {
		if next.groundwork || next.LeftOut {
			continue
		}
		if err := s.performAll(ctx, []*step{next}); err != nil {
			earlier := s.omissions
			if err := s.settle(ctx, steps, []refusal{{next, err}}); err != nil {
				for _, o := range earlier {
					err = errors.Join(err, errors.New(s.note(o, "")))
				}
				return err
			}
		}
	}
	return nil
}

// performAll runs those of the steps that are not up to date.
func (s *session) performAll(ctx context.Context, steps []*step) error {
	for _, step := range steps {
		if s.adopt(step) {
			fmt.Fprintf(s.options.Log, "%s: up to date\n", step)
		} else if err := s.perform(ctx, step, step.run); err != nil {
			return err
		}
	}
	return nil
}

// adopt gives a step its stored record, if that is up to date.
func (s *session) adopt(step *step) bool {
	record, upToDate := s.store.Current(step.Step)
	if upToDate {
		step.Record = record
	}
	return upToDate
}

func newSession(target *Stage, options Options) (*session, error) {
	options = options.withDefaults()
	project, err := ingest.ReadProject(options.Project)
	if err != nil {
		return nil, err
	}
	s, settings := &session{options: options, products: map[any]any{}}, requested(project, target, options.Settings)
	if err := s.read(settings); err != nil {
		return nil, err
	}
	s.rememberStudies(settings)
	if len(s.plan.steps) == 0 {
		return nil, fmt.Errorf("%s names no inputs: `hato init DIR` writes an example to start from", options.Project)
	}
	return s, nil
}

// read sets the project and its plan.
func (s *session) read(settings []ingest.Setting) (err error) {
	if s.project, err = ingest.ReadProject(s.options.Project, settings...); err != nil {
		return err
	}
	override(s.project, s.commandLine())
	s.project.Report.Language = cmp.Or(s.options.Language, s.project.Report.Language)
	if s.plan, err = newPlan(s.project); err != nil {
		return err
	}
	for _, step := range s.plan.steps {
		if step.part == "" {
			step.Record.Request = requestOf(step.stage, settings)
		}
	}
	return nil
}

func (s *session) folder() string {
	return cmp.Or(s.options.Output, s.project.Resolve(s.project.Output))
}

func (s *session) commandLine() manifest.CommandLine {
	return manifest.CommandLine{Seed: s.options.Seed, Iterations: s.options.Iterations}
}

func override(project *ingest.Project, flags manifest.CommandLine) {
	if flags.Seed != nil {
		project.Seed = *flags.Seed
	}
	for i := range project.Scenarios {
		if flags.Iterations > 0 {
			project.Scenarios[i].Iterations, project.Scenarios[i].Auto = flags.Iterations, false
		}
	}
}

func (s *session) open(folder string, mode runner.LockMode) (err error) {
	s.plan.Project.CommandLine = s.commandLine()
	if s.destination, err = runner.OpenStore(folder, s.plan.Plan, mode); err == nil {
		s.use(s.destination)
	}
	return err
}

func (s *session) use(store *runner.Store) { s.store, s.in = store, export.Folder{Root: store.Root} }

// query opens the views over the results so far.
func (s *session) query(ctx context.Context, use func(*sql.DB) error) error {
	const maxThreads = 4 // each needs its share of the memory
	db, err := sql.OpenSteps(ctx, s.store.Root, s.store.Fresh(), sql.Limits{MemoryMB: queryMemoryMB, Threads: min(s.options.Workers, maxThreads)})
	if err != nil {
		return err
	}
	return errors.Join(use(db), db.Close())
}
