package pipeline

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/hato-epi/hato/engine"
)

// A Shard is one of several runs that divide every scenario's iterations. Index counts from 1.
type Shard struct{ Index, Of int }

func (s Shard) share(iterations int) engine.Batch {
	before := (s.Index - 1) * iterations / s.Of
	return engine.Batch{First: before + 1, Count: s.Index*iterations/s.Of - before}
}

// missing returns the batches that a shard still has to run. The whole scenario is covered first, so that a
// finished batch serves even where it lies across two shards.
func (s Shard) missing(gaps []engine.Batch, iterations int) (batches []engine.Batch) {
	share := s.share(iterations)
	for _, gap := range gaps {
		if first, last := max(gap.First, share.First), min(lastOf(gap), lastOf(share)); first <= last {
			batches = append(batches, engine.Batch{First: first, Count: last - first + 1})
		}
	}
	return batches
}

// divisible lists the simulations that shards can share: their length is known, and they wait for no other.
func (p *plan) divisible() []*step {
	all := p.of(registry["simulate"])
	return slices.DeleteFunc(slices.Clone(all), func(s *step) bool { return s.scenario.Auto || slices.ContainsFunc(all, s.restsOn) })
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

// RunShard simulates one shard's iterations. The first shard to start builds what they rest on, and the last to end makes them results.
func RunShard(ctx context.Context, shard Shard, options Options) error {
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
	for _, step := range steps {
		if _, upToDate := s.store.current(step); upToDate {
			fmt.Fprintf(s.options.Log, "%s: up to date\n", step)
		} else if err := s.attempt(ctx, step, shard.simulate); err != nil {
			return errors.Join(err, s.store.close())
		}
	}
	if err := s.store.close(); err != nil {
		return err
	}
	fmt.Fprintf(s.options.Results, "shard %d of %d is done\n", shard.Index, shard.Of)
	return joinShards(ctx, shard.Of, options)
}

func (s Shard) simulate(ctx context.Context, j *job) error {
	runner, _, err := newBatchRunner(ctx, j)
	if err != nil {
		return err
	}
	_, gaps := cover(engine.Batch{First: 1, Count: j.scenario.Iterations}, runner.finished)
	err = runner.simulate(ctx, s.missing(gaps, j.scenario.Iterations))
	runner.report(s.share(j.scenario.Iterations).Count)
	return err
}

// openPrepared takes a shared lock on a folder in which all that some steps rest on is up to date.
func (s *session) openPrepared(ctx context.Context, steps []*step) error {
	earlier := slices.DeleteFunc(slices.Clone(s.plan.steps), func(other *step) bool {
		return !slices.ContainsFunc(steps, func(next *step) bool { return next.restsOn(other) })
	})
	for waited := false; ; {
		err := s.open(s.folder(), shared)
		if err == nil {
			if !slices.ContainsFunc(earlier, func(step *step) bool { return !s.adopt(step) }) {
				return nil
			}
			if err = errors.Join(s.store.close(), s.open(s.folder(), exclusive)); err == nil {
				err = errors.Join(s.performAll(ctx, earlier), s.store.close())
			}
		}
		if err == nil {
			continue
		}
		if !errors.Is(err, errBusy) {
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
	if err := s.open(s.folder(), exclusive); errors.Is(err, errBusy) {
		return nil
	} else if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, s.store.close()) }()
	missing, err := s.missingShards(shards)
	if err != nil {
		return err
	}
	if len(missing) > 0 {
		_, err := fmt.Fprintf(options.Results, "shards still missing: %s\n", ranges(missing))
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
		finished, err := s.store.finishedBatches(step)
		if err != nil {
			return nil, err
		}
		_, gaps := cover(engine.Batch{First: 1, Count: step.scenario.Iterations}, finished)
		for index := 1; index <= shards; index++ {
			if len(Shard{index, shards}.missing(gaps, step.scenario.Iterations)) > 0 {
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
		"or run each as in `hato simulate --shard %d/%d`", shards, ranges(missing), missing[0], shards)
}

// ranges writes ascending numbers as Slurm does: 1-3,7.
func ranges(numbers []int) string {
	var parts []string
	for first, last := 0, 0; first < len(numbers); first = last + 1 {
		for last = first; last+1 < len(numbers) && numbers[last+1] == numbers[last]+1; {
			last++
		}
		part := fmt.Sprint(numbers[first])
		if last > first {
			part += fmt.Sprint("-", numbers[last])
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, ",")
}
