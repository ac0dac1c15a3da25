package surveillance

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/population"
)

const farms = 30

type observer func(*engine.Outbreak)

func (f observer) Observe(o *engine.Outbreak) error { f(o); return nil }

func (observer) Close(bool) error { return nil }

func simulate(t *testing.T, tested []int32, observe observer) {
	pop := &population.Population{Types: []string{"cattle"}}
	for i := range farms {
		pop.Farms = append(pop.Farms, population.Farm{XKm: float64(i*i) / 60, Animals: 10})
	}
	model, err := params.Parse("test", []byte(`
		stop.at_first_detection = true
		disease = { latent_days = 2, subclinical_days = 3, clinical_days = 4 }
		local_spread = { band_km = 2, probability = 0.08 }
		clinical_detection = { before_first = 0.1, after_first = 0 }
		serology.sensitivity = 0.6
		preventive_testing = { every_days = 5, where = "true" }`))
	if err != nil {
		t.Fatal(err)
	}
	s, err := engine.New(engine.NewWorld(pop, nil), model, engine.Index{Count: 1}, engine.TestFarms(tested))
	if err == nil {
		err = s.Run(t.Context(), 1, []engine.Batch{{First: 1, Count: 4000}}, 1, func(engine.Batch) (engine.Observer, error) { return observe, nil })
	}
	if err != nil {
		t.Fatal(err)
	}
}

func newTrial(t *testing.T) (trial *Trial, untested []engine.Totals) {
	design := &Design{Sensitivity: 0.6, EveryDays: 5}
	for i := range int32(farms) {
		design.SiteOf, design.Sites = append(design.SiteOf, i), append(design.Sites, Site{1, 1})
	}
	design.SiteOf[farms-1] = -1
	var outbreaks []Outbreak
	simulate(t, nil, func(o *engine.Outbreak) {
		outbreaks, untested = append(outbreaks, Undetected(o)), append(untested, o.Totals)
	})
	return NewTrial(design, outbreaks), untested
}

func each() (sites []int32) {
	for site := range int32(farms) {
		sites = append(sites, site)
	}
	return sites
}

func TestScoresAreWhatTheEngineGivesWithThePlan(t *testing.T) {
	trial, untested := newTrial(t)
	plan := trial.Greedy(6, 0, each(), [][]int32{each()})
	var want, got Scores
	trial.AddScores(&want, 1)
	simulate(t, plan, func(o *engine.Outbreak) {
		without := untested[o.Iteration-1]
		days := float64(without.DurationDays - o.Totals.DurationDays)
		got.Found, got.Days = append(got.Found, min(days, 1)), append(got.Days, days)
		got.Spared = append(got.Spared, float64(without.Infections-o.Totals.Infections))
	})
	for name, pair := range map[string][2][]float64{"found": {got.Found, want.Found}, "days": {got.Days, want.Days}, "spared": {got.Spared, want.Spared}} {
		mean, sd := stat.MeanStdDev(pair[0], nil)
		if expected := stat.Mean(pair[1], nil); expected == 0 || math.Abs(mean-expected) > 4*sd/math.Sqrt(4000) {
			t.Errorf("%s: the engine gives %g, the trial %g", name, mean, expected)
		}
	}
}

func TestLazyChoiceIsThePlainGreedyOne(t *testing.T) {
	trial, _ := newTrial(t)
	lazy := trial.Greedy(5, 0, each(), [][]int32{each()})
	var plain []int32
	for range 5 {
		gains := make([]float64, farms)
		for site := range int32(farms) {
			if !slices.Contains(plain, site) {
				trial.Clear()
				for _, s := range append(slices.Clone(plain), site) {
					trial.Add(s)
				}
				var scores Scores
				trial.AddScores(&scores, 1)
				gains[site] = floats.Sum(scores.Days)
			}
		}
		plain = append(plain, int32(floats.MaxIdx(gains)))
	}
	if !slices.Equal(lazy, plain) {
		t.Errorf("chose %v, want %v", lazy, plain)
	}
}
