package naadsm

import (
	"maps"
	"slices"
	"strings"

	"github.com/hato-epi/hato/ingest/params"
)

const (
	outward = "out"
	inward  = "in"
)

type traceKey struct{ direction, kind string }

// traceParts gathers one of the four traces from the several models that make it up.
type traceParts struct {
	params.Trace
	// request is the <trace-model> that asks for it, and requestDays that model's period.
	request     *element
	requestDays params.PerType[int]
}

// A recorder keeps one kind of contact for tracing.
type recorder struct {
	periodDays params.PerType[int]
	success    params.PerType[float64]
	delayDays  params.PerType[params.Distribution]
}

func (r *reader) traceFor(key traceKey) *traceParts {
	if r.traces[key] == nil {
		r.traces[key] = new(traceParts)
	}
	return r.traces[key]
}

// tracesOf returns the traces that an element is about: those of both directions, if it names none.
func (r *reader) tracesOf(e *element) []*traceParts {
	kind, direction := r.contactKind(e), strings.ToLower(e.attr("direction"))
	if direction == "" {
		return []*traceParts{r.traceFor(traceKey{outward, kind}), r.traceFor(traceKey{inward, kind})}
	}
	if direction != outward && direction != inward {
		r.refuse(e, `has direction=%q; write "out" or "in"`, direction)
	}
	return []*traceParts{r.traceFor(traceKey{direction, kind})}
}

func (r *reader) contactRecorder(e *element) {
	kind, types := r.contactKind(e), r.types(e)
	if r.recorders[kind] == nil {
		r.recorders[kind] = new(recorder)
	}
	records := r.recorders[kind]
	set(&records.periodDays, types, r.days(r.need(e, "trace-period")))
	set(&records.success, types, r.probability(r.need(e, "trace-success")))
	set(&records.delayDays, types, r.distribution(e.child("trace-delay"), duration))
}

func (r *reader) trace(e *element) {
	types, days := r.types(e), r.days(r.need(e, "trace-period"))
	for _, t := range r.tracesOf(e) {
		t.request = e
		set(&t.requestDays, types, days)
	}
}

func (r *reader) traceQuarantine(e *element) {
	types := r.types(e)
	for _, t := range r.tracesOf(e) {
		set(&t.Quarantine, types, true)
	}
}

func (r *reader) traceExam(e *element) {
	types, multiplier, tests := r.types(e), r.amount(r.need(e, "detection-multiplier")), r.flag(e.child("test-if-no-signs"), false)
	for _, t := range r.tracesOf(e) {
		set(&t.ExamMultiplier, types, multiplier)
		set(&t.Test, types, tests)
	}
}

func (r *reader) traceDestruction(e *element) {
	types, priority := r.types(e), r.priority(e)
	for _, t := range r.tracesOf(e) {
		set(&t.CullPriority, types, priority)
	}
}

func (r *reader) traceZoneFocus(e *element) {
	types := r.types(e)
	for _, t := range r.tracesOf(e) {
		set(&t.ZoneFocus, types, true)
	}
}

// traceBackDestruction reads NAADSM 3.1's tracing, which despite its name follows contacts outwards.
func (r *reader) traceBackDestruction(e *element) {
	t, types := r.traceFor(traceKey{outward, r.contactKind(e)}), r.types(e)
	t.ByFoundFarm = true
	set(&t.PeriodDays, types, r.days(r.need(e, "trace-period")))
	set(&t.Success, types, r.probability(r.need(e, "trace-success")))
	culls, priority := !r.flag(e.child("quarantine-only"), false), 0
	set(&t.Quarantine, types, !culls)
	if culls {
		priority = r.priority(e)
	} else {
		e.ignore("priority")
	}
	setOptional(r, e, "destruction", &t.CullPriority, types, priority, culls)
}

func (r *reader) traceBackZoneFocus(e *element) {
	set(&r.traceFor(traceKey{outward, r.contactKind(e)}).ZoneFocus, r.types(e), true)
}

func (r *reader) finishTraces() {
	m := r.Model
	m.TraceOutDirect = r.finishTrace(traceKey{outward, params.Direct})
	m.TraceOutIndirect = r.finishTrace(traceKey{outward, params.Indirect})
	m.TraceInDirect = r.finishTrace(traceKey{inward, params.Direct})
	m.TraceInIndirect = r.finishTrace(traceKey{inward, params.Indirect})
}

func (r *reader) finishTrace(key traceKey) *params.Trace {
	t, records := r.traceFor(key), r.recorders[key.kind]
	switch {
	case t.request == nil:
	case t.ByFoundFarm:
		r.refuse(t.request, "traces the same contacts as a <trace-back-destruction-model>; keep one of the two")
	case records == nil:
		r.warn(t.request, "nothing is traced, as no <contact-recorder-model> records %s contacts", key.kind)
	default:
		t.PeriodDays = shorter(t.requestDays, records.periodDays)
		t.Success, t.DelayDays = maps.Clone(records.success), maps.Clone(records.delayDays)
	}
	if len(t.PeriodDays) == 0 {
		return nil
	}
	t.Enabled = true
	otherwise(t.Success, 0)
	otherwise(t.DelayDays, point(0))
	return &t.Trace
}

// shorter cuts the periods of a to those of b. A type without a recorder is still searched, with no success.
func shorter(a, b params.PerType[int]) params.PerType[int] {
	periods := params.PerType[int]{}
	for _, name := range slices.AppendSeq(slices.Collect(maps.Keys(a)), maps.Keys(b)) {
		first, inA := valueFor(a, name)
		second, inB := valueFor(b, name)
		if inA && inB {
			periods[name] = min(first, second)
		} else if inA {
			periods[name] = first
		}
	}
	return periods
}
