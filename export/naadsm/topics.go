package naadsm

import (
	"slices"

	"github.com/hato-epi/hato/engine"
)

// A reason is NAADSM's label for some causes.
type reason struct {
	label  string
	causes []engine.Cause
}

func because(label string, causes ...engine.Cause) reason { return reason{label, causes} }

func (r reason) covers(cause engine.Cause) bool { return slices.Contains(r.causes, cause) }

// A topic is a sort of event that variables count.
type topic struct {
	// stem starts the variables' names, and ending ends them.
	stem, ending string
	kinds        []engine.Kind
	keep         func(*engine.Event) bool // nil keeps all
	reasons      []reason
	// sinceReport makes the new count run from the last report, not from the morning.
	sinceReport bool
	// ifDead, if set, replaces the cause of an event that befalls a dead farm.
	ifDead engine.Cause
}

// initial is what was so before day 1. It is left out of every total.
var initial = because("Ini", engine.ByIndex, engine.ByProphylaxis)

var (
	routes = []reason{
		because("Dir", engine.ByDirectContact), because("Ind", engine.ByIndirectContact),
		because("Air", engine.ByAirborne), because("Lcl", engine.ByLocalArea),
	}
	traceDirections = []reason{
		because("DirFwd", engine.ByTraceOutDirect), because("IndFwd", engine.ByTraceOutIndirect),
		because("DirBack", engine.ByTraceInDirect), because("IndBack", engine.ByTraceInIndirect),
	}
	tracedContacts = []reason{
		because("Dir", engine.ByTraceOutDirect, engine.ByTraceInDirect),
		because("Ind", engine.ByTraceOutIndirect, engine.ByTraceInIndirect),
	}
)

var (
	exposures         = &topic{stem: "exp", kinds: []engine.Kind{engine.Exposed}, reasons: routes}
	adequateExposures = &topic{stem: "adq", kinds: []engine.Kind{engine.Exposed}, reasons: routes, keep: withDetail(1)}
	infections        = &topic{stem: "inf", kinds: []engine.Kind{engine.Infected}, reasons: append([]reason{initial}, routes...)}
	detections        = &topic{stem: "det", kinds: []engine.Kind{engine.Detected}, reasons: []reason{
		because("Clin", engine.ByClinicalSigns), because("Test", engine.ByTest), because("Dead", engine.ByDeaths),
		because("DeadD", engine.ByCullingTeam), because("DeadV", engine.ByVaccinationTeam),
	}}
	destructions = &topic{stem: "des", kinds: []engine.Kind{engine.Culled}, reasons: append([]reason{
		initial, because("Det", engine.ByDetection), because("DetDead", engine.ByCleanup), because("Ring", engine.ByRing),
	}, traceDirections...), ifDead: engine.ByCleanup}
	vaccinations    = &topic{stem: "vac", kinds: []engine.Kind{engine.Vaccinated}, reasons: []reason{initial, because("Ring", engine.ByRing)}}
	exams           = &topic{stem: "exm", kinds: []engine.Kind{engine.Examined}, reasons: traceDirections}
	tests           = &topic{stem: "tst", kinds: []engine.Kind{engine.Examined}, keep: withDetail(1), reasons: traceDirections}
	traces          = &topic{stem: "tr", kinds: []engine.Kind{engine.Traced}, reasons: tracedContacts, sinceReport: true}
	potentialTraces = &topic{
		stem: "tr", ending: "p", kinds: []engine.Kind{engine.Traced, engine.TraceMissed}, reasons: tracedContacts, sinceReport: true,
	}
)

func withDetail(detail uint16) func(*engine.Event) bool {
	return func(event *engine.Event) bool { return event.Detail == detail }
}

// follow has handle called with each event of a topic.
func (s *sheet) follow(t *topic, handle func(*engine.Event)) {
	for _, kind := range t.kinds {
		s.needsExposures = s.needsExposures || kind == engine.Exposed
		s.on(kind, func(event *engine.Event) {
			if t.keep == nil || t.keep(event) {
				handle(event)
			}
		})
	}
}
