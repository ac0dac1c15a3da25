package engine

import "github.com/hato-epi/hato/internal/prodtype"

// alerted reports whether the authorities knew of the outbreak before today.
func (e *epidemic) alerted() bool { return e.firstDetection > 0 && e.firstDetection < e.day }

// daysSinceDetection is 0 up to and on the day of the first detection.
func (e *epidemic) daysSinceDetection() float64 { return e.daysSinceDetectionOn(e.day) }

func (e *epidemic) daysSinceDetectionOn(day int32) float64 {
	if e.firstDetection == 0 {
		return 0
	}
	return float64(max(day-e.firstDetection, 0))
}

// knownSince returns the day on which the authorities learnt of a farm's present trouble, or 0.
// Its deaths are news even when its illness was known.
func (e *epidemic) knownSince(r *record) int32 {
	if e.states[r.farm] == dead {
		return r.foundDeadDay
	}
	return r.detectedDay
}

// known reports whether a farm's trouble was detected before today.
func (e *epidemic) known(r *record) bool {
	day := e.knownSince(r)
	return day > 0 && day < e.day
}

// detect makes a farm's trouble known. If that happens in several ways on one day, one is named at random.
func (e *epidemic) detect(r *record, cause Cause) {
	switch e.knownSince(r) {
	case 0:
		e.announce(r, cause)
	case e.day:
		r.detections++
		r.onlyTested = r.onlyTested && cause == ByTest
		if stream := e.stream(forCredit, r.farm).Sub(uint64(r.detections)); stream.IntN(int(r.detections)) == 0 {
			e.outbreak.Events[r.detectionEvent].Cause = cause
		}
	}
}

func (e *epidemic) announce(r *record, cause Cause) {
	r.onlyTested = cause == ByTest
	if e.states[r.farm] == dead {
		r.foundDeadDay = e.day
	}
	if r.detectedDay == 0 {
		r.detectedDay = e.day
	}
	if !r.everDetected {
		r.everDetected = true
		e.everDetected++
	}
	if e.firstDetection == 0 {
		e.firstDetection = e.day
	}
	r.detections, r.detectionEvent = 1, int32(len(e.outbreak.Events))
	e.emit(Detected, r.farm, cause, NoFarm)
	for _, respond := range e.on.detected {
		respond(r)
	}
}

// quarantine bars a farm from sending and receiving animals, from tomorrow.
func (e *epidemic) quarantine(r *record, cause Cause) {
	if r.quarantinedDay == 0 {
		r.quarantinedDay = e.day
		e.emit(Quarantined, r.farm, cause, NoFarm)
	}
}

func (e *epidemic) quarantined(farm int32) bool { return e.quarantinedOn(farm, e.day) }

func (e *epidemic) quarantinedOn(farm, day int32) bool {
	if farm == NoFarm {
		return false
	}
	r := e.records[farm]
	return r != nil && r.quarantinedDay > 0 && r.quarantinedDay < day
}

// gone reports whether a farm is known to have had no live animals this morning.
func (e *epidemic) gone(r *record) bool {
	return e.states[r.farm] == destroyed || r.foundDeadDay > 0 && r.foundDeadDay < e.day
}

// installOnDetection quarantines detected farms and draws zones around them, where their type calls for it.
func installOnDetection(e *epidemic) {
	p := &e.model.OnDetection
	quarantine := orZero(prodtype.Optional(e.types, "on_detection.quarantine", p.Quarantine))
	focus := orZero(prodtype.Optional(e.types, "on_detection.zone_focus", p.ZoneFocus))
	e.on.detected = append(e.on.detected, func(r *record) {
		if quarantine[e.farms[r.farm].Type] {
			e.quarantine(r, ByDetection)
		}
		if focus[e.farms[r.farm].Type] {
			e.zones.addFocus(r, ByDetection)
		}
	})
}
