package engine

import (
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/prodtype"
)

// exams look at traced farms that are neither destroyed nor already known. If no signs are seen, a test may follow:
// its result depends on the farm's state today, and arrives after a delay.
type exams struct {
	*epidemic
	sensitivity []*float64
	specificity []float64
	delayDays   []params.Distribution
	results     *agenda[testResult]
}

type testResult struct {
	record     *record
	cause      Cause
	result     uint16
	sampledDay int32
}

func newExams(e *epidemic) *exams {
	p := e.model.Test
	if p == nil {
		p = new(params.Test)
	}
	x := &exams{
		epidemic: e, results: newAgenda[testResult](e),
		sensitivity: prodtype.Optional(e.types, "test.sensitivity", p.Sensitivity),
		delayDays:   orZero(prodtype.Optional(e.types, "test.delay_days", p.DelayDays)),
	}
	for _, specificity := range prodtype.Optional(e.types, "test.specificity", p.Specificity) {
		if specificity == nil {
			specificity = new(1.0)
		}
		x.specificity = append(x.specificity, *specificity)
	}
	e.on.busy = append(e.on.busy, func() bool { return x.results.busy(e.day) })
	return x
}

func (x *exams) examine(r *record, cause Cause, multiplier float64, testIfNoSigns bool) {
	if x.states[r.farm] == destroyed || x.known(r) || r.examinedDay == x.day {
		return
	}
	r.examinedDay = x.day
	exam := x.emit(Examined, r.farm, cause, NoFarm)
	stream, kind := x.stream(forExams, r.farm), x.farms[r.farm].Type
	noticed, by := x.reporting.noticing(r)
	if x.clinicalDetection != nil && by == ByClinicalSigns {
		noticed = max(noticed, x.clinicalDetection.probability(r))
	}
	if stream.Chance(noticed * multiplier) {
		x.detect(r, by)
		return
	}
	if !testIfNoSigns || x.sensitivity[kind] == nil {
		return
	}
	exam.Detail = 1
	test := testResult{record: r, cause: cause, sampledDay: x.day}
	switch healthy := x.states[r.farm] == susceptible || x.states[r.farm] == vaccineImmune; {
	case healthy && stream.Chance(x.specificity[kind]):
		test.result = TrueNegative
	case healthy:
		test.result = FalsePositive
	case stream.Chance(*x.sensitivity[kind]):
		test.result = TruePositive
	default:
		test.result = FalseNegative
	}
	if delay := x.delayDays[kind].Whole(x.lend(stream)); delay > 0 {
		x.results.add(x.day+delay, test)
	} else {
		x.deliver(test)
	}
}

func (x *exams) deliverResults() { x.results.take(x.day, x.deliver) }

func (x *exams) deliver(test testResult) {
	x.emit(Tested, test.record.farm, test.cause, NoFarm).Detail = test.result
	if (test.result == TruePositive || test.result == FalsePositive) && !test.record.restockedAfter(test.sampledDay) {
		x.detect(test.record, ByTest)
	}
}
