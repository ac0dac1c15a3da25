package engine

import "github.com/hato-epi/hato/internal/random"

// A contactLog remembers the contacts that can be traced. Spread adds those of infected farms. Where NAADSM's tracing
// meets Be-FAST's routes, the others are drawn and added as a farm is searched, so that all searches see one history.
type contactLog struct {
	*epidemic
	contacts []contactRecord
	// keepsHealthy says that healthy contacts are added, as far back as lookBackDays.
	keepsHealthy bool
	lookBackDays int32
	healthy      contactDraw
	draws        random.Stream
}

// A daySpan runs from its first day to just before its end.
type daySpan struct{ first, end int32 }

// A contactRecord is a link in the lists of its two farms, newest first. Links count from 1.
type contactRecord struct {
	source, target, day   int32
	earlierOut, earlierIn int32
	cause                 Cause
	// found marks a contact that NAADSM's tracing has followed.
	found bool
}

func (c *contactRecord) direct() bool { return routeOf[c.cause].contact == animalContact }

// follow returns the farm at the far end, and the next link of the list.
func (c *contactRecord) follow(outward bool) (farm, link int32) {
	if outward {
		return c.target, c.earlierOut
	}
	return c.source, c.earlierIn
}

func (r *record) newestContact(outward bool) int32 {
	if outward {
		return r.lastOut
	}
	return r.lastIn
}

// loggedContacts starts the log when the first mechanism asks for it.
func (e *epidemic) loggedContacts() *contactLog {
	if e.log == nil {
		e.log = &contactLog{epidemic: e}
		e.log.healthy = contactDraw{
			epidemic: e, draws: &e.log.draws, found: e.log.addHealthy,
			sought: func(Cause) bool { return true }, passedOver: func(int32) bool { return false },
		}
		e.on.reset = append(e.on.reset, func() { e.log.contacts = e.log.contacts[:0] })
		e.on.exposed = append(e.on.exposed, e.log.remember)
	}
	return e.log
}

func (l *contactLog) remember(farm int32, x exposure) {
	if routeOf[x.cause].traceable() {
		l.add(x.source, farm, l.day, x.cause)
	}
}

func (l *contactLog) add(from, to, day int32, cause Cause) {
	source, target := l.record(from), l.record(to)
	l.contacts = append(l.contacts, contactRecord{
		source: from, target: to, day: day, cause: cause, earlierOut: source.lastOut, earlierIn: target.lastIn,
	})
	source.lastOut, target.lastIn = int32(len(l.contacts)), int32(len(l.contacts))
}

func (r *record) completeDays(outward bool) *daySpan {
	if outward {
		return &r.completeOut
	}
	return &r.completeIn
}

// complete adds a farm's healthy contacts up to a day. Each day is drawn once, and a contact from one end only.
func (l *contactLog) complete(r *record, outward bool, lastDay int32) {
	span := r.completeDays(outward)
	if !l.keepsHealthy || span.end > lastDay {
		return
	}
	if first := lastDay - l.lookBackDays; span.end == 0 || span.end < first {
		*span = daySpan{first, first}
	}
	direction := uint64(0)
	if outward {
		direction = 1
	}
	l.draws = l.streams[forFollowUp].Sub(uint64(lastDay)<<32 | uint64(r.farm)).Sub(direction)
	d := &l.healthy
	d.farm, d.firstDay, d.lastDay, d.outward = r.farm, span.end, lastDay, outward
	d.visits()
	if l.shipments != nil && outward {
		d.tripsOut()
	} else if l.shipments != nil {
		d.tripsIn()
	}
	span.end = lastDay + 1
}

func (l *contactLog) addHealthy(other, day int32, cause Cause) {
	drawn := l.record(other).completeDays(!l.healthy.outward)
	if (day < drawn.first || day >= drawn.end) && !l.wasEmpty(other, day) && !l.wasEmpty(l.healthy.farm, day) {
		from, to := l.healthy.ends(other)
		l.add(from, to, day, cause)
	}
}

func (e *epidemic) wasEmpty(farm, day int32) bool {
	r := e.record(farm)
	if s := e.states[farm]; s == destroyed || s == dead {
		return day >= r.stateDay || r.stateDay <= 1
	}
	return e.farms[farm].Animals == 0 || r.culledDay > 0 && r.culledDay < day && day < r.restockedDay
}
