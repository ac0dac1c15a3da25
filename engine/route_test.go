package engine

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/network"
)

func TestCausesKeepTheirNumbers(t *testing.T) {
	want := append([]string{""}, strings.Fields(`index local_spread shipment direct_contact indirect_contact local_area
		airborne animal_vehicle product_vehicle person veterinarian clinical_signs deaths test culling_team
		vaccination_team protection_zone surveillance_zone tracing preventive_testing detection cleanup ring prophylaxis
		trace_out_direct trace_out_indirect trace_in_direct trace_in_indirect kernel_spread`)...)
	got := CauseNames()
	if !slices.Equal(got[:len(want)], want) {
		t.Errorf("got %q, want %q first", got, want)
	}
	if len(slices.Compact(slices.Sorted(slices.Values(got)))) != len(got) {
		t.Errorf("a name is repeated, or a number skipped: %q", got)
	}
}

func TestEveryRouteIsComplete(t *testing.T) {
	sections := map[string]bool{}
	for field := range reflect.TypeFor[params.Model]().Fields() {
		sections[field.Tag.Get("toml")] = true
	}
	// What a seed means rests on these numbers.
	streams := map[Cause]purpose{
		ByLocalSpread: 3, ByShipment: 5, ByAnimalVehicle: 5, ByDirectContact: 13, ByIndirectContact: 13, ByLocalArea: 14,
		ByAirborne: 14, ByProductVehicle: 20, ByPerson: 21, ByVeterinarian: 22, ByKernelSpread: 27,
	}
	if forSeason != 28 {
		t.Errorf("the purposes have moved: forSeason is %d", forSeason)
	}
	taken := map[purpose]bool{}
	for _, r := range routes {
		if !sections[r.section] {
			t.Errorf("%s: the model has no section %q", r.name, r.section)
		}
		if want, fixed := streams[r.cause]; fixed && r.stream != want ||
			!fixed && (r.stream < firstRouteStream || taken[r.stream]) {
			t.Errorf("%s may not have stream %d", r.name, r.stream)
		}
		taken[r.stream] = true
		if english, spanish, _ := RouteLabels(r.cause.String()); english != r.english || spanish != r.spanish {
			t.Errorf("%s is labelled %q and %q", r.name, english, spanish)
		}
	}
	if _, _, isRoute := RouteLabels(ByRing.String()); isRoute {
		t.Error("a ring is no route")
	}
}

func TestIncompleteRoutesAreRefused(t *testing.T) {
	complete := localRoute
	complete.cause = Cause(len(causeNames))
	if err := complete.check(); err != nil {
		t.Fatal(err)
	}
	for fault, spoil := range map[string]func(*route){
		"no cause":      func(r *route) { r.cause = NoCause },
		"a taken cause": func(r *route) { r.cause = ByAirborne },
		"no name":       func(r *route) { r.name = "" },
		"no section":    func(r *route) { r.section = "" },
		"no English":    func(r *route) { r.english = "" },
		"no Spanish":    func(r *route) { r.spanish = "" },
		"no stream":     func(r *route) { r.stream = 0 },
		"no contact":    func(r *route) { r.contact = 0 },
		"no tracing":    func(r *route) { r.tracing = 0 },
		"no install":    func(r *route) { r.install = nil },
	} {
		r := complete
		if spoil(&r); r.check() == nil {
			t.Errorf("a route with %s is accepted", fault)
		}
	}
}

// Farm 0 exposes farm 1 by one route, and is detected. Both kinds of tracing then find all that can be found.
func TestOnlyTraceableRoutesAreTraced(t *testing.T) {
	for _, cause := range []Cause{ByKernelSpread, ByLocalSpread, ByLocalArea, ByAirborne} {
		if routeOf[cause].traceable() {
			t.Errorf("%s can be traced", cause)
		}
	}
	for _, r := range routes {
		trial := newTrial(t, inRow(0, 50), nil, clinicalAtOnce, detectedAtOnce, `
			stop.max_days = 3
			serology.sensitivity = 1
			trace_out_direct = { period_days = 7, success = 1 }
			trace_out_indirect = { period_days = 7, success = 1 }
			[tracing]
			period_days = 7
			animals = 1
			animal_vehicles = 1
			product_vehicles = 1
			people = 1
			veterinarians = 1`)
		trial.on.spread = append(trial.on.spread, func() { trial.exposures.add(1, exposure{source: 0, cause: r.cause}) })
		o, want := trial.outbreak(1), r.tracing != untraceable
		if traced, sampled := befalls(Traced, 1)(o), befalls(Sampled, 1)(o); traced != want || sampled != want {
			t.Errorf("%s: traced %t and sampled %t, want %t", r.name, traced, sampled, want)
		}
	}
}

// Tracing draws the harmless contacts by itself, without the log.
func TestUntraceableRoutesGiveNoHarmlessContacts(t *testing.T) {
	for r, section := range map[*route]string{
		&shipmentRoute: "[shipments]",
		&personRoute:   "people = { rate = 20, probability = 0, max_visits = 4, range_km = 5 }",
	} {
		sampled := func() bool {
			pop := inRow(0, 1)
			net := shipping(pop, network.Shipment{Origin: 1, Destination: 0})
			return befalls(Sampled, 1)(newTrial(t, pop, net, clinicalAtOnce, detectedAtOnce, section, `
				stop.max_days = 3
				serology.sensitivity = 1
				tracing = { period_days = 7, animals = 1, people = 1 }`).outbreak(1))
		}
		declared, before := r.tracing, sampled()
		r.tracing = untraceable
		after := sampled()
		if r.tracing = declared; !before || after {
			t.Errorf("%s: sampled %t as declared, and %t if untraceable", r.name, before, after)
		}
	}
}

func TestANewRouteHasItsOwnStreamAndIsNamedAsLeftOut(t *testing.T) {
	declared := routes
	defer func() { routes = declared }()
	var draws []float64
	routes = append(slices.Clone(routes), &route{
		section: "wildlife", stream: firstRouteStream, contact: noContact,
		install: func(e *epidemic, r *route) bool {
			e.on.spread = append(e.on.spread, func() {
				stream := e.stream(r.stream, 0)
				draws = append(draws, stream.Float64())
			})
			return true
		},
	})
	trial := newTrial(t, inRow(0, 1), nil, clinicalAtOnce, "stop.max_days = 1")
	trial.outbreak(1)
	trial.outbreak(2)
	trial.outbreak(1)
	if len(draws) != 3 || draws[0] == draws[1] || draws[0] != draws[2] {
		t.Errorf("draws of iterations 1, 2 and 1: %v", draws)
	}
	result, err := newReproducer(trial.epidemic, 1).compute(t.Context())
	if err != nil || !slices.Contains(result.Notes, "Reproduction numbers leave out spread by wildlife.") {
		t.Errorf("got %+v, %v", result, err)
	}
}
