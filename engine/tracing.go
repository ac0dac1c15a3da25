package engine

import (
	"slices"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/prodtype"
	"github.com/hato-epi/hato/internal/random"
)

// tracing is NAADSM's. A detection sets off a search for the farm's recent contacts, today's included, each found
// with some probability and after a delay. A contact is found once only. The farm at its far end may be quarantined,
// examined, tested, culled or made a zone focus; a detection there sets off a further search.
type tracing struct {
	*epidemic
	traces   []*trace
	requests []traceRequest
	results  *agenda[traceResult]
	exams    *exams
	draws    random.Stream
}

type trace struct {
	cause           Cause
	direct, outward bool
	byFoundFarm     bool

	periodDays              []*int
	success                 []float64
	delayDays               []params.Distribution
	quarantine, test, focus []bool
	examMultiplier          []*float64
	cullPriority            []*int
}

type traceRequest struct {
	origin *record
	trace  *trace
}

type traceResult struct {
	trace        *trace
	origin, farm int32
	contactDay   int32
	success      bool
}

func installTracing(e *epidemic) {
	t := &tracing{epidemic: e}
	t.add("trace_out_direct", e.model.TraceOutDirect, trace{cause: ByTraceOutDirect, direct: true, outward: true})
	t.add("trace_out_indirect", e.model.TraceOutIndirect, trace{cause: ByTraceOutIndirect, outward: true})
	t.add("trace_in_direct", e.model.TraceInDirect, trace{cause: ByTraceInDirect, direct: true})
	t.add("trace_in_indirect", e.model.TraceInIndirect, trace{cause: ByTraceInIndirect})
	if len(t.traces) == 0 {
		return
	}
	t.results, t.exams = newAgenda[traceResult](e), newExams(e)
	log := e.loggedContacts()
	log.keepsHealthy = e.shipments != nil || len(e.visitors) > 0
	for _, trace := range t.traces {
		log.lookBackDays = max(log.lookBackDays, int32(slices.Max(orZero(trace.periodDays))))
	}
	e.on.reset = append(e.on.reset, func() { t.draws = e.stream(forTracing, NoFarm) })
	e.on.detected = append(e.on.detected, func(r *record) {
		for _, trace := range t.traces {
			t.requests = append(t.requests, traceRequest{r, trace})
		}
	})
	// Teams can detect farms too, after the day's other detections.
	e.on.detect, e.on.respond = append(e.on.detect, t.work), append(e.on.respond, t.work)
	e.on.busy = append(e.on.busy, func() bool { return t.results.busy(e.day) })
}

func (t *tracing) add(key string, p *params.Trace, trace trace) {
	if p == nil || !p.Enabled {
		return
	}
	trace.byFoundFarm = p.ByFoundFarm
	trace.periodDays = prodtype.Optional(t.types, key+".period_days", p.PeriodDays)
	trace.success = orZero(prodtype.Optional(t.types, key+".success", p.Success))
	trace.delayDays = orZero(prodtype.Optional(t.types, key+".delay_days", p.DelayDays))
	trace.quarantine = orZero(prodtype.Optional(t.types, key+".quarantine", p.Quarantine))
	trace.test = orZero(prodtype.Optional(t.types, key+".test", p.Test))
	trace.focus = orZero(prodtype.Optional(t.types, key+".zone_focus", p.ZoneFocus))
	trace.examMultiplier = prodtype.Optional(t.types, key+".exam_multiplier", p.ExamMultiplier)
	trace.cullPriority = prodtype.Optional(t.types, key+".cull_priority", p.CullPriority)
	t.culling.rank(trace.cause, trace.cullPriority)
	t.traces = append(t.traces, &trace)
}

func (t *tracing) work() {
	t.exams.deliverResults()
	t.results.take(t.day, t.act)
	// In random order, since a contact between two detected farms goes to the search that comes first.
	for len(t.requests) > 0 {
		i, last := t.draws.IntN(len(t.requests)), len(t.requests)-1
		request := t.requests[i]
		t.requests[i], t.requests = t.requests[last], t.requests[:last]
		if !t.cancelled() {
			t.search(request.origin, request.trace)
		}
	}
}

func (t *tracing) search(origin *record, trace *trace) {
	t.log.complete(origin, trace.outward, t.day)
	for link := origin.newestContact(trace.outward); link > 0; {
		contact := &t.log.contacts[link-1]
		var farm int32
		farm, link = contact.follow(trace.outward)
		kind := t.farms[origin.farm].Type
		if trace.byFoundFarm {
			kind = t.farms[farm].Type
		}
		if period := trace.periodDays[kind]; contact.direct() != trace.direct || contact.found ||
			period == nil || int(t.day-contact.day) > *period || origin.restockedAfter(contact.day) {
			continue
		}
		contact.found = t.draws.Chance(trace.success[kind])
		result := traceResult{trace, origin.farm, farm, contact.day, contact.found}
		if delay := trace.delayDays[kind].Whole(&t.draws); delay > 0 {
			t.results.add(t.day+delay, result)
		} else {
			t.act(result)
		}
	}
}

func (t *tracing) act(result traceResult) {
	trace := result.trace
	if !result.success {
		t.emit(TraceMissed, result.farm, trace.cause, result.origin)
		return
	}
	t.emit(Traced, result.farm, trace.cause, result.origin)
	r, kind := t.record(result.farm), t.farms[result.farm].Type
	if r.restockedAfter(result.contactDay) {
		return
	}
	if trace.quarantine[kind] {
		t.quarantine(r, trace.cause)
	}
	if trace.focus[kind] {
		t.zones.addFocus(r, trace.cause)
	}
	if priority := trace.cullPriority[kind]; priority != nil {
		t.culling.request(r, trace.cause, *priority)
	}
	if multiplier := trace.examMultiplier[kind]; multiplier != nil {
		t.exams.examine(r, trace.cause, *multiplier, trace.test[kind])
	}
}
