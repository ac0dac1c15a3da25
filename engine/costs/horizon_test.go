package costs

import (
	"math"
	"strings"
	"testing"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/population"
)

func parsed(t *testing.T, text string) *params.Model {
	t.Helper()
	model, err := params.Parse("test", []byte("disease = { latent_days = 1, subclinical_days = 1 }\n"+text))
	if err != nil {
		t.Fatal(err)
	}
	return model
}

// The farm of 100 pigs is detected on day 2, is in a zone from day 3, and is empty from day 5. The horizon is day 200.
func TestLossesAreCountedOverOneHorizon(t *testing.T) {
	start := []engine.Event{on(2, 2, "detected"), on(3, 2, "entered_zones"), on(4, 2, "culled")}
	for _, c := range []struct {
		name, culling      string
		lastDay            int32
		later              []engine.Event
		empty, immobilised float64 // days
	}{
		{"restocked in the outbreak", "restock_days = 10", 20,
			[]engine.Event{on(15, 2, "restocked"), on(43, 2, "left_zones")}, 10, 2 + 28},
		{"restocked after it, in the zone", "restock_days = 10", 8, []engine.Event{on(43, 2, "left_zones")}, 10, 2 + 28},
		{"restocked after the zone", "restock_days = 90", 8, []engine.Event{on(43, 2, "left_zones")}, 90, 2},
		{"restocked beyond the horizon", "restock_days = 900", 8, []engine.Event{on(43, 2, "left_zones")}, 196, 2},
		{"stays empty", "restock_days = 10, stay_empty = true", 8, []engine.Event{on(43, 2, "left_zones")}, 196, 2},
		{"no restock_days", "", 8, []engine.Event{on(43, 2, "left_zones")}, 196, 2},
		{"zone beyond the horizon", "restock_days = 10", 8, []engine.Event{on(999, 2, "left_zones")}, 10, 2 + 186},
		{"zone with no end", "restock_days = 10", 8, nil, 10, 2},
		{"outbreak beyond the horizon", "", 300, nil, 296, 2},
	} {
		model := parsed(t, "culling = {"+c.culling+"}\ncosts = { currency = 'XTS', horizon_days = 200, appraisal = 1 }")
		o, meter := lasting(c.lastDay, append(start[:3:3], c.later...)), NewBurdenMeter(model, herded, nil)
		meter.Measure(nil, o) // nothing may be left over for the next outbreak
		got := map[Measure]float64{}
		for _, b := range meter.Measure(nil, o) {
			got[b.Measure] += b.Quantity
		}
		for measure, want := range map[Measure]float64{
			emptyHeadDays: 100 * c.empty, immobilisedHeadDays: 100 * c.immobilised, blockedFarmDays: 2 + c.empty,
		} {
			if math.Abs(got[measure]-want) > 1e-6 {
				t.Errorf("%s: %s is %g, want %g", c.name, MeasureNames()[measure], got[measure], want)
			}
		}
	}
}

func TestAFarmThatStartsEmptyHasNothingToImmobilise(t *testing.T) {
	o := lasting(9, []engine.Event{on(0, 2, "culled"), on(3, 2, "entered_zones"), on(43, 2, "left_zones")})
	wantBill(t, "immobilisation.default = 7", nil, o, map[string]float64{"animals_in_zones": 0})
}

func TestWhatIsUsedAndNotPricedIsNamed(t *testing.T) {
	const controls = `
protection_zone = { radius_km = 3, days = 30 }
national_restriction.days = 3
culling.restock_days = 9
[costs]
currency = "XTS"
`
	all := &Used{Detected: true, Culled: true, Sampled: true, Zoned: true, VaccinatedTypes: []string{"cattle", "pigs"}}
	for _, c := range []struct {
		prices string
		used   *Used
		want   string
	}{
		{"vaccination = 1", &Used{}, ""},
		{"vaccination = 0", all, "culling, serological tests, zones, the national standstill"},
		{"vaccination.pigs = 1\nindemnity = 1\nstamping_out = { test = 1, zone_day = 1 }", all,
			"vaccination, the national standstill"},
		{"immobilisation.default = 1", &Used{Zoned: true, VaccinatedTypes: []string{"pigs"}}, "vaccination"},
	} {
		var names []string
		for _, gap := range Unpriced(parsed(t, controls+c.prices), c.used) {
			names = append(names, gap.English)
		}
		if got := strings.Join(names, ", "); got != c.want {
			t.Errorf("%s: got %q, want %q", c.prices, got, c.want)
		}
	}
}

func TestOnlyRealGapsInHerdPricesAreNoted(t *testing.T) {
	model := parsed(t, "[costs]\ncurrency = 'XTS'\nimmobilisation = { cattle = { young = 1, default = 2 }, default = 3 }")
	for want, herds := range map[string][]population.Herd{
		"":                         {{Category: 1}},
		"does not name buffalo,":   {{Category: 0}, {Category: 2}, {Species: 1}},
		"all categories of cattle": {{Category: 2}, {Category: 3}},
	} {
		prices, err := NewBurdenPrices(model, &population.Population{
			Types: []string{"cattle"}, Species: []string{"cattle", "buffalo"},
			Categories: []string{"young", "all", "cows", "heifers"}, Farms: []population.Farm{{}}, Herds: herds,
		}, nil)
		if err != nil {
			t.Fatal(err)
		}
		if notes := prices.Notes(); len(notes) != min(len(want), 1) || !strings.Contains(strings.Join(notes, ""), want) {
			t.Errorf("got %q, want %q", notes, want)
		}
	}
}
