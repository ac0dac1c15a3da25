package pipeline

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/hato-epi/hato/data"
	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/internal/runner"
)

// BenchmarkSpeedExportShare reports what files add to the demo's simulation, on one worker. Its outbreaks are
// small, so that the cost of a file weighs most; the benchmarks of package export give the cost of an event.
func BenchmarkSpeedExportShare(b *testing.B) {
	j := demoJob(b)
	simulation, _, err := newSimulator(b.Context(), j)
	must(b, err)
	farms, err := thePopulation.get(j.session)
	must(b, err)
	writeEvents := j.out.Outbreaks(j.scenario.Name, farms)
	writeUsage, err := withUsage(j, farms, func(engine.Batch) (engine.Observer, error) { return unobserved{}, nil })
	must(b, err)
	var events, usage time.Duration
	open := both(timed(writeEvents, &events), timed(writeUsage, &usage))
	for b.Loop() {
		must(b, simulation.Run(b.Context(), 1, export.Batches(5000), 1, open))
	}
	alone := float64(b.Elapsed() - events - usage)
	b.ReportMetric(100*float64(events)/alone, "%-added-by-events")
	b.ReportMetric(100*float64(usage)/alone, "%-added-by-cost-meters")
}

func must(b testing.TB, err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

// demoJob is the demo's first simulation, with the stages before it done.
func demoJob(b *testing.B) *job {
	folder := b.TempDir()
	files, err := data.Example("demo")
	must(b, err)
	for _, file := range files {
		must(b, os.WriteFile(filepath.Join(folder, file.Name), file.Content, 0o600))
	}
	options := Options{Project: filepath.Join(folder, "hato.toml"), Output: filepath.Join(folder, "out"), Stage: "network"}
	must(b, Run(b.Context(), options))
	s, err := newSession(nil, options)
	must(b, err)
	must(b, s.open(options.Output, runner.Exclusive))
	b.Cleanup(func() { must(b, s.store.Close()) })
	return &job{session: s, step: s.plan.of(registry["simulate"])[0], out: s.in}
}

type unobserved struct{}

func (unobserved) Observe(*engine.Outbreak) error { return nil }

func (unobserved) Close(bool) error { return nil }

// timed adds to spent all the time that observers take.
func timed(open opener, spent *time.Duration) opener {
	return func(batch engine.Batch) (engine.Observer, error) {
		timer := timedObserver{spent: spent}
		defer timer.add(time.Now())
		var err error
		timer.Observer, err = open(batch)
		return timer, err
	}
}

type timedObserver struct {
	engine.Observer
	spent *time.Duration
}

func (o timedObserver) add(start time.Time) { *o.spent += time.Since(start) }

func (o timedObserver) Observe(outbreak *engine.Outbreak) error {
	defer o.add(time.Now())
	return o.Observer.Observe(outbreak)
}

func (o timedObserver) Close(complete bool) error {
	defer o.add(time.Now())
	return o.Observer.Close(complete)
}
