package costs

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/population"
)

var country = &population.Population{
	Types: []string{"cattle", "pigs"},
	Farms: []population.Farm{{Animals: 10}, {Animals: 20}, {Animals: 100, Type: 1}},
}

const zonedModel = `
disease = { latent_days = 1, subclinical_days = 1 }
zone = [{ name = "inner", radius_km = 1 }, { name = "outer", radius_km = 2 }, { name = "rest", radius_km = 0 }]
[costs]
currency = "XTS"
`

func newLedger(prices string) (*Ledger, error) {
	model, err := params.Parse("test", []byte(zonedModel+prices))
	if err != nil {
		return nil, err
	}
	return Daily(model, country)
}

func mustLedger(t *testing.T, prices string) *Ledger {
	t.Helper()
	ledger, err := newLedger(prices)
	if err != nil {
		t.Fatal(err)
	}
	return ledger
}

func on(day, farm int32, kind string) engine.Event {
	return engine.Event{Day: day, Farm: farm, Kind: engine.Kind(slices.Index(engine.KindNames(), kind))}
}

func enters(day, farm int32, zone uint16) engine.Event {
	return engine.Event{Day: day, Farm: farm, Kind: engine.ZoneChanged, Detail: zone}
}

func lasting(days int32, events []engine.Event) *engine.Outbreak {
	return &engine.Outbreak{Events: events, Totals: engine.Totals{DurationDays: days}}
}

func TestEachItemAgainstHandArithmetic(t *testing.T) {
	const culling = "appraisal = 3\ncleaning = 5\neuthanasia = 7\ndisposal = 11\nindemnity = { Cattle = 13, default = 2 }\n"
	const ifDead = culling + "appraisal_if_dead = 'yes'\ndisposal_if_dead = 'yes'\ncleaning_if_dead = 'if_queued'\n" +
		"indemnity_if_dead = { cattle = 'if_queued', pigs = 'no' }"
	type events = []engine.Event
	for name, c := range map[string]struct {
		prices string
		events events
		want   []Day
	}{
		"culls": {culling, events{on(1, 0, "culled"), on(2, 2, "culled")}, []Day{
			{Appraisal: 3, Cleaning: 5, Euthanasia: 70, Disposal: 110, Indemnity: 130},
			{Appraisal: 3, Cleaning: 5, Euthanasia: 700, Disposal: 1100, Indemnity: 200}}},
		"the dead are free by default":       {culling, events{on(1, 0, "dead"), on(1, 0, "detected"), on(2, 0, "culled")}, []Day{{}, {}}},
		"the dead are free until found":      {ifDead, events{on(1, 0, "detected"), on(2, 0, "dead")}, []Day{{}, {}}},
		"before and after the outbreak":      {culling + "vaccination = 1", events{on(0, 0, "culled"), on(0, 1, "vaccinated"), on(2, 2, "culled")}, []Day{{}}},
		"queued only after dying, paid once": {ifDead, events{on(1, 0, "dead"), on(1, 0, "cull_queued"), on(2, 0, "detected"), on(3, 0, "culled")}, []Day{{}, {Appraisal: 3, Disposal: 110}, {}}},
		"died waiting, found by the team": {ifDead, events{on(1, 1, "cull_queued"), on(2, 1, "dead"), on(2, 1, "culled"), on(2, 1, "detected")},
			[]Day{{}, {Appraisal: 3, Disposal: 220, Cleaning: 5, Indemnity: 260}}},
		"pigs died waiting": {ifDead, events{on(1, 2, "cull_queued"), on(2, 2, "dead"), on(2, 2, "detected")},
			[]Day{{}, {Appraisal: 3, Disposal: 1100, Cleaning: 5}}},
		"each type has its baseline": {"vaccination_setup = 4\nvaccination = 2\nvaccination_extra = 3\nvaccination_baseline = { cattle = 25, pigs = 100 }",
			events{on(1, 0, "vaccinated"), on(2, 2, "vaccinated"), on(3, 1, "vaccinated"), on(4, 0, "vaccinated")}, []Day{
				{VaccinationSetup: 4, Vaccination: 10 * 2}, {VaccinationSetup: 4, Vaccination: 100 * 2},
				{VaccinationSetup: 4, Vaccination: 15*2 + 5*(2+3)}, {VaccinationSetup: 4, Vaccination: 10 * (2 + 3)}}},
		"zones": {"zone_surveillance = { Inner = 7, outer = 2, rest = { pigs = 0.5, default = 0 } }",
			events{enters(2, 0, 1), enters(2, 2, 1), enters(3, 0, 0), on(3, 0, "culled"), on(4, 0, "destroyed"), on(5, 0, "restocked")}, []Day{
				{Surveillance: 100 * 0.5}, {Surveillance: 110 * 2}, {Surveillance: 10*7 + 100*2}, {Surveillance: 100 * 2}, {Surveillance: 10*7 + 100*2}}},
	} {
		t.Run(name, func(t *testing.T) {
			if got := mustLedger(t, c.prices).Days(lasting(int32(len(c.want)), c.events)); !slices.Equal(got, c.want) {
				t.Errorf("got  %+v\nwant %+v", got, c.want)
			}
		})
	}
}

