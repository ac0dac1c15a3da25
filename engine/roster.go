package engine

import "slices"

// A roster lists the infected farms that still concern a mechanism. Those that wait long for a cull
// thus cost nothing a day.
type roster struct {
	epidemic *epidemic
	records  []*record
}

func newRoster(e *epidemic, joins func(r *record, previous, next state) bool) *roster {
	list := &roster{epidemic: e}
	e.on.reset = append(e.on.reset, func() { list.records = list.records[:0] })
	e.on.turned = append(e.on.turned, func(r *record, previous, next state) {
		if joins(r, previous, next) {
			list.records = append(list.records, r)
		}
	})
	return list
}

func whenInfected(_ *record, previous, next state) bool {
	return next.Infected() && !previous.Infected()
}

func whenInfectious(_ *record, previous, next state) bool {
	return next.Infectious() && !previous.Infectious()
}

// visit must be called every day. It drops the farms that are no longer infected, and those for which do returns false.
func (l *roster) visit(do func(*record) (stays bool)) {
	l.records = slices.DeleteFunc(l.records, func(r *record) bool {
		return !l.epidemic.states[r.farm].Infected() || l.epidemic.cancelled() || !do(r)
	})
}
