package report

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/ingest/params"
)

func TestPageAgreesWithHandArithmetic(t *testing.T) {
	wantAll(t, pageText(t, smallStudy(t, "fmd-uk-2001", "one", "two")),
		// The first error is √(4² × 0.6² + (3² + 3) × 0.4²) / 10.
		"Dies out 40% ± 28 points", "Stays small 30%", "Major epidemic 20%", "3 farms or more (the key major_farms)",
		"Undecided 10%",
		// The major epidemic that was stopped on day 8 may have been the longer and dearer of the two.
		"Stays small 1 2 20 20 2,000", "Major epidemic 2 3 (3 to ≥ 4) 31 (31 to ≥ 530) ≥ 8 ≥ 12,000",
		"That includes 50% of the major epidemics", "stop.max_infected, which ended 1 at 4 farms",
		"stop.max_days, which ended 1 on day 40",
		"the 60% of introductions that were detected ≤ 100% ≥ 0%", "17% (4 of 24)",
		// (4 × 100 + 3 × 2,000 + 30,000 + 12,345 + 5,000) / 10
		"The mean over all introductions is ≥ 5,370", "Median: 2. 95th percentile: ≥ 4. Largest: ≥ 4. Mean: ≥ 1.9",
		// Local spread has 3 × 1 + 1 × 1 of the weighted infections, and shipments 2 + 3.
		"56%", "44%", "60% of introductions were detected, half of them by day 5",
		// Alto's two farms are infected (4 × 1 + 3 × 2 + 2 + 2) / 10 times, and it is reached in 9 of 10.
		"Alto (Norte) 2 700", "90%", "Bajo (Sur) 1 300", "These 3 areas at rank 1 cannot be told apart", "Bajo (Sur) 2 100%",
		"one two alike 1.00 1 of 1", "1 of 1 hold in all: Alto (Norte).",
		"would infect 1.50 others on average, and 50% of farms", "would infect 0.50, and 25% of farms",
		"1 to 10 2 0.30 0.30 0.00 0% 0.10 0%", "11 to 50 1 1.40 1.00 0.40 100%", "Over 500 1 4.00 3.00 1.00 100% 1.20 100%",
		"The curves are for outbreaks that spread: 4 simulated")
}

func TestPageInSpanishAndForAnotherDisease(t *testing.T) {
	study := smallStudy(t, "csf-spain", "uno", "dos")
	study.Language = spanish
	text := pageText(t, study)
	wantAll(t, text, "Se extingue 40 % ± 28 puntos", "Sin definir 10 %", "a otros 1,50", "no se distinguen entre sí")
	for _, unwanted := range []string{"McLaws", " the ", " of ", " farms"} {
		if strings.Contains(text, unwanted) {
			t.Errorf("the page has %q: %s", unwanted, text)
		}
	}
}

func TestSummariesLeadWithChances(t *testing.T) {
	summaries, err := Summaries(t.Context(), smallStudy(t, "", "one"))
	must(t, err)
	text := strings.Join(strings.Fields(strings.Join(summaries["one"], " ")), " ")
	wantAll(t, text, "dies out: 40% ± 28 farms 1, days 10, cost 100 XTS", "major (3+ farms): 20%", "undecided: 10%",
		"Map of areas reached.", "stop.max_days")
	if strings.Contains(text, "mean") {
		t.Errorf("a mean that was cut is in the summary: %s", text)
	}
}

func TestSeveralIndexFarms(t *testing.T) {
	s := newScenario(&ingest.Scenario{})
	s.add(outbreak{indexFarms: 3, farms: 3, weight: 1, kind: diedOut, ended: "extinct"}, "")
	b := newBuilder(t.Context(), Study{})
	_, name := b.notable(s)
	wantAll(t, b.kindMeaning(s, diedOut)+name, "but those that start infected", "none of which spread")
}

