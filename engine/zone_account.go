package engine

// A zoneAccount is the one record of who is in a zone, of whatever kind. A farm enters with the first kind that
// takes it in, and leaves with the last that lets it go.
type zoneAccount struct {
	*epidemic
	kinds   []zoneKinds // by farm
	entered []int32
}

type zoneKinds uint8

const (
	inTimedZone zoneKinds = 1 << iota
	inLastingZone
)

// openZoneAccount is called by each kind of zone that the model has.
func (e *epidemic) openZoneAccount() {
	if e.inZone == nil {
		e.inZone = &zoneAccount{epidemic: e, kinds: make([]zoneKinds, len(e.farms))}
		e.on.reset = append(e.on.reset, e.inZone.clear)
	}
}

func (a *zoneAccount) clear() {
	for _, farm := range a.entered {
		a.kinds[farm] = 0
	}
	a.entered = a.entered[:0]
}

func (a *zoneAccount) enter(farm int32, kind zoneKinds, focus int32) {
	if a.kinds[farm] == 0 {
		a.entered = append(a.entered, farm)
		a.emit(EnteredZones, farm, NoCause, focus)
	}
	a.kinds[farm] |= kind
}

func (a *zoneAccount) leave(farm int32, kind zoneKinds) {
	if a.kinds[farm] &^= kind; a.kinds[farm] == 0 {
		a.emit(LeftZones, farm, NoCause, NoFarm)
	}
}

// leaveAfterOutbreak records the end of a timed zone that outlasts the outbreak. Lasting zones end with the
// outbreak, so none holds the farm on that day.
func (a *zoneAccount) leaveAfterOutbreak(farm, day int32) {
	a.kinds[farm] = 0
	a.emit(LeftZones, farm, NoCause, NoFarm).Day = day
}
