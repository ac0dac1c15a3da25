package engine

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hato-epi/hato/ingest/params"
)

// limits says what the model has that reproduction numbers leave out or approximate.
func (r *reproducer) limits() (notes []string) {
	m, trade := r.model, r.shipments != nil
	note := func(applies bool, text string) {
		if applies {
			notes = append(notes, text)
		}
	}
	for _, route := range r.routes {
		note(route.reproduce == nil, "Reproduction numbers leave out spread by "+route.section+".")
	}
	note(m.Prophylaxis != nil && m.Prophylaxis.Enabled,
		"Reproduction numbers leave out prophylaxis: they are those of a country where no farm is vaccinated.")
	note(len(r.world.initial) > 0,
		"Reproduction numbers take every farm as susceptible, whatever state the register gives it.")
	note(len(m.Contacts) > 0,
		"Reproduction numbers count direct and indirect contacts as if they seldom went to the same farm twice; "+
			"they are too high where few farms lie at the contacts' distances.")
	note(r.nearbyRoutes() > 1, "Reproduction numbers count a farm once for each route that would infect it.")
	note(trade && (m.StartDay != nil || r.shipments.p.Season != nil),
		"Reproduction numbers by trade use the shipments of the whole recorded period, not those of the season.")
	note(r.averagesLoads(), "Reproduction numbers by trade use mean numbers of infected animals at markets, "+
		"and the mean of a prevalence chart, which makes them a few percent too high.")
	if controls := r.controlsLeftOut(); len(controls) > 0 {
		notes = append(notes, "Reproduction numbers once the outbreak is known (r_alert) have no queue for culling, "+
			"and leave out what is done around other farms: "+strings.Join(controls, ", ")+".")
	}
	note(r.outlastsHorizon(), fmt.Sprintf("Reproduction numbers count only the first %d days of an infection, "+
		"and some farms are still infectious on the last.", horizon(r.epidemic)))
	return notes
}

func (r *reproducer) averagesLoads() bool {
	s := r.shipments
	return s != nil && (len(r.model.Disease.Prevalence) > 0 ||
		slices.ContainsFunc(s.trips, func(t trip) bool { return s.isMarket(t.origin) }))
}

// nearbyRoutes counts the routes that tend to reach the same neighbours. Those of one section count as one.
func (r *reproducer) nearbyRoutes() int {
	sections := map[string]bool{}
	for _, route := range r.routes {
		if route.reproduce != nil && !route.longRange {
			sections[route.section] = true
		}
	}
	return len(sections)
}

func (r *reproducer) controlsLeftOut() (names []string) {
	m := r.model
	timed := func(z *params.TimedZone) bool { return z != nil && z.Enabled }
	traces := func(t *params.Trace) bool { return t != nil && t.Enabled }
	tracings := []*params.Trace{m.TraceOutDirect, m.TraceOutIndirect, m.TraceInDirect, m.TraceInIndirect}
	for _, control := range []struct {
		name string
		used bool
	}{
		{"zones", timed(m.ProtectionZone) || timed(m.SurveillanceZone) || len(r.zones.zones) > 0},
		{"tracing", m.Tracing != nil && m.Tracing.Enabled || slices.ContainsFunc(tracings, traces)},
		{"ring culling", len(m.CullingRings) > 0 && r.culling.p.Enabled},
		{"ring vaccination", len(m.VaccinationRings) > 0 && m.Vaccination != nil && m.Vaccination.Enabled},
		{"preventive testing", m.PreventiveTesting != nil && m.PreventiveTesting.Enabled},
	} {
		if control.used {
			names = append(names, control.name)
		}
	}
	return names
}

func (r *reproducer) outlastsHorizon() bool {
	const fewFarms = 0.01
	return slices.ContainsFunc(r.courses, func(c *[phases]course) bool {
		chance := 0.0
		if c != nil {
			for _, spell := range c[asIndex].spells {
				if spell.lastDay == horizon(r.epidemic) {
					chance += spell.chance
				}
			}
		}
		return chance > fewFarms
	})
}
