package pipeline

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/internal/runner"
)

// divisible lists the simulations that shards can share: their length is known, and they wait for no other.
func (p *plan) divisible() []*step {
	all := p.of(registry["simulate"])
	return slices.DeleteFunc(slices.Clone(all), func(s *step) bool { return s.scenario.Auto || slices.ContainsFunc(forRunner(all), s.RestsOn) })
}

func (s *session) divisibleSteps() ([]*step, error) {
	steps := s.plan.divisible()
	if len(steps) == 0 {
		return nil, fmt.Errorf("%s has no scenario that shards can divide: give one a number of iterations, or pass --iterations", s.options.Project)
	}
	for _, step := range s.plan.of(registry["simulate"]) {
		if !slices.Contains(steps, step) {
			fmt.Fprintf(s.options.Log, "%s: left to `hato run`, since it runs to a precision or waits for another scenario\n", step)
		}
	}
	return steps, nil
}

// RunShard simulates one of several shares of the iterations, as `hato simulate --shard` does. Shards count from 1.
// The first shard to start builds what they rest on, and the last to end makes them results.
func RunShard(ctx context.Context, index, of int, options Options) error {
	if index < 1 || index > of {
		return fmt.Errorf("there is no shard %d of %d: they count from 1", index, of)
	}
	shard := runner.Shard{Index: index, Of: of}
	simulate := func(ctx context.Context, j *job) error { return j.simulateShard(ctx, shard) }
	s, err := newSession(nil, options)
	if err != nil {
		return err
	}
	steps, err := s.divisibleSteps()
	if err != nil {
		return err
	}
	if err := s.openPrepared(ctx, steps); err != nil {
		return err
	}
	var broken []error
	for _, step := range steps {
		if _, upToDate := s.store.Current(step.Step); upToDate {
			fmt.Fprintf(s.options.Log, "%s: up to date\n", step)
		} else if err := s.attempt(ctx, step, simulate); err != nil {
			if broken = append(broken, err); ctx.Err() != nil || !(refusal{step, err}).isOfScenario() {
				break
			}
		}
	}
	if err := errors.Join(append(broken, s.store.Close())...); err != nil {
		return err
	}
	fmt.Fprintf(s.options.Results, "shard %d of %d is done\n", shard.Index, shard.Of)
	return joinShards(ctx, shard.Of, s.options)
}

func (j *job) simulateShard(ctx context.Context, shard runner.Shard) error {
	batches, _, err := newBatchRunner(ctx, j)
	if err != nil {
		return err
	}
	_, gaps := cover(engine.Batch{First: 1, Count: j.scenario.Iterations}, batches.finished)
	err = batches.simulate(ctx, runner.Missing(shard, gaps, j.scenario.Iterations))
	first, last := shard.Share(j.scenario.Iterations)
	batches.report(last - first + 1)
	return err
}

// openPrepared takes a shared lock on a folder in which all that some steps rest on is up to date.
func (s *session) openPrepared(ctx context.Context, steps []*step) error {
	earlier := slices.DeleteFunc(slices.Clone(s.plan.steps), func(other *step) bool {
		return !slices.ContainsFunc(steps, func(next *step) bool { return next.RestsOn(other.Step) })
	})
	for waited := false; ; {
		err := s.open(s.folder(), runner.Shared)
		if err == nil {
			if !slices.ContainsFunc(earlier, func(step *step) bool { return !s.adopt(step) }) {
				return nil
			}
			if err = errors.Join(s.store.Close(), s.open(s.folder(), runner.Exclusive)); err == nil {
				err = errors.Join(s.performAll(ctx, earlier), s.store.Close())
			}
		}
		if err == nil {
			continue
		}
		if !errors.Is(err, runner.ErrBusy) {
			return err
		}
		if !waited {
			waited = true
			fmt.Fprintf(s.options.Log, "waiting for another run that is writing to %s\n", s.folder())
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(200 * time.Millisecond):
		}
	}
}

// joinShards makes results of the shards' batches, if all are there and no other shard is still at work.
func joinShards(ctx context.Context, shards int, options Options) (err error) {
	s, err := newSession(nil, options)
	if err != nil {
		return err
	}
	if err := s.open(s.folder(), runner.Exclusive); errors.Is(err, runner.ErrBusy) {
		return nil
	} else if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, s.store.Close()) }()
	missing, err := s.missingShards(shards)
	if err != nil {
		return err
	}
	if len(missing) > 0 {
		_, err := fmt.Fprintf(options.Results, "shards still missing: %s\n", runner.Ranges(missing))
		return err
	}
	if err := s.performAll(ctx, s.plan.leadingTo(s.plan.divisible())); err != nil {
		return err
	}
	_, err = fmt.Fprintln(options.Results, "all shards are there: `hato run` adds costs, maps and the report")
	return err
}

func (s *session) missingShards(shards int) (missing []int, err error) {
	for _, step := range s.plan.divisible() {
		finished, err := s.finishedBatches(step)
		if err != nil {
			return nil, err
		}
		_, gaps := cover(engine.Batch{First: 1, Count: step.scenario.Iterations}, finished)
		for index := 1; index <= shards; index++ {
			if len(runner.Missing(runner.Shard{Index: index, Of: shards}, gaps, step.scenario.Iterations)) > 0 {
				missing = append(missing, index)
			}
		}
	}
	slices.Sort(missing)
	return slices.Compact(missing), nil
}

// checkShards refuses to go on while a shard is missing.
func (s *session) checkShards(shards int) error {
	if shards == 0 {
		return nil
	}
	missing, err := s.missingShards(shards)
	if err != nil || len(missing) == 0 {
		return err
	}
	return fmt.Errorf("of %d shards, these are missing: %s. Repeat `hato slurm --submit`, which submits only those, "+
		"or run each as in `hato simulate --shard %d/%d`", shards, runner.Ranges(missing), missing[0], shards)
}
