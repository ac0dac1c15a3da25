package naadsm

import (
	"slices"
	"strings"

	"github.com/hato-epi/hato/ingest/params"
)

func (r *reader) resources(e *element) {
	// The delay counts whole days between the first detection and the first cull.
	r.culling.StartDays = min(r.days(r.need(e, "destruction-program-delay"))+1, mostDays)
	r.culling.CapacityByDay = r.chart(r.need(e, "destruction-capacity"), perDay, unbounded)
	r.vaccines.CapacityByDay = r.chart(r.need(e, "vaccination-capacity"), perDay, unbounded)
	r.order(e.child("destruction-priority-order"), &r.culling.Order)
	r.order(e.child("vaccination-priority-order"), &r.vaccines.Order)
	if delay := e.child("vaccination-program-delay"); delay != nil {
		r.vaccines.StartDetections = r.whole(delay, 0, 1e9)
	}
}

var criteria = map[string]string{"reason": params.ByReason, "production type": params.ByType, "time waiting": params.ByWait}

func (r *reader) order(e *element, order *params.Order) {
	if e == nil {
		return
	}
	*order = nil
	for words := range strings.SplitSeq(strings.ToLower(r.text(e)), ",") {
		*order = append(*order, criteria[strings.Join(strings.Fields(words), " ")])
	}
	if order.Check() != nil {
		r.refuse(e, `is %q; list "reason", "production type" and "time waiting" once each, with commas between`, e.text)
	}
}

func (r *reader) basicDestruction(e *element) {
	types := r.types(e)
	set(&r.culling.Probability, types, 1)
	set(&r.culling.Priority, types, r.priority(e))
}

func (r *reader) cleanup(e *element) { set(&r.culling.CleanupPriority, r.types(e), r.priority(e)) }

func (r *reader) ring(e *element) params.Ring {
	ring := params.Ring{Pair: r.pair(e), RadiusKm: r.km(r.need(e, "radius")), Priority: r.priority(e)}
	if ring.To == nil {
		ring.To = r.types(e)
	}
	return ring
}

func (r *reader) ringDestruction(e *element) {
	r.Model.CullingRings = append(r.Model.CullingRings, r.ring(e))
}

func (r *reader) ringVaccination(e *element) {
	ring := params.VaccinationRing{
		Ring: r.ring(e), MinDaysBetween: r.days(e.child("min-time-between-vaccinations")), Detected: params.OtherDetected,
	}
	if given := e.child("vaccinate-detected-units"); given != nil {
		if ring.Detected = params.NoDetected; r.flag(given, false) {
			ring.Detected = params.AllDetected
		}
	}
	r.Model.VaccinationRings = append(r.Model.VaccinationRings, ring)
}

func (r *reader) vaccine(e *element) {
	if r.Model.Vaccine == nil {
		r.Model.Vaccine = new(params.Vaccine)
	}
	vaccine, types := r.Model.Vaccine, r.types(e)
	set(&vaccine.DelayDays, types, r.distribution(r.need(e, "delay"), duration))
	set(&vaccine.ImmuneDays, types, r.distribution(r.need(e, "immunity-period"), duration))
	otherwise(vaccine.DelayDays, point(0))
}

func (r *reader) prophylaxis(e *element) {
	if r.Model.Prophylaxis == nil {
		r.Model.Prophylaxis = &params.Prophylaxis{Switch: params.Switch{Enabled: true}}
	}
	p, types := r.Model.Prophylaxis, r.types(e)
	set(&p.Share, types, r.distribution(r.need(e, "proportion-of-units-vaccinated"), unitless))
	set(&p.IntervalDays, types, r.distribution(r.need(e, "time-between-vaccinations"), duration))
	delay, immunity := e.child("delay-to-onset-of-immunity"), e.child("duration-of-immunity")
	setOptional(r, e, "<delay-to-onset-of-immunity>", &p.DelayDays, types, r.distribution(delay, duration), delay != nil)
	setOptional(r, e, "<duration-of-immunity>", &p.ImmuneDays, types, r.distribution(immunity, duration), immunity != nil)
	if animals := e.child("proportion-of-animals-vaccinated"); animals != nil {
		share := r.distribution(animals, unitless)
		if low, high := share.Bounds(); low != 1 || high != 1 {
			r.refuse(animals, "is %s, but a farm is vaccinated whole or not at all; make it 1", share)
		}
	}
}

// finishControl keeps the programmes that some policy calls on.
func (r *reader) finishControl() {
	m := r.Model
	traces := []*params.Trace{m.TraceOutDirect, m.TraceOutIndirect, m.TraceInDirect, m.TraceInIndirect}
	if len(r.culling.Priority)+len(r.culling.CleanupPriority)+len(m.CullingRings) > 0 ||
		slices.ContainsFunc(traces, func(t *params.Trace) bool { return t != nil && len(t.CullPriority) > 0 }) {
		m.Culling = &r.culling
	}
	if len(m.VaccinationRings) > 0 {
		m.Vaccination = &r.vaccines
	}
}
