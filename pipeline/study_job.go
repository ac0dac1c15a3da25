package pipeline

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/engine/costs"
	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/columnar"
	"github.com/hato-epi/hato/internal/progress"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/network"
	"github.com/hato-epi/hato/population"
	"github.com/hato-epi/hato/sql"
)

// A Job is a study being run.
type Job struct {
	Project *ingest.Project
	// In holds the results of earlier stages. What is written to Out becomes a result once the job is done.
	In, Out export.Folder
	Workers int
	// Checking is true under `hato check`, when no scenario has results.
	Checking bool
	Progress *progress.Task

	job *job
}

func (j *job) forStudy() *Job {
	return &Job{j.project, cmp.Or(j.original, j).in, j.out, j.options.Workers, j.checking, j.progress, j}
}

// Label says that something is made up, generated or assumed. All that rests on the study repeats it.
func (j *Job) Label(labels ...string) { j.job.label(labels...) }

// Labels returns those of the study and of all that it rests on.
func (j *Job) Labels() []string { return j.job.Labels() }

// Summarize says in a few words what the job made.
func (j *Job) Summarize(summary string) { j.job.Record.Summary = summary }

// WriteIssues stores the study's part of data_issues.
func (j *Job) WriteIssues(issues []ingest.Issue) error { return j.job.writeIssues(issues) }

// Areas returns the project's areas, or nil if it has no boundaries.
func (j *Job) Areas() (*ingest.Areas, error) { return theAreas.get(j.job.session) }

// Query opens the views over the results so far.
func (j *Job) Query(ctx context.Context, use func(*sql.DB) error) error { return j.job.query(ctx, use) }

// SeedFor gives a purpose random numbers apart from those of the scenarios.
func (j *Job) SeedFor(purpose string) uint64 {
	stream := random.New(j.Project.Seed, purpose)
	return stream.Uint64()
}

// A Setup is the farms and movements on which a scenario runs, with what its conditions select.
// Variants of the scenario share it.
type Setup struct {
	Farms     *population.Population
	Movements *network.Network // nil if there are none
	Areas     *ingest.Areas    // nil without boundaries
	// Candidates are the farms that meet index.where, or nil for all.
	Candidates []int32

	setup *setup
	job   *job
}

func (j *job) setupForStudy(s *setup) *Setup {
	return &Setup{s.farms, s.movements, s.areas, s.candidates, s, j}
}

// SetUp sets a scenario up on the project's farms.
func (j *Job) SetUp(ctx context.Context, scenario *ingest.Scenario) (*Setup, error) {
	s, err := j.job.setUp(ctx, scenario)
	if err != nil {
		return nil, err
	}
	return j.job.setupForStudy(s), nil
}

// OnOtherFarms sets a scenario up on farms and movements that are drawn afresh, in a temporary folder where
// index.where can read them. Draws count from 1; draw 0 is the project's own farms.
func (j *Job) OnOtherFarms(ctx context.Context, scenario *ingest.Scenario, draw int, use func(*Setup) error) (err error) {
	drawn := j.job
	if draw > 0 {
		options := j.job.options
		options.Log, options.Results = io.Discard, io.Discard
		options.Settings = append(slices.Clone(options.Settings), ingest.Setting{
			Key: "population.seed", Value: strconv.FormatUint(j.SeedFor("population "+strconv.Itoa(draw))>>12, 10),
		})
		if options.Output, err = os.MkdirTemp("", "hato-population-"); err != nil {
			return err
		}
		defer func() { err = errors.Join(err, os.RemoveAll(options.Output)) }()
		other, err := newSession(j.job.stage, options)
		if err != nil {
			return err
		}
		last := registry["population"]
		if hasMovements(other.project) {
			last = registry["network"]
		}
		if err := other.bringUpToDate(ctx, last); err != nil {
			return err
		}
		drawn = &job{session: other, step: newStep(j.job.stage, task{}), original: j.job}
	}
	setup, err := drawn.forStudy().SetUp(ctx, scenario)
	if err != nil {
		return err
	}
	return use(setup)
}

// Notes checks a variant against the farms, and returns its caveats and what was assumed in fitting it to them.
func (s *Setup) Notes(variant *ingest.Scenario) ([]string, error) {
	simulation, err := s.setup.simulation(variant)
	if err != nil {
		return nil, s.job.inScenario(variant, err)
	}
	return slices.Concat(variant.Model.Notes(), simulation.Notes()), nil
}

// WarnOfUnused tells the user which of the keys that some ranges vary can have no effect.
func (s *Setup) WarnOfUnused(scenario *ingest.Scenario, source string, ranges ingest.Ranges) error {
	var middles []float64
	for _, r := range ranges {
		middles = append(middles, r.At(0.5))
	}
	variant, err := ranges.Vary(scenario, source, middles)
	if err == nil {
		s.job.warn(s.setup.unused(variant))
	}
	return err
}

// Simulate runs some iterations of a variant without storing them. Workers call observe at the same time.
func (s *Setup) Simulate(
	ctx context.Context, variant *ingest.Scenario, seed uint64, iterations engine.Batch, workers int, observe func(*engine.Outbreak),
) error {
	simulation, err := s.setup.simulation(variant)
	if err != nil {
		return s.job.inScenario(variant, err)
	}
	return observeEach(ctx, simulation, seed, iterations, workers, observe)
}

// Pricing returns a function that gives the cost of one of a variant's outbreaks, or nil if it has no prices.
func (s *Setup) Pricing(variant *ingest.Scenario, seed uint64) (func(*engine.Outbreak) float64, error) {
	if variant.Model.Costs == nil {
		return nil, nil
	}
	prices, err := newPrices(s.job, variant)
	if err != nil {
		return nil, err
	}
	usage, burdens := costs.NewMeter(variant.Model, s.Farms), costs.NewBurdenMeter(variant.Model, s.Farms, s.Movements)
	return func(o *engine.Outbreak) float64 {
		return costs.Total(prices.burdens.Bill(prices.usage.Bill(usage.Measure(o)), burdens.Measure(nil, o), seed, o.Iteration))
	}, nil
}

// WriteTable stores one of a study's own tables.
func WriteTable[R any](j *Job, table columnar.Table[R], rows []R) error {
	file := export.File{Table: table.Name, Path: table.Name + ".parquet"}
	if err := j.Out.Claim(file); err != nil {
		return err
	}
	return table.Write(filepath.Join(j.Out.Root, file.Path), rows)
}
