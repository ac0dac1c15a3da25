package params

import (
	"testing"

	"pgregory.net/rapid"
)

// These are equation 2.1 of Fernández Carrión et al. 2011, worked by hand.
func TestSampleSizeWorkedExamples(t *testing.T) {
	for _, c := range []struct {
		confidence, prevalence float64
		animals, want          int32
	}{
		{0.95, 0.1, 100, 25},   // (1 − 0.05^(1/10)) × 95.5 = 24.7
		{0.95, 0.1, 1000, 29},  // (1 − 0.05^(1/100)) × 950.5 = 28.05
		{0.99, 0.05, 200, 73},  // (1 − 0.01^(1/10)) × 195.5 = 72.1
		{0.75, 0.5, 4, 2},      // (1 − 0.25^(1/2)) × 3.5 = 1.75
		{0.95, 0.01, 100, 95},  // one infected: exactly 95, which must not round up
		{0.95, 0.001, 100, 95}, // less than one infected counts as one
		{1, 0.1, 100, 96},      // 1 × 95.5
		{0.95, 0.1, 1, 1},
		{0.95, 0.1, 0, 0},
	} {
		serology := Serology{Confidence: c.confidence, DesignPrevalence: c.prevalence}
		if got := serology.SampleSize(c.animals); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}

// The equation approximates drawing without replacement, which this test counts exactly.
func TestASampleReachesItsConfidence(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		animals := rapid.Int32Range(1, 5000).Draw(t, "animals")
		infected := rapid.Int32Range(1, max(1, animals/5)).Draw(t, "infected")
		confidence := rapid.Float64Range(0.5, 0.99).Draw(t, "confidence")
		var least int32
		for missed := 1.0; 1-missed < confidence-1e-9; least++ {
			missed *= float64(animals-infected-least) / float64(animals-least)
		}
		serology := Serology{Confidence: confidence, DesignPrevalence: float64(infected) / float64(animals)}
		if got := serology.SampleSize(animals); got < least || got > min(least+1, animals) {
			t.Fatalf("%d animals are sampled, and %d are needed", got, least)
		}
	})
}
