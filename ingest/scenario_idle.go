package ingest

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hato-epi/hato/ingest/params"
)

// idle says why some parameters can have no effect in a model. A key stands for all those under it.
type idle struct {
	keys, reasons []string
}

func (l *idle) when(holds bool, reason string, keys ...string) {
	if holds {
		l.keys, l.reasons = append(l.keys, keys...), append(l.reasons, slices.Repeat([]string{reason}, len(keys))...)
	}
}

func (l *idle) why(key string) string {
	// One rule may be written as a table, with no number.
	section, rest, _ := strings.Cut(key, ".")
	for i, idle := range l.keys {
		if strings.HasPrefix(key+".", idle+".") || !startsWithDigit(rest) && strings.HasPrefix(section+".1."+rest+".", idle+".") {
			return l.reasons[i]
		}
	}
	return ""
}

func startsWithDigit(text string) bool { return text != "" && text[0] >= '0' && text[0] <= '9' }

// inUse says which mechanisms a model has.
type inUse struct {
	shipments, vehicles, people, direct, indirect bool
	reporting, detection, tracing                 bool
	traces                                        map[string]*params.Trace // by key
}

func mechanismsOf(m *params.Model, hasMovements bool) inUse {
	u := inUse{
		shipments: m.Shipments != nil && m.Shipments.Enabled && hasMovements,
		direct:    slices.ContainsFunc(m.Contacts, func(c params.Contact) bool { return c.Kind == params.Direct }),
		indirect:  slices.ContainsFunc(m.Contacts, func(c params.Contact) bool { return c.Kind == params.Indirect }),
		reporting: m.Reporting != nil && m.Reporting.Enabled,
		tracing:   m.Tracing != nil && m.Tracing.Enabled,
		traces: map[string]*params.Trace{
			"trace_out_direct": m.TraceOutDirect, "trace_out_indirect": m.TraceOutIndirect,
			"trace_in_direct": m.TraceInDirect, "trace_in_indirect": m.TraceInIndirect,
		},
	}
	maps.DeleteFunc(u.traces, func(_ string, t *params.Trace) bool { return t == nil || !t.Enabled })
	u.vehicles = visits(m.ProductVehicles) || u.shipments && m.AnimalVehicles != nil && m.AnimalVehicles.Enabled
	u.people = visits(m.People) || visits(m.Veterinarians) || u.indirect
	u.detection = u.reporting || m.ClinicalDetection != nil && m.ClinicalDetection.Enabled ||
		m.PreventiveTesting != nil && m.PreventiveTesting.Enabled
	return u
}

func visits(v *params.Visitors) bool { return v != nil && v.Enabled }

func (u inUse) anyTrace(has func(*params.Trace) bool) bool {
	return slices.ContainsFunc(slices.Collect(maps.Values(u.traces)), has)
}

// idleParameters looks at a model as a whole: each section has been checked alone.
func idleParameters(m *params.Model, hasMovements bool) *idle {
	l, u := new(idle), mechanismsOf(m, hasMovements)
	l.when(!hasMovements, "the project has no [[movements]] or [gravity]", "shipments", "animal_vehicles")
	l.when(!u.shipments, "the scenario has no shipments", "animal_vehicles")
	l.when(!u.detection, "nothing detects the disease; add clinical_detection or reporting",
		"protection_zone", "surveillance_zone", "farm_restriction", "national_restriction", "tracing", "on_detection", "zone", "test",
		"trace_out_direct", "trace_out_indirect", "trace_in_direct", "trace_in_indirect", "culling", "ring_culling", "vaccination", "ring_vaccination")
	l.disease(m, u)
	l.spread(m)
	l.restrictions(m, u)
	l.tracing(m, u)
	l.control(m, u)
	return l
}