func TestBillIsTheSumOfTheDays(t *testing.T) {
	ledger := mustLedger(t, "appraisal = 3\ncleaning = 5\neuthanasia = 7\ndisposal = 11\nindemnity = 13\ndisposal_if_dead = 'yes'\n"+
		"vaccination_setup = 4\nvaccination = 2\nvaccination_extra = 3\nvaccination_baseline = 25\nzone_surveillance = { inner = 7, outer = 2, rest = 1 }")
	rapid.Check(t, func(t *rapid.T) {
		var events []engine.Event
		for _, day := range slices.Sorted(slices.Values(rapid.SliceOfN(rapid.Int32Range(0, 9), 0, 60).Draw(t, "days"))) {
			event := on(day, rapid.Int32Range(0, 2).Draw(t, "farm"), rapid.SampledFrom(engine.KindNames()).Draw(t, "kind"))
			event.Detail = rapid.Uint16Range(0, 1).Draw(t, "zone")
			events = append(events, event)
		}
		outbreak := lasting(8, events)
		days := ledger.Days(outbreak)
		for i, line := range ledger.prices.Bill(ledger.meter.Measure(outbreak)) {
			var sum float64
			for day := range days {
				sum += *ledger.prices.charges[i].field(&days[day])
			}
			if sum != line.Amount {
				t.Fatalf("%v, but the days add up to %v", line, sum)
			}
		}
	})
}

func TestOnlyPricedItemsAreBilledAndGapsAreNoted(t *testing.T) {
	prices := mustLedger(t, "indemnity = { cattle = 1 }").prices
	if got := prices.Bill(nil); !slices.Equal(got, []Line{{"direct", "culling", "indemnity", 0}}) {
		t.Errorf("bill: %v", got)
	}
	if got := prices.Notes(); !slices.Equal(got, []string{`costs.indemnity has no value for "pigs", so 0 is assumed.`}) {
		t.Errorf("notes: %q", got)
	}
}

func TestRefusals(t *testing.T) {
	for prices, want := range map[string]string{
		"indemnity = { pgs = 1 }":                      `costs.indemnity: no farm has the production type "pgs"; did you mean "pigs"?`,
		"zone_surveillance = { iner = 1 }":             `no [[zone]] is named "iner"; did you mean "inner"?`,
		"zone_surveillance = { inner = 1, INNER = 2 }": `already has a price, as "INNER"`,
		"zone_surveillance = { inner = -1 }":           "zone_surveillance.inner",
		"cleaning = -1":                                "costs.cleaning",
		"cleaning = nan":                               "costs.cleaning",
		"cleaning = inf":                               "costs.cleaning",
		"cleaning_if_dead = 'maybe'":                   "if_queued",
	} {
		if _, err := newLedger(prices); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", prices, err, want)
		}
	}
	noZones := &params.Costs{ZoneSurveillance: map[string]params.PerType[float64]{"inner": {"default": 1}}}
	for costs, want := range map[*params.Costs]string{nil: "have no prices", noZones: "have no [[zone]]"} {
		if _, err := Daily(&params.Model{Costs: costs}, country); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
