package progress

import (
	"testing"
	"time"
)

func TestStatusExtrapolatesTimeLeft(t *testing.T) {
	if got, want := status(250, 1000, 10*time.Second), "250 of 1000, about 30s left"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if got, want := status(0, 1000, 10*time.Second), "working for 10s"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
