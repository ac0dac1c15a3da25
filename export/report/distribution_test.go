package report

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hato-epi/hato/export"
)

// A weight of 3 is three copies, and a percentile is a lower bound if it moves when the cut values grow.
func TestPercentilesAgreeWithCopies(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		var observations []observation
		var copies, grown []float64
		for range 1 + random.IntN(12) {
			o := observation{float64(random.IntN(6)), float64(1 + random.IntN(4)), random.IntN(4) == 0}
			for range int(o.weight) {
				copies, grown = append(copies, o.value), append(grown, map[bool]float64{false: o.value, true: 99}[o.cut])
			}
			o.weight /= 7
			observations = append(observations, o)
		}
		slices.Sort(copies)
		slices.Sort(grown)
		d := newDistribution(observations)
		for _, fortieths := range []int{1, 20, 38, 39, 40} {
			p, rank := float64(fortieths)/40, (fortieths*len(copies)+39)/40-1
			if d.at(p) != copies[rank] || d.isLowerBound(p) != (grown[rank] > copies[rank]) {
				t.Fatalf("%v at %g: %g, lower bound %v", d, p, d.at(p), d.isLowerBound(p))
			}
		}
	}
}

func TestMeanAndItsError(t *testing.T) {
	plain := export.EstimateOf([]float64{1, 2, 6})
	for _, c := range []struct {
		d        distribution
		mean, se float64
	}{
		{distribution{{1, 5, false}, {2, 5, false}, {6, 5, false}}, plain.Mean, plain.Error},
		{distribution{{0, 3, false}, {4, 1, false}}, 1, 1.5}, // √(2 × (3² + 3²)) / 4
	} {
		if mean, se := c.d.mean(); math.Abs(mean-c.mean) > 1e-12 || math.Abs(se-c.se) > 1e-12 {
			t.Errorf("%v: %g ± %g", c.d, mean, se)
		}
	}
}

func TestCurvesAndReplaysAreWeighted(t *testing.T) {
	all := outbreaks{
		{iteration: 1, farms: 2, weight: 6, days: 1, ended: "extinct"},
		{iteration: 2, farms: 4, weight: 2, days: 3, ended: "extinct"},
		{iteration: 3, farms: 9, weight: 2, days: 2, ended: "max_infected"},
	}
	daily, total := curves(all, map[int][]float64{1: {1, 1}, 2: {1, 0, 2, 1}, 3: {1, 2, 6}})
	// A fifth are unknown on day 3, which ends the daily curve.
	if !slices.Equal(daily.Y, []float64{1, 1, 1.6}) || !slices.Equal(total.Y, []float64{1, 2, 2, 2}) ||
		!slices.Equal(total.High, []float64{1, 3, 9, 9}) {
		t.Errorf("daily %v, so far %v up to %v", daily.Y, total.Y, total.High)
	}
	if chosen := all.typicalAndSevere(); chosen[0].iteration != 1 || chosen[1].iteration != 3 {
		t.Errorf("the replays are %v", chosen)
	}
}

func TestMoneyKeepsThreeDigits(t *testing.T) {
	b := newBuilder(t.Context(), Study{})
	for amount, want := range map[float64]string{312_345.67: "312,000", 70_549_000: "70.5\u00a0M",
		12_345e6: "12,300\u00a0M"} {
		if got := b.Short(amount); got != want {
			t.Errorf("%g is written %q", amount, got)
		}
	}
}
