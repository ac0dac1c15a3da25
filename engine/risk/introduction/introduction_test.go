package introduction

import (
	"math"
	"testing"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/random"
)

type steps = map[string]random.Distribution

func assess(t *testing.T, pathways ...ingest.PathwaySpec) (map[string]Risk, []Driver) {
	risks, drivers, err := Assess(pathways, 20_000, 1)
	if err != nil {
		t.Fatal(err)
	}
	byName := map[string]Risk{}
	for _, r := range risks {
		byName[r.Level+" "+r.Name] = r
	}
	return byName, drivers
}

func TestCertainChainsMatchTheClosedForm(t *testing.T) {
	risks, drivers := assess(t, ingest.PathwaySpec{
		Name: "cattle", Steps: steps{"infected": random.Point(0.01), "missed": random.Point(0.2)}, ByOrigin: map[string]steps{"south": {"infected": random.Point(0.05)}},
		Routes: []ingest.Route{{Origin: "north", Codes: []string{"a", "b"}, Volume: random.Point(100)}, {Origin: "south", Codes: []string{"b"}, Volume: random.Point(30)}},
	}, ingest.PathwaySpec{Name: "tiny", Steps: steps{"p": random.Point(1e-18)}, Routes: []ingest.Route{{Volume: random.Point(1e6)}}}, ingest.PathwaySpec{Name: "wind", Release: "high"})
	for name, want := range map[string]float64{
		"pathway cattle": 1 - math.Pow(0.998, 100)*math.Pow(0.99, 30), "origin south": 1 - math.Pow(0.99, 30), "area a": 1 - math.Pow(0.998, 50),
		"area b": 1 - math.Pow(0.998, 50)*math.Pow(0.99, 30), "pathway tiny": 1e-12, "area ": 1e-12,
	} {
		if got := risks[name].Probability; math.Abs(got.Mean/want-1) > 1e-9 || math.Abs(got.High/got.Low-1) > 1e-9 {
			t.Errorf("%s: %+v, want %g", name, got, want)
		}
	}
	if _, rated := risks["pathway wind"]; rated || len(drivers) > 0 || math.Abs(risks["all "].Introductions.Mean-0.5) > 1e-9 {
		t.Errorf("%+v, drivers %v", risks, drivers)
	}
}

func TestAnUncertainStepIsSharedByItsRoutes(t *testing.T) {
	wide, _ := random.NewDistribution("uniform", 0, 0.1)
	narrow, _ := random.NewDistribution("uniform", 0.9999, 1)
	risks, drivers := assess(t, ingest.PathwaySpec{Steps: steps{"wide": wide, "narrow": narrow}, Routes: []ingest.Route{{Volume: random.Point(10)}, {Volume: random.Point(10)}}})
	// The mean of 1 − (1 − p)^20 for p even on [0, 0.1].
	got, want := risks["all "].Probability, 1-(1-math.Pow(0.9, 21))/(21*0.1)
	if math.Abs(got.Mean-want) > 4*got.Error || math.Abs(got.High-(1-math.Pow(1-0.0975, 20))) > 0.002 || math.Abs(got.Low-(1-math.Pow(1-0.0025, 20))) > 0.008 {
		t.Errorf("%+v, want a mean of %g", got, want)
	}
	if drivers[0].Input != "wide" || drivers[0].Correlation < 0.99 || math.Abs(drivers[1].Correlation) > 0.03 {
		t.Errorf("drivers %+v", drivers)
	}
}
