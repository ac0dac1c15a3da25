package engine

import (
	"slices"

	"github.com/hato-epi/hato/ingest/params"
)

// NoFarm stands where an event has no source.
const NoFarm = -1

// An Event is one thing that happened to one farm. Every count and cost derives from events.
type Event struct {
	Day    int32 // from 1; index cases and initial states are set on day 0
	Farm   int32 // index into the population's farms
	Source int32 // the other farm involved, or NoFarm
	Kind   Kind
	Cause  Cause
	Detail uint16 // as its Kind says
}

// A Kind says what happened.
type Kind uint8

// The kinds of event. An infection, a cull or a vaccination takes effect on the next day.
const (
	Infected Kind = iota
	// Exposed is recorded only on request. Detail is 1 if the contact was adequate to infect a susceptible farm.
	Exposed
	Detected
	// Traced and TraceMissed befall the farm at the far end of a contact of the Source.
	Traced
	TraceMissed
	// Examined has the Detail 1 if samples were taken for a test.
	Examined
	// Tested is on the day of the result, which Detail holds: TrueNegative and so on.
	Tested
	Quarantined
	// Each queueing ends in the deed or its cancelling, whose Detail is the days waited.
	CullQueued
	CullCancelled
	Culled
	VaccinationQueued
	VaccinationCancelled
	Vaccinated
	Restocked
	// ZoneDeclared is on the first day of the zones around a farm.
	ZoneDeclared
	// ZoneChanged is on a farm's first day in the model's zone whose index is Detail.
	ZoneChanged
	// EnteredZones and LeftZones are on the first day inside any zone, and the first outside all.
	EnteredZones
	LeftZones
	// Sampled is a serological test, with its result as the Detail. After tracing, the Source is the detected farm.
	Sampled
	// became is the first of eight kinds, one for the first day in each state.
	became
)

var kindNames = func() []string {
	names := []string{
		"infected", "exposed", "detected", "traced", "trace_missed", "examined", "tested", "quarantined",
		"cull_queued", "cull_cancelled", "culled", "vaccination_queued", "vaccination_cancelled", "vaccinated",
		"restocked", "zone_declared", "zone_changed", "entered_zones", "left_zones", "sampled",
	}
	for s := range params.Dead + 1 {
		names = append(names, s.String())
	}
	return names
}()

// KindNames gives the names in the events table, indexed by Kind.
func KindNames() []string { return slices.Clone(kindNames) }

func (k Kind) String() string { return kindNames[k] }

// State returns the state that a farm is in from the day of an event of this kind, if the kind says so.
func (k Kind) State() (s params.State, isState bool) { return params.State(k - became), k >= became }

// Reported says whether an event belongs in the events table. The others repeat
// another event, or would come in tens of thousands for each outbreak.
func (e *Event) Reported() bool {
	const unreported = 1<<Exposed | 1<<TraceMissed | 1<<CullQueued | 1<<VaccinationQueued | 1<<ZoneChanged |
		1<<EnteredZones | 1<<LeftZones | 1<<(became+Kind(params.Latent)) | 1<<(became+Kind(params.Destroyed))
	return uint64(unreported)>>e.Kind&1 == 0 && e.Cause != ByProphylaxis && (e.Kind != Sampled || e.Detail != TrueNegative)
}

// The results of a test, as the Detail of its event.
const (
	TrueNegative uint16 = iota
	TruePositive
	FalseNegative
	FalsePositive
)

// A Cause says by which route, or for which reason.
type Cause uint8

// The causes of events, other than the routes of spread, which declare their own. The numbers never change.
const (
	NoCause Cause = iota
	// ByIndex marks index cases, and the initial states of a register.
	ByIndex
)

// The ways of detection, and the reasons for control. The numbers up to 11, and from 29, are those of routes.
const (
	ByClinicalSigns Cause = iota + 12
	ByDeaths
	ByTest
	ByCullingTeam
	ByVaccinationTeam
	ByProtectionZone
	BySurveillanceZone
	ByTracing
	ByPreventiveTesting

	ByDetection
	ByCleanup
	ByRing
	ByProphylaxis
	ByTraceOutDirect
	ByTraceOutIndirect
	ByTraceInDirect
	ByTraceInIndirect
)

// causeNames gets the routes' names from their declarations.
var causeNames = []string{
	ByIndex: "index",

	ByClinicalSigns: "clinical_signs", ByDeaths: "deaths", ByTest: "test", ByCullingTeam: "culling_team",
	ByVaccinationTeam: "vaccination_team", ByProtectionZone: "protection_zone", BySurveillanceZone: "surveillance_zone",
	ByTracing: "tracing", ByPreventiveTesting: "preventive_testing",

	ByDetection: "detection", ByCleanup: "cleanup", ByRing: "ring", ByProphylaxis: "prophylaxis",
	ByTraceOutDirect: "trace_out_direct", ByTraceOutIndirect: "trace_out_indirect",
	ByTraceInDirect: "trace_in_direct", ByTraceInIndirect: "trace_in_indirect",
}

// CauseNames gives the names in the events table, indexed by Cause.
func CauseNames() []string { return slices.Clone(causeNames) }

func (c Cause) String() string { return causeNames[c] }
