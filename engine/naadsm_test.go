package engine

import (
	"math"
	"testing"

	"github.com/hato-epi/hato/ingest/params"
)

const (
	dailyContact   = "contact = [{ from = 'index', kind = 'direct', rate = 1, fixed = true, distance_km = 10, probability = 1 }]"
	indexIsSpotted = "reporting = { signs.index = 1, report = 1 }"
)

func indexAndNeighbour(t *testing.T, layers ...string) trial {
	t.Helper()
	return newTrial(t, typed(inRow(0, 10), "index", "cattle"), nil, append([]string{clinicalAtOnce}, layers...)...)
}

func TestContactsArePoissonAndScaledAfterDetection(t *testing.T) {
	trial := indexAndNeighbour(t, indexIsSpotted, `
		stop.max_days = 2
		contact = [{ kind = "indirect", rate = 2, distance_km = 10, probability = 0.25, multiplier = [[0, 1], [1, 0.4]] }]`)
	trial.expectRate("two days of contacts", 1-math.Exp(-2*0.25*1.4), befalls(Infected, 1))
}

func TestMortality(t *testing.T) {
	trial := indexAndNeighbour(t, "disease = { clinical_days = 1, mortality = 0.3 }")
	trial.expectRate("death", 0.3, befalls(became+Kind(dead), 0))
}

func TestNegativePeriodsAreRedrawnOrZero(t *testing.T) {
	const period = "disease.clinical_days = 'table(-1, 0.5, 0, 0.25, 1, 0.25)'"
	indexAndNeighbour(t, period).expectRate("redrawn", 0.5, befalls(became+Kind(clinical), 0))
	indexAndNeighbour(t, period, "rules.negative_days_are_zero = true").expectRate("zero", 0.25, befalls(became+Kind(clinical), 0))
}

func TestTracedFarmIsExaminedThenTested(t *testing.T) {
	trial := indexAndNeighbour(t, dailyContact, indexIsSpotted, `
		stop.max_days = 4
		on_detection.quarantine = true
		reporting = { signs.cattle = 0.2, report.cattle = 0 }
		trace_out_direct = { period_days = 7, success = 0.8, delay_days = 1, exam_multiplier = 2, test = true }
		test = { sensitivity = 0.5, delay_days = 2 }`)
	on := func(day int32) func(*Outbreak) bool {
		return func(o *Outbreak) bool { days := daysOf(o, Detected, 1); return days != nil && days[0] == day }
	}
	trial.expectRate("by the exam", 0.8*0.4, on(2))
	trial.expectRate("by the test", 0.8*0.6*0.5, on(4))
}

func TestZonesForbidContacts(t *testing.T) {
	e := newTrial(t, inRow(0, 1, 4, 12, 100, 101, 104), nil, clinicalAtOnce,
		"zone = [{ name = 'inner', radius_km = 3 }, { name = 'outer', radius_km = 10 }]").epidemic
	e.zones.addFocus(e.record(0), NoCause)
	e.zones.addFocus(e.record(4), NoCause)
	e.zones.redraw()
	const inner, outer, outside, farInner, farOuter = 1, 2, 3, 5, 6
	for pair, want := range map[[2]int32]bool{
		{0, inner}: false, {outer, inner}: false, {outside, outer}: false,
		{inner, outer}: true, {outer, outside}: true, {outside, inner}: true,
		{inner, farInner}: true, {outer, farOuter}: true, {outer, farInner}: true,
	} {
		if got := e.zones.forbids(pair[0], pair[1]); got != want {
			t.Errorf("from farm %d to %d: forbidden is %t", pair[0], pair[1], got)
		}
	}
	if e.model.Rules.ClosedZones = true; !e.zones.forbids(outside, outer) {
		t.Error("a closed zone can be entered")
	}
}

func TestInfectionAndInstantVaccineTossACoin(t *testing.T) {
	trial := indexAndNeighbour(t, indexIsSpotted, `
		stop.max_days = 3
		contact = [{ from = "index", kind = "indirect", rate = 1, fixed = true, distance_km = 10, probability = 1, multiplier = [[0, 0], [1, 1]] }]
		vaccine.immune_days = 9
		ring_vaccination = [{ radius_km = 20 }]`)
	trial.expectRate("infected", 0.5, befalls(Infected, 1))
	trial.expectRate("vaccinated", 1, befalls(Vaccinated, 1))
}

func TestProphylaxisWearsOff(t *testing.T) {
	trial := indexAndNeighbour(t, "stop.max_days = 1\nprophylaxis = { share.cattle = 1, interval_days = 10, immune_days = 4 }")
	trial.expectRate("still immune", 0.4, befalls(became+Kind(vaccineImmune), 1))
}

func TestRegisterPlacesAFarmWithinItsCourse(t *testing.T) {
	pop := inRow(0, 50)
	pop.Initial = []params.InitialState{{Farm: 1, State: subclinical, DaysIn: 3}}
	o := newTrial(t, pop, nil, "disease = { latent_days = 2, subclinical_days = 5, clinical_days = 1 }").outbreak(1)
	expectDays(t, o, became+Kind(subclinical), 1, 1)
	expectDays(t, o, became+Kind(clinical), 1, 3)
}

func TestAnIllnessOfNoDaysMayStillCountOnTheFirstDay(t *testing.T) {
	const noDays = "disease = { latent_days = 0, subclinical_days = 0, clinical_days = 0 }"
	for rule, want := range map[string]int32{"": 1, "rules.infected_on_first_day = true": 2} {
		if got := newTrial(t, inRow(0), nil, noDays, rule).outbreak(1).Totals.DurationDays; got != want {
			t.Errorf("%q: %d days, want %d", rule, got, want)
		}
	}
}
