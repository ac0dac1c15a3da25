package engine

import (
	"cmp"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/network"
	"github.com/hato-epi/hato/population"
)

const mixedBase = `
	stop.max_days = 40
	disease = { latent_days = "poisson(1)", subclinical_days = "poisson(1)" }
	serology.sensitivity = 0.8
	culling = { probability = 0.8, delay_days = "poisson(1)" }`

const mixedTrace = ` = { period_days = 6, success = 0.7, delay_days = "poisson(2)", quarantine = true, ` +
	`exam_multiplier = 1, test = true, `

// mixedParts are the mechanisms and variants, of which a mix takes any.
var mixedParts = []string{
	`disease = { clinical_days = "poisson(4)", immune_days = 5, mortality = 0.3 }`,
	`disease.within_farm_beta = 1`,
	`disease.latent_days = { cattle = 1, pigs = 0 }`,
	`local_spread = { band_km = [1, 3], probability = [0.2, 0.03] }`,
	`kernel_spread = { form = "power", k0 = 0.02, r0_km = 1.9, alpha = 2.1 }`,
	`shipments = { market_days = 2, market_infections = 1 }`,
	`shipments.mode = "resample"`,
	`animal_vehicles = { probability = 0.3, max_visits = 6, shared_km = 50 }`,
	`product_vehicles = { rate = { default = 0.3, pigs = 0 }, probability = 0.2, max_visits = 4, range_km = 8 }`,
	`people = { rate = 0.3, probability = 0.2, max_visits = 3, range_km = 8 }`,
	`veterinarians = { rate = 0.1, probability = 0.3, max_visits = 3, range_km = 30 }`,
	`contact = [{ kind = "direct", rate = 0.3, distance_km = "uniform(0, 9)", probability = 0.5, delay_days = 1 },
		{ kind = "indirect", rate = 0.3, distance_km = "uniform(0, 9)", probability = 0.3 }]`,
	`local_area = [{ decay = "exponential", probability = 0.05 }]`,
	`airborne = [{ decay = "linear", probability = 0.03, max_km = 5, delay_days = 1 }]`,
	`clinical_detection = { before_first = 0.4, after_first = 0.5 }`,
	`reporting = { signs = 0.5, deaths = 0.5, report = 0.8 }`,
	`on_detection = { quarantine = true }`,
	`protection_zone = { radius_km = 2, days = 6, surveillance = 0.5, restriction.animals = 0.9 }`,
	`surveillance_zone = { radius_km = 5, days = 3, surveillance = 0.2, restriction.people = 0.5 }`,
	`on_detection.zone_focus = true
		zone = [{ name = "in", radius_km = 1, detection = 2 }, { name = "out", radius_km = 3, indirect_multiplier = 0.5 }]`,
	`farm_restriction = { animals = 0.9, vehicles = 0.5 }`,
	`national_restriction = { days = 3, animals = 0.5 }`,
	`tracing = { period_days = 8, capacity = 5, animals = 0.9, animal_vehicles = 0.5, people = 0.5 }`,
	`trace_out_direct` + mixedTrace + `cull_priority = 1 }`,
	`trace_in_direct` + mixedTrace + `zone_focus = true }`,
	`trace_out_indirect` + mixedTrace + `zone_focus = true }`,
	`trace_in_indirect` + mixedTrace + `cull_priority = 2 }`,
	`test = { sensitivity = 0.9, specificity = 0.9, delay_days = "poisson(3)" }`,
	`preventive_testing = { every_days = 5, where = "true" }`,
	`culling.restock_days = "poisson(2)"`,
	`culling = { capacity = 1.5, cleanup_priority = 3 }`,
	`ring_culling = [{ radius_km = 1 }]`,
	`ring_vaccination = [{ radius_km = 4, min_days_between = 3 }]`,
	`vaccine = { delay_days = 1, immune_days = 6 }`,
	`vaccination.capacity_by_day = 4`,
	`prophylaxis = { share = 0.2, interval_days = 10, immune_days = 15 }`,
	`rules = { closed_zones = true, queue_vaccination_twice = true }`,
}

func TestAnyMixOfMechanismsKeepsItsCounts(t *testing.T) {
	pop, stream := villages(60, 1), random.New(3, "mixes")
	pop.Farms[0].Type = 0
	net, places := shipping(pop), len(pop.Farms)+2
	net.Holdings = append(net.Holdings, network.Holding{Role: network.Market}, network.Holding{Role: network.Market})
	for i := range int32(200) {
		net.Shipments = append(net.Shipments, network.Shipment{Day: i / 20, Animals: 5,
			Origin: int32(min(stream.IntN(places+9), places-1)), Destination: int32(min(stream.IntN(places+9), places-1))})
	}
	happened := map[Kind]bool{}
	for range 120 {
		layers := []string{mixedBase}
		for _, part := range mixedParts {
			if stream.Chance(0.5) {
				layers = append(layers, part)
			}
		}
		trial := newTrial(t, pop, net, layers...).testing(0, 1, 2)
		for iteration := range 3 {
			o := trial.outbreak(iteration)
			checkZones(t, o)
			checkTotals(t, o, pop)
			for _, event := range o.Events {
				happened[event.Kind] = true
			}
		}
		if !reflect.DeepEqual(trial.outbreak(7), trial.testing(0, 1, 2).outbreak(7)) {
			t.Error("an iteration depends on those before it")
		}
		if t.Failed() {
			t.Fatalf("in the mix:\n%s", strings.Join(layers, "\n"))
		}
	}
	for kind := range Kind(len(kindNames)) {
		if !happened[kind] && kind != Exposed {
			t.Errorf("no mix had the event %s", kind)
		}
	}
}

