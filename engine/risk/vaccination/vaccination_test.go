package vaccination

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/random"
)

func TestOpinionAndSurveyGiveTheConjugateBeta(t *testing.T) {
	got := posterior(ingest.Opinion{Mode: 0.35, Max: 1, Conviction: 20, Survey: ingest.Survey{Sampled: 20, Positive: 16}})
	pert, _ := random.NewDistribution("pert", 0.2, 0.3, 0.5)
	for _, u := range []float64{0.05, 0.5, 0.95} {
		if want := (distuv.Beta{Alpha: 24, Beta: 18}).Quantile(u); math.Abs(got(u)-want) > 1e-4 {
			t.Errorf("quantile %g is %g, want %g", u, got(u), want)
		}
		if got := posterior(ingest.Opinion{Min: 0.2, Mode: 0.3, Max: 0.5, Conviction: 4})(u); math.Abs(got-pert.Quantile(u)) > 1e-4 {
			t.Errorf("quantile %g is %g, and PERT's %g", u, got, pert.Quantile(u))
		}
	}
}

func TestSharesWeighOpinionAgainstData(t *testing.T) {
	stream, shares, mean := random.New(1, ""), make([]float64, 2), 0.0
	for range 5000 {
		drawShares(shares, &ingest.Division{Shares: []float64{1, 0}, Conviction: 30, Data: []float64{500, 1500}, DataConviction: 10}, &stream)
		mean += shares[0] / 5000
	}
	if math.Abs(mean-32.5/40) > 0.004 {
		t.Errorf("mean share %g, want (30 + 2.5) / 40", mean)
	}
}

func TestNoCalendarWithinTheCapacityBeatsTheBest(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		other := rapid.SliceOfN(rapid.Float64Range(0.01, 1), 1, 9).Draw(t, "shares")
		floats.Scale(1/floats.Sum(other), other)
		capacity := make([]float64, len(other))
		for i := range capacity {
			capacity[i] = other[i] + rapid.Float64Range(0, 0.3).Draw(t, "spare")
		}
		found := best(&ingest.CalendarSearch{Capacity: capacity}, len(other)).Shares
		least, missed := make([]float64, len(other)), make([]float64, len(other))
		missedByCohort(least, found, nil)
		missedByCohort(missed, other, nil)
		for i := range missed {
			if least[i] > missed[i]+1e-9 || found[i] > capacity[i] || math.Abs(floats.Sum(found)-1) > 1e-9 {
				t.Fatalf("%v is worse than %v, or outside %v", found, other, capacity)
			}
		}
	})
}
