package engine

import (
	"context"
	"errors"
	"reflect"
	"testing"

	"github.com/hato-epi/hato/internal/random"
)

func TestCancellingEndsAnIterationThatDayAndSpoilsNoOther(t *testing.T) {
	build := func() trial {
		return newTrial(t, villages(100, 1), nil, preset("fmd-peru"), `
			treat_as = { pigs = "cattle", sheep = "cattle" }
			stop.max_days = 30
			disease = { latent_days = 0, subclinical_days = 0 }
			clinical_detection.before_first = 1
			trace_out_indirect = { period_days = 5, success = 1, quarantine = true }`)
	}
	trial := build()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	trial.on.detected = append(trial.on.detected, func(*record) { cancel() })
	err := trial.runBatch(ctx, random.New(1, "trial"), Batch{First: 1, Count: 1}, nil)
	if !errors.Is(err, context.Canceled) || trial.day != 1 {
		t.Fatalf("ended on day %d with %v", trial.day, err)
	}
	if got, want := trial.outbreak(2), build().outbreak(2); !reflect.DeepEqual(got, want) {
		t.Errorf("after a cancelled iteration: %+v, want %+v", got.Totals, want.Totals)
	}
}