// checkZones asks that each farm enters and leaves by turns, and counts the farms in zones day by day.
func checkZones(t *testing.T, o *Outbreak) {
	t.Helper()
	inside, farmDays, last := map[int32]int32{}, int64(0), o.Totals.DurationDays
	events := slices.SortedStableFunc(slices.Values(o.Events), func(a, b Event) int { return cmp.Compare(a.Day, b.Day) })
	for i, event := range events {
		switch since, in := inside[event.Farm]; {
		case event.Kind == EnteredZones && !in:
			inside[event.Farm] = event.Day
		case event.Kind == LeftZones && in:
			farmDays += int64(event.Day - since)
			delete(inside, event.Farm)
		case event.Kind == EnteredZones || event.Kind == LeftZones:
			t.Errorf("out of turn: %+v", event)
		}
		endsDay := i+1 == len(events) || events[i+1].Day > event.Day
		if endsDay && event.Day <= last && int(o.Days[event.Day].InZones) != len(inside) {
			t.Errorf("day %d: %d farms in zones, want %d", event.Day, o.Days[event.Day].InZones, len(inside))
		}
	}
	for _, since := range inside {
		farmDays += int64(last + 1 - since)
	}
	if got := o.Totals.ZoneFarmDays; got != farmDays || got > int64(o.Totals.ZoneFarms)*int64(o.Totals.ZoneDays) {
		t.Errorf("totals %+v, want %d farm-days in zones", o.Totals, farmDays)
	}
}

// checkTotals counts distinct farms and their head from the events, so a total that agrees cannot exceed the country.
func checkTotals(t *testing.T, o *Outbreak, pop *population.Population) {
	t.Helper()
	type count struct{ events, farms, head, headEachTime int64 }
	var of [1 << 8]count
	seen, emptied := map[[2]int32]bool{}, map[int32]bool{}
	for _, event := range o.Events {
		if event.Cause == ByProphylaxis {
			continue
		}
		c, head := &of[event.Kind], int64(pop.Farms[event.Farm].Animals)
		c.events, c.headEachTime = c.events+1, c.headEachTime+head
		if key := [2]int32{int32(event.Kind), event.Farm}; !seen[key] {
			seen[key], c.farms, c.head = true, c.farms+1, c.head+head
		}
		if emptied[event.Farm] && (event.Kind == Culled || event.Kind == Vaccinated) {
			t.Errorf("on an empty farm: %+v", event)
		}
		emptied[event.Farm] = event.Kind == Culled || emptied[event.Farm] && event.Kind != Restocked
	}
	var daily Day
	for _, day := range o.Days {
		daily.NewInfected, daily.NewDetected = daily.NewInfected+day.NewInfected, daily.NewDetected+day.NewDetected
		daily.NewCulled, daily.NewVaccinated = daily.NewCulled+day.NewCulled, daily.NewVaccinated+day.NewVaccinated
		most := max(day.NewInfected, day.NewDetected, day.NewCulled, day.NewVaccinated, day.InZones,
			day.Latent+day.Subclinical+day.Clinical)
		if int(most) > len(pop.Farms) || min(day.Latent, day.Subclinical, day.Clinical, day.InZones) < 0 {
			t.Errorf("impossible day: %+v", day)
		}
	}
	all := &o.Totals
	for name, pair := range map[string][2]int64{
		"infected farms":     {int64(all.InfectedFarms), of[Infected].farms},
		"infections":         {int64(all.Infections), of[Infected].events},
		"infected animals":   {all.InfectedAnimals, of[Infected].head},
		"detected farms":     {int64(all.DetectedFarms), of[Detected].farms},
		"culled farms":       {int64(all.CulledFarms), of[Culled].farms},
		"culled animals":     {all.CulledAnimals, of[Culled].headEachTime},
		"vaccinated farms":   {int64(all.VaccinatedFarms), of[Vaccinated].farms},
		"vaccinated animals": {all.VaccinatedAnimals, of[Vaccinated].head},
		"doses":              {all.VaccineDoses, of[Vaccinated].headEachTime},
		"zone farms":         {int64(all.ZoneFarms), of[EnteredZones].farms},
		"tests":              {int64(all.TracingTests + all.PreventiveTests), of[Sampled].events},
		"daily infections":   {int64(daily.NewInfected), of[Infected].events},
		"daily detections":   {int64(daily.NewDetected), of[Detected].events},
		"daily culls":        {int64(daily.NewCulled), of[Culled].events},
		"daily vaccinations": {int64(daily.NewVaccinated), of[Vaccinated].events},
	} {
		if pair[0] != pair[1] {
			t.Errorf("%s: %d, but the events give %d", name, pair[0], pair[1])
		}
	}
}
