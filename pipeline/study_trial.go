package pipeline

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hato-epi/hato/ingest"
)

// refusalsOf runs a study that has been told to stop already, and so gets as far as its first simulation or query.
func refusalsOf(ctx context.Context, j *Job, run func(context.Context, *Job) error) error {
	stopped, stop := context.WithCancel(ctx)
	stop()
	if err := run(stopped, j); !errors.Is(err, context.Canceled) {
		return err
	}
	return nil
}

// tryEnds sets a scenario up at both ends of each range, with the others at their middles.
func tryEnds(ctx context.Context, j *Job, scenario *ingest.Scenario, key string, ranges ingest.Ranges) error {
	setup, err := j.SetUp(ctx, scenario)
	if err != nil {
		return err
	}
	middles := make([]float64, len(ranges))
	for i := range ranges {
		middles[i] = ranges[i].At(0.5)
	}
	for i, r := range ranges {
		for _, end := range []float64{r.At(0), r.At(1)} {
			values := slices.Clone(middles)
			values[i] = end
			variant, err := ranges.Vary(scenario, key, values)
			if err == nil {
				_, err = setup.Notes(variant)
			}
			if err != nil {
				return fmt.Errorf("%s with %s = %g: %w", key, r.Key, end, err)
			}
		}
	}
	return nil
}
