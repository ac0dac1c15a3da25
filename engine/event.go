package engine

import "slices"

// NoFarm stands where an event has no source.
const NoFarm = -1

// An Event is one thing that happened to one farm. Every count and cost derives from events.
type Event struct {
	Day    int32 // from 1; index cases are infected on day 0
	Farm   int32 // index into the population's farms
	Source int32 // the other farm involved, or NoFarm
	Kind   Kind
	Cause  Cause
}

// A Kind says what happened.
type Kind uint8

// The kinds of event. An infection or a cull takes effect on the next day, when the farm's state changes.
const (
	Infected Kind = iota
	Detected
	Culled
	Restocked
	ZoneDeclared
	// The first day in a state, in the order of the states.
	becameSusceptible
	becameLatent
	becameSubclinical
	becameClinical
	becameImmune
	becameEmpty
	// The first day inside any zone, and the first outside all.
	enteredZones
	leftZones
)

var kindNames = [...]string{
	Infected: "infected", Detected: "detected", Culled: "culled", Restocked: "restocked", ZoneDeclared: "zone_declared",
	becameSusceptible: "susceptible", becameLatent: "latent", becameSubclinical: "subclinical", becameClinical: "clinical",
	becameImmune: "immune", becameEmpty: "empty", enteredZones: "entered_zones", leftZones: "left_zones",
}

// KindNames gives the names in the events table, indexed by Kind.
func KindNames() []string { return slices.Clone(kindNames[:]) }

func (k Kind) String() string { return kindNames[k] }

// Reported says whether events of this kind belong in the events table. The others repeat
// an event of the day before, or would come in tens of thousands for each outbreak.
func (k Kind) Reported() bool {
	return k != becameLatent && k != becameEmpty && k != enteredZones && k != leftZones
}

// A Cause says by which route, or for which reason.
type Cause uint8

// The causes of events.
const (
	NoCause Cause = iota
	ByIndex
	ByLocalSpread
	ByShipment
	ByClinicalSigns
	ByProtectionZone
	BySurveillanceZone
	ByDetection
)

var causeNames = [...]string{
	NoCause: "", ByIndex: "index", ByLocalSpread: "local_spread", ByShipment: "shipment", ByClinicalSigns: "clinical_signs",
	ByProtectionZone: "protection_zone", BySurveillanceZone: "surveillance_zone", ByDetection: "detection",
}

// CauseNames gives the names in the events table, indexed by Cause.
func CauseNames() []string { return slices.Clone(causeNames[:]) }

func (c Cause) String() string { return causeNames[c] }
