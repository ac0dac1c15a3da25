package pipeline

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hato-epi/hato/engine"
)

func TestLowerBoundsAreGivenNoPrecision(t *testing.T) {
	outbreaks := slices.Repeat([]engine.Totals{
		{InfectedFarms: 19, Ended: engine.Extinct, Weight: 1}, {InfectedFarms: 20, Ended: engine.MaxInfected, Weight: 1},
	}, 200)
	for majorFarms, want := range map[int]string{
		20: "major epidemic, 50%, is known to ±4.9 points", // 1.96 × 0.5 / √400
		21: "0% of the outbreaks were major, and 50% more were stopped",
	} {
		g := &meansGoal{precision: 0.1, majorFarms: majorFarms}
		if err := g.add(engine.Batch{}, outbreaks); err != nil {
			t.Fatal(err)
		}
		if got := g.verdict("a"); !strings.Contains(got, want) || !strings.Contains(got, "means are lower bounds") {
			t.Errorf("got %q, want %q", got, want)
		}
		if got := g.shortfall(); math.Abs(got-0.98*0.98) > 1e-9 {
			t.Errorf("shortfall %g, want (4.9 / 5)²", got)
		}
	}
}
