package pipeline

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/internal/progress"
	"github.com/hato-epi/hato/internal/runner"
	"github.com/hato-epi/hato/internal/words"
)

// cover divides a range of iterations into the finished batches that serve, and those still to run.
func cover(wanted engine.Batch, finished []engine.Batch) (kept, missing []engine.Batch) {
	return runner.Cover(wanted, export.Batches(runner.LastOf(wanted)), finished)
}

// finishedBatches returns a simulation's whole batches, stored or in its work folder, in order. They may overlap.
func (s *session) finishedBatches(step *step) ([]engine.Batch, error) {
	files, err := s.store.FinishedFiles(step.Step)
	return export.WholeBatches(step.scenario.Name, files), err
}

// A batchRunner simulates the iterations of a scenario that no earlier run has finished.
type batchRunner struct {
	*job
	simulator simulator
	open      opener
	setup     *setup
	finished  []engine.Batch
	ran       int
}

func newBatchRunner(ctx context.Context, j *job) (r *batchRunner, setup *setup, err error) {
	r = &batchRunner{job: j}
	if r.simulator, setup, err = newSimulator(ctx, j); err != nil {
		return nil, nil, err
	}
	r.setup = setup
	outbreaks := both(j.out.Outbreaks(j.scenario.Name, setup.farms), j.out.Reached(j.scenario.Name, setup.farms, setup.areas))
	if r.open, err = withUsage(j, setup.farms, outbreaks); err != nil {
		return nil, nil, err
	}
	r.finished, err = j.finishedBatches(j.step)
	return r, setup, err
}

// complete adds a range of iterations to the job's results, and returns their batches.
func (r *batchRunner) complete(ctx context.Context, wanted engine.Batch) ([]engine.Batch, error) {
	kept, missing := cover(wanted, r.finished)
	for _, batch := range kept {
		for _, file := range export.BatchFiles(r.scenario.Name, batch) {
			if err := r.claim(file); err != nil {
				return nil, err
			}
		}
	}
	return append(kept, missing...), r.simulate(ctx, missing)
}

func (r *batchRunner) simulate(ctx context.Context, batches []engine.Batch) error {
	if len(batches) == 0 {
		return nil
	}
	for _, batch := range batches {
		r.ran += batch.Count
	}
	r.progress.Expect(r.ran)
	if err := os.MkdirAll(r.out.Root, 0o777); err != nil {
		return err
	}
	return r.simulator.Run(ctx, r.project.Seed, batches, r.options.Workers, r.openLocked)
}

// openLocked keeps a shard that was started twice from writing one file at once.
func (r *batchRunner) openLocked(batch engine.Batch) (engine.Observer, error) {
	lock := runner.NewLock(filepath.Join(r.out.Root, fmt.Sprintf("%d.lock", batch.First)))
	if err := lock.Lock(); err != nil {
		return nil, err
	}
	files, err := r.open(batch)
	if err != nil {
		return nil, errors.Join(err, lock.Close())
	}
	return batchObserver{files, r.progress, lock}, nil
}

// report says how many iterations the job has, and how many of them it found done.
func (r *batchRunner) report(iterations int) {
	r.Record.Iterations, r.Record.Summary = iterations, words.Count(iterations, "iteration", "iterations")
	if r.ran < iterations {
		r.remark = words.Sprintf(", %d of them already done", iterations-r.ran)
	}
}

// readBatch reads a batch's table from wherever it lies.
func readBatch[R any](r *batchRunner, read func(export.Folder) ([]R, error)) ([]R, error) {
	rows, err := read(r.out)
	if errors.Is(err, os.ErrNotExist) {
		return read(r.in)
	}
	return rows, err
}

type batchObserver struct {
	engine.Observer
	progress *progress.Task
	lock     *flock.Flock
}

func (o batchObserver) Observe(outbreak *engine.Outbreak) error {
	o.progress.Advance()
	return o.Observer.Observe(outbreak)
}

func (o batchObserver) Close(complete bool) error {
	return errors.Join(o.Observer.Close(complete), o.lock.Close())
}
