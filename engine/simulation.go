package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/random"
)

// An Index says where outbreaks start: on Count farms drawn from the candidates.
type Index struct {
	// Candidates are indexes into the population's farms; nil means all. Farms without animals,
	// and those that start in a state other than susceptible, are passed over.
	Candidates []int32
	Count      int
	// Weights, by farm, make some candidates likelier; nil makes all alike.
	Weights []float64
	// ByArea spreads the first index case of each outbreak evenly over the areas that have candidates. Means over
	// outbreaks then need [Totals.Weight].
	ByArea bool
	// soFar adds up the weights of the candidates.
	soFar  []float64
	strata []*stratum
	// current is the stratum of the iteration that a worker is running.
	current *stratum
}

type options struct {
	fixed                  *float64
	exposures, prevalences bool
	// eachPair gives local spread one draw for every pair of farms: the baseline of tests and benchmarks.
	eachPair bool
	watched  []int32
}

// An Option changes how a simulation is run, or what it records.
type Option func(*Simulation)

// FixedDraws makes every uniform random number u, so that a test has one possible outcome.
func FixedDraws(u float64) Option { return func(s *Simulation) { s.fixed = &u } }

// RecordExposures records every exposure, also those that can neither infect nor be traced.
func RecordExposures() Option { return func(s *Simulation) { s.exposures = true } }

// RecordPrevalences fills each outbreak's Prevalences.
func RecordPrevalences() Option { return func(s *Simulation) { s.prevalences = true } }

// TestFarms gives the farms of the model's preventive testing, as indexes into the population's.
func TestFarms(farms []int32) Option { return func(s *Simulation) { s.watched = farms } }

// A Simulation is a model set up on a world.
type Simulation struct {
	world *World
	model *params.Model
	index Index
	notes []string

	options
	// spare is the epidemic that New built to check the model, kept for the first worker.
	spare atomic.Pointer[epidemic]
}

// New checks a model against a world's farms.
func New(world *World, model *params.Model, index Index, changes ...Option) (*Simulation, error) {
	if index.Candidates == nil {
		index.Candidates = world.stocked()
	} else {
		index.Candidates = slices.DeleteFunc(slices.Sorted(slices.Values(index.Candidates)),
			func(farm int32) bool { return world.farms[farm].Animals == 0 })
		index.Candidates = slices.Compact(index.Candidates)
	}
	if index.Count > 0 && len(world.initial) > 0 {
		started := make([]bool, len(world.farms))
		for _, initial := range world.initial {
			started[initial.Farm] = true
		}
		index.Candidates = slices.DeleteFunc(slices.Clone(index.Candidates), func(farm int32) bool { return started[farm] })
	}
	if index.Weights != nil || index.ByArea {
		index.Candidates = slices.DeleteFunc(slices.Clone(index.Candidates), func(farm int32) bool { return index.weightOf(farm) == 0 })
		total := 0.0
		for _, farm := range index.Candidates {
			total += index.weightOf(farm)
			index.soFar = append(index.soFar, total)
		}
	}
	if index.Count > len(index.Candidates) {
		return nil, fmt.Errorf("index.count is %d, but only %d farms with animals can be chosen; lower it or widen index.where",
			index.Count, len(index.Candidates))
	}
	if index.ByArea && index.Count > 0 {
		index.strata = index.stratify(world.farms)
	}
	s := &Simulation{world: world, model: model, index: index}
	for _, option := range changes {
		option(s)
	}
	e := newEpidemic(s)
	checkCourse(e)
	s.notes = append(e.notes, e.types.Notes()...)
	s.spare.Store(e)
	if err := e.types.Err(); err != nil {
		return nil, err
	}
	return s, nil
}

// Notes returns what was assumed in fitting the model to the farms.
func (s *Simulation) Notes() []string { return s.notes }

// A Batch is a run of iterations, numbered from 1.
type Batch struct{ First, Count int }

// An Observer takes the outbreaks of one batch, in order, on that batch's worker.
type Observer interface {
	Observe(*Outbreak) error
	// Close is always called; complete says whether every iteration was observed.
	Close(complete bool) error
}

// Run simulates the batches in parallel. An iteration's outbreak depends on the seed and its number alone.
func (s *Simulation) Run(ctx context.Context, seed uint64, batches []Batch, workers int, open func(Batch) (Observer, error)) error {
	root := random.New(seed, "epidemic")
	if s.fixed != nil {
		root = random.Fixed(*s.fixed)
	}
	group, ctx := errgroup.WithContext(ctx)
	var taken atomic.Int64
	for range min(max(workers, 1), len(batches)) {
		group.Go(func() error {
			e := s.spare.Swap(nil)
			if e == nil {
				e = newEpidemic(s)
			}
			defer s.spare.Store(e)
			for i := int(taken.Add(1)) - 1; i < len(batches); i = int(taken.Add(1)) - 1 {
				observer, err := open(batches[i])
				if err != nil {
					return err
				}
				err = e.runBatch(ctx, root, batches[i], observer)
				if err := errors.Join(err, observer.Close(err == nil)); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}

func (e *epidemic) runBatch(ctx context.Context, root random.Stream, batch Batch, observer Observer) error {
	for iteration := batch.First; iteration < batch.First+batch.Count; iteration++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		e.index.current = e.index.stratumOf(root, iteration)
		outbreak, err := e.runUntilCancelled(ctx, root, iteration)
		if err != nil {
			return err
		}
		if e.index.current != nil {
			outbreak.Totals.Weight = e.index.current.weight
		}
		if err := observer.Observe(outbreak); err != nil {
			return err
		}
	}
	return nil
}