func TestAdviceNamesOnlyKeysThatApply(t *testing.T) {
	on := params.Switch{Enabled: true}
	model := &params.Model{
		KernelSpread: &params.KernelSpread{Switch: on}, LocalSpread: &params.LocalSpread{},
		Culling: &params.Culling{Switch: on}, CullingRings: []params.Ring{{}},
	}
	for _, c := range []struct {
		ended        string
		weight       float64
		want, absent []string
	}{
		{"max_infected", 1, []string{"stop.max_infected", "kernel_spread.scale", "culling.delay_days", "ring_vaccination"},
			[]string{"stop.max_days", "local_spread", "culling.capacity", "ring_culling"}},
		{"first_detection", 1, []string{"stop.at_first_detection"}, []string{"culling", "spread"}},
		{"max_days", 0.01, nil, []string{"stop"}},
	} {
		s := newScenario(&ingest.Scenario{Model: model})
		s.add(outbreak{weight: 1, ended: "extinct"}, "")
		s.add(outbreak{weight: c.weight, ended: c.ended}, "")
		text := strings.Join(newBuilder(t.Context(), Study{}).advice(s), " ")
		wantAll(t, text, c.want...)
		if slices.ContainsFunc(c.absent, func(key string) bool { return strings.Contains(text, key) }) {
			t.Errorf("%s: %q has one of %q", c.ended, text, c.absent)
		}
	}
}

func TestOnlyAClearLeaderIsNamedAlone(t *testing.T) {
	b := newBuilder(t.Context(), Study{})
	for want, ranks := range map[string][3]int{
		"Ñame.": {1, 2, 2}, "2 areas that cannot be told apart: Ábrego, Ñame.": {1, 1, 3},
		"no clear place: the 3 areas cannot be told apart.": {1, 1, 1},
	} {
		r := ranking{{label: "Ñame", rank: ranks[0]}, {label: "Ábrego", rank: ranks[1]}, {label: "Zapa", rank: ranks[2]}}
		if got := b.leaders(r, byArea); got != want {
			t.Errorf("ranks %v: %q", ranks, got)
		}
	}
}

func TestAgreementIsNeverRoundedUp(t *testing.T) {
	b, s := newBuilder(t.Context(), Study{}), newScenario(nil)
	wantAll(t, b.halves(s, mapKey{}), "too few")
	for r, want := range map[float64]string{0.95: "agree well (0.95", 0.9499: "fairly well (0.94", 0.799: "poorly (0.79"} {
		s.agreement[mapKey{}] = r
		wantAll(t, b.halves(s, mapKey{}), want)
	}
}

func TestOriginLayerTellsNoneFromUnknown(t *testing.T) {
	b := newBuilder(t.Context(), Study{})
	b.atlas = &atlas{Areas: []outline{{code: "1", province: "N"}, {code: "2", province: "S"},
		{code: "3", province: "S"}, {code: "4"}}}
	how := b.shadings()[slices.IndexFunc(b.shadings(), func(s shading) bool { return s.name == origin })]
	got := b.shade(ranking{{code: "S", value: 0.5, outbreaks: 4}, {code: "N", outbreaks: 2}}, byProvince, how)
	if !slices.Equal(got.Fills, []int{1, 2, 2, 0}) || !slices.Equal(got.Values,
		[]string{"0% of 2", "50% of 4", "50% of 4", ""}) {
		t.Errorf("fills %v and values %q", got.Fills, got.Values)
	}
}

func TestEveryPresetCaveatHasItsSpanish(t *testing.T) {
	files, err := filepath.Glob("../../data/presets/*.toml")
	if err != nil || len(files) == 0 {
		t.Fatal("no presets:", err)
	}
	for _, file := range files {
		text, err := os.ReadFile(file)
		must(t, err)
		for _, match := range regexp.MustCompile(`"(Preset .*)",`).FindAllSubmatch(text, -1) {
			if spanishLabels[string(match[1])] == "" {
				t.Errorf("spanish.go lacks %q", match[1])
			}
		}
	}
}