func (l *idle) disease(m *params.Model, u inUse) {
	d := &m.Disease
	l.when(len(d.ClinicalDays) == 0, "without disease.clinical_days a farm stays clinical until it is culled", "disease.mortality")
	l.when(d.Prevalence[params.AnyType] != nil, "disease.prevalence replaces it", "disease.within_farm_beta")
	for _, name := range slices.Sorted(maps.Keys(d.Prevalence)) {
		l.when(true, "disease.prevalence replaces it", "disease.within_farm_beta."+name)
	}
	watches := func(z *params.TimedZone) bool { return z != nil && z.Enabled && len(z.Surveillance) > 0 }
	sheds := m.LocalSpread != nil && m.LocalSpread.Enabled || len(m.LocalArea)+len(m.Airborne) > 0
	l.when(!sheds, "only local_spread, local_area and airborne go by it", "disease.shedding")
	l.when(!sheds && !u.shipments && !u.direct && !watches(m.ProtectionZone) && !watches(m.SurveillanceZone) &&
		(m.Serology == nil || !m.Serology.NeedsInfectedSample),
		"no route or test of this scenario goes by the share of infected animals", "disease.within_farm_beta", "disease.prevalence")
	if u.reporting {
		l.when(len(m.Reporting.Report)+len(m.Reporting.ReportDeaths)+len(m.Zones)+len(u.traces) == 0,
			"without reporting.report nothing that is noticed is reported", "reporting")
		l.when(len(m.Reporting.Signs)+len(m.Reporting.Deaths) == 0, "without reporting.signs or reporting.deaths nothing is noticed", "reporting")
	}
}

func (l *idle) spread(m *params.Model) {
	overruled := func(key string, pairs []params.Pair, sameKind func(i, j int) bool) {
		covers := func(later, earlier []string) bool {
			return len(later) == 0 || len(earlier) > 0 && !slices.ContainsFunc(earlier, func(name string) bool { return !slices.Contains(later, name) })
		}
		for i, pair := range pairs {
			for j := i + 1; j < len(pairs); j++ {
				l.when(sameKind(i, j) && covers(pairs[j].From, pair.From) && covers(pairs[j].To, pair.To),
					fmt.Sprintf("%s.%d holds for the same types, and only the last such rule counts", key, j+1), fmt.Sprint(key, ".", i+1))
			}
		}
	}
	always := func(_, _ int) bool { return true }
	overruled("contact", pairsOf(m.Contacts, func(c params.Contact) params.Pair { return c.Pair }),
		func(i, j int) bool { return m.Contacts[i].Kind == m.Contacts[j].Kind })
	overruled("ring_culling", pairsOf(m.CullingRings, func(r params.Ring) params.Pair { return r.Pair }), always)
	overruled("ring_vaccination", pairsOf(m.VaccinationRings, func(r params.VaccinationRing) params.Pair { return r.Pair }), always)
	for i, c := range m.Contacts {
		key, charted := fmt.Sprint("contact.", i+1), len(m.Disease.Prevalence) > 0
		l.when(c.Kind == params.Indirect, "it is for direct contacts", key+".shipped_share", key+".latent_infects")
		l.when(!charted && len(m.Disease.WithinFarmBeta) == 0, "it needs disease.prevalence or disease.within_farm_beta", key+".shipped_share")
		l.when(c.Kind == params.Direct && m.Disease.Prevalence[params.AnyType] != nil, "a direct contact goes by disease.prevalence", key+".probability")
		l.when(c.Probability == 0 && (c.Kind == params.Indirect || !charted && c.ShippedShare == nil) && m.Tracing == nil &&
			m.TraceOutDirect == nil && m.TraceOutIndirect == nil && m.TraceInDirect == nil && m.TraceInIndirect == nil,
			"without "+key+".probability these contacts never infect", key+".rate")
	}
	for _, section := range []struct {
		name  string
		rules []params.AreaSpread
	}{{"local_area", m.LocalArea}, {"airborne", m.Airborne}} {
		overruled(section.name, pairsOf(section.rules, func(a params.AreaSpread) params.Pair { return a.Pair }), always)
		for i, a := range section.rules {
			key := fmt.Sprint(section.name, ".", i+1)
			l.when(a.BearingStart == a.BearingEnd, "its two bearings are equal, so it reaches no farm", key+".probability")
			l.when(a.Decay != params.LinearDecay, `it goes with decay = "linear"`, key+".max_km")
			l.when(a.Decay != params.InverseDecay, `it goes with decay = "inverse"`, key+".source_animals", key+".target_animals", key+".distance_km")
		}
	}
}

func pairsOf[R any](rules []R, pair func(R) params.Pair) (pairs []params.Pair) {
	for _, rule := range rules {
		pairs = append(pairs, pair(rule))
	}
	return pairs
}

