package engine

import (
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/prodtype"
	"github.com/hato-epi/hato/internal/random"
)

// A contactKind is what moves between two farms.
type contactKind uint8

const (
	_ contactKind = iota
	// noContact is for routes that no restriction stops.
	noContact
	animalContact
	vehicleContact
	personContact
	contactKinds
)

// A restriction stops a share of the contacts of the farms that it applies to.
type restriction struct {
	// applies may be asked about a past day, and then goes by the latest spell of restriction alone.
	applies func(farm, day int32) bool
	// probability is by kind of contact and production type.
	probability [contactKinds][]float64
}

func (e *epidemic) addRestriction(key string, p *params.Restriction, applies func(farm, day int32) bool) {
	if !p.Enabled {
		return
	}
	e.restrictions = append(e.restrictions, restriction{applies, [contactKinds][]float64{
		noContact:      make([]float64, len(e.world.types)),
		animalContact:  prodtype.Required(e.types, key+".animals", p.Animals),
		vehicleContact: prodtype.Required(e.types, key+".vehicles", p.Vehicles),
		personContact:  prodtype.Required(e.types, key+".people", p.People),
	}})
}

// prevented draws whether any control stops a planned contact: a quarantine, a lasting zone or a restriction.
func (e *epidemic) prevented(kind contactKind, from, to, day int32, stream *random.Stream) bool {
	return kind == animalContact && (e.quarantinedOn(from, day) || e.quarantinedOn(to, day)) ||
		kind != noContact && e.zones.prevents(kind, from, to, day, stream) || e.stopped(kind, from, to, day, stream)
}

// stopped draws whether a restriction stops a contact. The strictest at either end decides;
// an end that is no farm has none.
func (e *epidemic) stopped(kind contactKind, from, to, day int32, stream *random.Stream) bool {
	strictest := 0.0
	for i := range e.restrictions {
		restriction := &e.restrictions[i]
		for _, farm := range [2]int32{from, to} {
			if farm == NoFarm {
				continue
			}
			if p := restriction.probability[kind][e.farms[farm].Type]; p > strictest && restriction.applies(farm, day) {
				strictest = p
			}
		}
	}
	return stream.Chance(strictest)
}

// installFarmRestriction restricts a farm from the day after its detection until it is restocked.
func installFarmRestriction(e *epidemic) {
	if p := e.model.FarmRestriction; p != nil {
		e.addRestriction("farm_restriction", p, func(farm, day int32) bool {
			r := e.records[farm]
			return r != nil && r.detectedDay > 0 && r.detectedDay < day
		})
	}
}

// installNationalRestriction restricts every farm for some days from the day after each detection.
func installNationalRestriction(e *epidemic) {
	p := e.model.NationalRestriction
	if p == nil {
		return
	}
	var firstDay, lastDay int32
	e.on.reset = append(e.on.reset, func() { firstDay, lastDay = 0, -forEver })
	e.on.detected = append(e.on.detected, func(*record) {
		if e.day > lastDay {
			firstDay = e.day + 1
		}
		lastDay = e.day + int32(p.Days)
	})
	e.addRestriction("national_restriction", &p.Restriction, func(_, day int32) bool { return firstDay <= day && day <= lastDay })
}
