package engine

// An exposure is a contact, or virus on the wind, reaching a farm.
type exposure struct {
	source  int32
	animals int32 // infected on arrival
	cause   Cause
	// adequate says that it would infect a susceptible farm.
	adequate bool
}

// exposures become infections at the end of their day, by the rules of NAADSM 4.0, section 9.
type exposures struct {
	*epidemic
	today     []*record
	inTransit *agenda[arrival]
}

type arrival struct {
	farm int32
	exposure
}

func installExposures(e *epidemic) {
	x := &exposures{epidemic: e, inTransit: newAgenda[arrival](e)}
	e.exposures = x
	e.on.spread = append(e.on.spread, func() { x.inTransit.take(e.day, func(a arrival) { x.add(a.farm, a.exposure) }) })
	e.on.busy = append(e.on.busy, func() bool { return x.inTransit.busy(e.day) })
}

func (x *exposures) addAfter(delayDays, farm int32, exposure exposure) {
	if delayDays == 0 {
		x.add(farm, exposure)
	} else {
		// The target must be susceptible both now and on arrival.
		exposure.adequate = exposure.adequate && x.canBeInfected(farm)
		x.inTransit.add(x.day+delayDays, arrival{farm, exposure})
	}
}

// add keeps one of a farm's adequate exposures, at random, to be named as the cause.
func (x *exposures) add(farm int32, exposure exposure) {
	if x.options.exposures {
		event := x.emit(Exposed, farm, exposure.cause, exposure.source)
		if exposure.adequate {
			event.Detail = 1
		}
	}
	for _, note := range x.on.exposed {
		note(farm, exposure)
	}
	if !exposure.adequate || !x.canBeInfected(farm) {
		return
	}
	r := x.record(farm)
	if r.exposures++; r.exposures == 1 {
		x.today, r.exposure = append(x.today, r), exposure
	} else if stream := x.stream(forConflict, farm).Sub(uint64(r.exposures)); stream.IntN(int(r.exposures)) == 0 {
		r.exposure = exposure
	}
}

// settle tosses a coin for a farm that was also culled today, or given a vaccine that works at once.
func (x *exposures) settle() {
	for _, r := range x.today {
		r.exposures = 0
		culled, protected := r.culledDay == x.day, r.vaccinatedDay == x.day && r.immuneDay == x.day+1
		switch {
		case (culled || protected) && !x.chance(forConflict, r.farm, 0.5):
		case culled:
			x.disease.countInfection(r, r.exposure)
		default:
			x.disease.infect(r, r.exposure)
		}
	}
	x.today = x.today[:0]
}
