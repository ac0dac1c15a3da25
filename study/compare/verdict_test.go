package compare

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/engine/costs"
	"github.com/hato-epi/hato/study/internal/studytest"
)

func TestLowerBoundsGetOnlyTheVerdictsThatHold(t *testing.T) {
	of := func(measure string, o outbreak, gaps ...costs.Gap) sample {
		o.weight = 1
		s := newSample(slices.Repeat([]outbreak{o}, 30), measure)
		s.unpriced = gaps
		return s
	}
	whole := func(days float64) sample { return of(durationDays, outbreak{days: days, ended: engine.Extinct}) }
	cut := func(days float64) sample { return of(durationDays, outbreak{days: days, ended: engine.MaxInfected}) }
	kind := func(kind string) sample { return of(majorEpidemic, outbreak{kind: kind}) }
	bill := func(amount float64, gaps ...costs.Gap) sample {
		return of(cost, outbreak{cost: amount, ended: engine.Extinct}, gaps...)
	}
	unknown, doses := math.NaN(), costs.Gap{English: "vaccination"}
	for name, c := range map[string]struct {
		base, other sample
		verdict     string
		chance      float64
	}{
		"whole and shorter":        {whole(9), whole(5), lower, 1},
		"cut and shorter":          {whole(9), cut(5), undecided, unknown},
		"cut and longer":           {whole(5), cut(9), higher, 0},
		"shorter than a cut one":   {cut(9), whole(5), lower, 1},
		"longer than a cut one":    {cut(5), whole(9), undecided, unknown},
		"both cut":                 {cut(9), cut(9), undecided, unknown},
		"never major":              {kind("major"), kind("small"), lower, 1},
		"always major":             {kind("major"), kind("major"), unclear, 0.5},
		"perhaps major":            {kind("major"), kind("undecided"), undecided, unknown},
		"cheaper, with free doses": {bill(9), bill(5, doses), undecided, unknown},
		"dearer, with free doses":  {bill(5), bill(9, doses), higher, 0},
		"free doses in both":       {bill(9, doses), bill(5, doses), lower, 1},
	} {
		got := method{0.95, 1, 1}.compare([]sample{c.base, c.other})[1]
		if got.Verdict != c.verdict || math.IsNaN(got.ChanceBest) != math.IsNaN(c.chance) ||
			math.Abs(got.ChanceBest-c.chance) > 1e-9 {
			t.Errorf("%s: %s with chance %g, want %s with %g", name, got.Verdict, got.ChanceBest, c.verdict, c.chance)
		}
	}
}

func TestTheSectionSaysWhatTheRunsCannotShow(t *testing.T) {
	s := studytest.Demo(t, studytest.QuickScenario+`index.count = 5
stop.max_infected = 20
[[scenario]]
name = "rings"
extends = "base"
vaccine = { delay_days = 5, immune_days = 180 }
vaccination = { start_detections = 1, capacity_by_day = [[0, 100]] }
ring_vaccination = [{ to = ["cattle"], radius_km = 5 }]
`)
	s.Run("compare").Says("the same 25 introductions", "stop.max_infected (20) is below major_farms (150)",
		"Used in “rings” but not priced, so left out of its cost: vaccination (costs.vaccination)")
	s.WantRows(`SELECT bool_and(abs(mean - probability) < 1e-9) FROM comparisons JOIN chances USING (scenario)
		WHERE measure = 'major_epidemic' AND kind = 'major'`, "true")
	s.Edit(`extends = "base"`, "extends = 'base'\nindex.count = 4\ncosts.horizon_days = 99")
	text := s.Run("compare").Says("they match in 0 of 25 iterations", "Costs are not compared").Text
	if strings.Contains(text, "the same 25") {
		t.Errorf("the introductions are not the same:\n%s", text)
	}
}
