package engine

// A contactLog remembers the exposures that can be traced.
type contactLog struct {
	*epidemic
	contacts []contactRecord
}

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
		e.on.reset = append(e.on.reset, func() { e.log.contacts = e.log.contacts[:0] })
		e.on.exposed = append(e.on.exposed, e.log.remember)
	}
	return e.log
}

func (l *contactLog) remember(farm int32, x exposure) {
	if !routeOf[x.cause].traceable() {
		return
	}
	source, target := l.record(x.source), l.record(farm)
	l.contacts = append(l.contacts, contactRecord{
		source: x.source, target: farm, day: l.day, cause: x.cause, earlierOut: source.lastOut, earlierIn: target.lastIn,
	})
	source.lastOut, target.lastIn = int32(len(l.contacts)), int32(len(l.contacts))
}