func (l *idle) restrictions(m *params.Model, u inUse) {
	for _, key := range []string{"farm_restriction", "national_restriction", "protection_zone.restriction", "surveillance_zone.restriction"} {
		const unstopped = "; no restriction stops spread by distance"
		l.when(!u.shipments && !u.direct, "no animals move in this scenario"+unstopped, key+".animals")
		l.when(!u.vehicles, "this scenario has no route by vehicles"+unstopped, key+".vehicles")
		l.when(!u.people, "this scenario has no route by people"+unstopped, key+".people")
	}
	hasFocus := len(m.OnDetection.ZoneFocus) > 0 || u.anyTrace(func(t *params.Trace) bool { return len(t.ZoneFocus) > 0 })
	l.when(!hasFocus, "no farm becomes the focus of a zone; add on_detection.zone_focus", "zone")
	l.when(len(m.Zones) == 0, "the scenario has no [[zone]]", "on_detection.zone_focus")
	for i := range m.Zones {
		key := fmt.Sprint("zone.", i+1)
		l.when(!u.direct, "it scales direct [[contact]] rules, and there are none", key+".direct_multiplier")
		l.when(!u.indirect, "it scales indirect [[contact]] rules, and there are none", key+".indirect_multiplier")
		l.when(!u.reporting, "it scales reporting, which the scenario lacks", key+".detection")
	}
}

func (l *idle) tracing(m *params.Model, u inUse) {
	const untraceable = "the scenario has no such route; spread by distance cannot be traced"
	l.when(!u.shipments && !u.direct && !u.vehicles && !u.people, untraceable, "tracing")
	l.when(!u.shipments && !u.direct, untraceable, "tracing.animals", "trace_out_direct", "trace_in_direct")
	l.when(!u.vehicles && !u.people, untraceable, "trace_out_indirect", "trace_in_indirect")
	l.when(!u.shipments || m.AnimalVehicles == nil, untraceable, "tracing.animal_vehicles")
	l.when(!visits(m.ProductVehicles), untraceable, "tracing.product_vehicles")
	l.when(!visits(m.People) && !u.indirect, untraceable, "tracing.people")
	l.when(!visits(m.Veterinarians), untraceable, "tracing.veterinarians")
	l.when(!u.tracing && (m.PreventiveTesting == nil || !m.PreventiveTesting.Enabled), "only tracing and preventive_testing use it", "serology")
	l.when(!u.anyTrace(func(t *params.Trace) bool { return len(t.Test) > 0 }), "no trace asks for a test", "test")
	for _, key := range slices.Sorted(maps.Keys(u.traces)) {
		t := u.traces[key]
		l.when(len(t.PeriodDays) == 0 || len(t.Success) == 0, "it needs both period_days and success", key)
		l.when(len(t.ExamMultiplier) == 0 || m.Test == nil, "a test needs "+key+".exam_multiplier and the section test", key+".test")
		l.when(len(m.Zones) == 0, "the scenario has no [[zone]]", key+".zone_focus")
		l.when(m.Culling == nil || !m.Culling.Enabled, "the scenario has no culling", key+".cull_priority")
	}
}

func (l *idle) control(m *params.Model, u inUse) {
	if c := m.Culling; c != nil {
		l.when(!c.Enabled, "culling.enabled is false", "ring_culling")
		l.when(len(c.Probability)+len(c.CleanupPriority)+len(m.CullingRings) == 0 &&
			!u.anyTrace(func(t *params.Trace) bool { return len(t.CullPriority) > 0 }), "no farm is culled without culling.probability", "culling")
		l.when(c.CapacityByDay != nil, "culling.capacity_by_day replaces it", "culling.capacity")
		l.when(c.StayEmpty, "culling.stay_empty is true", "culling.restock_days")
	}
	l.when(m.Vaccination != nil && !m.Vaccination.Enabled, "vaccination.enabled is false", "ring_vaccination")
	l.when(len(m.VaccinationRings) == 0, "no farm is vaccinated without a [[ring_vaccination]]", "vaccination")
	l.when(len(m.VaccinationRings) == 0 && m.Prophylaxis == nil, "no farm is vaccinated without a [[ring_vaccination]] or prophylaxis", "vaccine.delay_days")
}
