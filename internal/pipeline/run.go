package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"

	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/sql"
)

// queryMemoryMB caps DuckDB while it shares the process with a population.
const queryMemoryMB = 512

// Options say which project to run, and what to change in it. Zero values change nothing.
type Options struct {
	Project    string
	Output     string // relative to the working folder, as any path on a command line is
	Seed       *uint64
	Iterations int
	Workers    int
	Language   string
	Shards     int              // how many must have run
	Settings   []ingest.Setting // from a study's flags

	Results io.Writer
	Log     io.Writer // progress and warnings
}

// A session is one run of one project.
type session struct {
	options  Options
	project  *ingest.Project
	plan     *plan
	store    *store
	in       export.Folder // where steps read earlier results
	products map[any]any   // by *product
	issues   []ingest.Issue
	checking bool // steps are only tried, so no scenario has results
}

// Run brings a stage and those before it up to date, or every stage if target is nil.
func Run(ctx context.Context, target *Stage, options Options) error {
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
	if err := s.open(s.folder(), exclusive); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, s.store.close()) }()
	if target != nil && target.Parent != "" { // a risk assessment may be all that a project is for
		target = registry[reportStage]
	}
	steps := s.plan.upTo(target)
	if err := s.checkShards(s.options.Shards); err != nil {
		return err
	}
	if err := s.performAll(ctx, steps); err != nil {
		return err
	}
	// A scenario that was taken out of the project leaves no step to clear it away.
	if target == nil || s.store.holdsStale(target) {
		if err := s.store.retire(); err != nil {
			return err
		}
	}
	return s.summarize(ctx, steps)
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
	record, upToDate := s.store.current(step)
	if upToDate {
		step.record = record
	}
	return upToDate
}

// OutputFolder returns where a project's results are.
func OutputFolder(projectFile string) (string, error) {
	project, err := ingest.ReadProject(projectFile)
	if err != nil {
		return "", err
	}
	return project.Resolve(project.Output), nil
}

func newSession(target *Stage, options Options) (*session, error) {
	options.Workers = cmp.Or(options.Workers, runtime.GOMAXPROCS(0))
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
	if s.options.Seed != nil {
		s.project.Seed = *s.options.Seed
	}
	for i := range s.project.Scenarios {
		if s.options.Iterations > 0 {
			s.project.Scenarios[i].Iterations, s.project.Scenarios[i].Auto = s.options.Iterations, false
		}
	}
	s.project.Report.Language = cmp.Or(s.options.Language, s.project.Report.Language)
	if s.plan, err = newPlan(s.project); err != nil {
		return err
	}
	for _, step := range s.plan.steps {
		if step.part == "" {
			step.record.Request = requestOf(step.stage, settings)
		}
	}
	return nil
}

func (s *session) folder() string {
	return cmp.Or(s.options.Output, s.project.Resolve(s.project.Output))
}

func (s *session) open(folder string, mode lockMode) (err error) {
	s.in = export.Folder{Root: folder}
	s.store, err = openStore(folder, s.project, s.plan, mode)
	return err
}

// query opens the views over the results so far.
func (s *session) query(ctx context.Context, use func(*sql.DB) error) error {
	const maxThreads = 4 // each needs its share of the memory
	db, err := sql.OpenSteps(ctx, s.store.root, s.store.fresh(), sql.Limits{MemoryMB: queryMemoryMB, Threads: min(s.options.Workers, maxThreads)})
	if err != nil {
		return err
	}
	return errors.Join(use(db), db.Close())
}
