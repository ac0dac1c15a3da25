package network

import (
	"math"
	"strings"
	"testing"

	"github.com/hato-epi/hato/ingest"
)

func TestFitRecoversTheModelThatMadeTheSample(t *testing.T) {
	farms := villages(3000, 40)
	sample, _ := build(t, Inputs{Population: farms, Seed: 3, Gravity: &ingest.GravitySpec{
		ShipmentsPerYear: 5000, DistanceScaleKm: new(12.0), DistanceExponent: new(3.5),
		OriginExponent: new(0.4), DestinationExponent: new(1.1), HerdShare: new(0.3), Year: 2011,
	}})
	n, _, err := fitAndGenerate(sample, Inputs{Population: farms, Seed: 4, Gravity: &ingest.GravitySpec{ShipmentsPerYear: 20_000, Fit: true}})
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []struct{ value, within float64 }{{12, 2}, {3.5, 0.25}, {0.4, 0.05}, {1.1, 0.06}, {0.3, 0.01}} {
		if got := n.Fit.Parameters[i]; math.Abs(got.Value-want.value) > want.within || !got.Fitted {
			t.Errorf("%+v, want %g", got, want.value)
		}
	}
	if len(n.Shipments) != 20_000 || n.Shipments[0].Day != newYearsDay(2011) {
		t.Errorf("%d shipments from day %d", len(n.Shipments), n.Shipments[0].Day)
	}
	shipments := 0
	for _, class := range n.Fit.Check {
		if gap := float64(class.Observed - class.Generated); gap*gap > 16*float64(class.Observed+class.Generated) {
			t.Errorf("%+v differ by more than chance", class)
		}
		if class.Measure == "distance_km" {
			shipments += class.Observed
		}
	}
	if shipments != 5000 {
		t.Errorf("the distance classes hold %d shipments", shipments)
	}
}

func TestFitKeepsGivenValuesAndNeedsASample(t *testing.T) {
	farms := villages(200, 10)
	spec := &ingest.GravitySpec{ShipmentsPerYear: 10, Fit: true, DistanceExponent: new(1.5)}
	sample, _ := build(t, Inputs{Population: farms, Gravity: &ingest.GravitySpec{ShipmentsPerYear: 100}})
	n, _, err := fitAndGenerate(sample, Inputs{Population: farms, Gravity: spec})
	if err != nil || n.Fit.Parameters[1] != (FitParameter{"distance_exponent", 1.5, false}) {
		t.Fatalf("%v, %+v", err, n)
	}
	sample.Shipments = sample.Shipments[:5]
	if _, _, err := fitAndGenerate(sample, Inputs{Population: farms, Gravity: spec}); err == nil || !strings.Contains(err.Error(), "at least 30 shipments") {
		t.Errorf("five shipments: %v", err)
	}
	if _, _, err := Build(Inputs{Population: farms, Gravity: spec}); err == nil || !strings.Contains(err.Error(), "add [[movements]]") {
		t.Errorf("no certificates: %v", err)
	}
}
