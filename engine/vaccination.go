package engine

import (
	"math"

	"github.com/hato-epi/hato/ingest/params"
)

// vaccination serves rings around detected farms, from the day on which enough have been detected. Teams work from
// the next day, in the order of the queue and as far as their capacity goes. A farm leaves the queue unvaccinated
// when it is culled or found dead, or when it is detected and its ring spares detected farms.
type vaccination struct {
	*queue
	p        *params.Vaccination
	rings    *rings[params.VaccinationRing]
	requests []doseRequest
	detected []*record // today
}

// A doseRequest is a link in its farm's list, newest first. Links count from 1, and are the tickets' serials.
type doseRequest struct {
	rule         *params.VaccinationRing
	day, earlier int32
	open         bool
}

func installVaccination(e *epidemic) {
	p := e.model.Vaccination
	if p == nil {
		p = &params.Vaccination{Switch: params.Switch{Enabled: true}}
	}
	if !p.Enabled || len(e.model.VaccinationRings) == 0 {
		return
	}
	v := &vaccination{queue: newQueue(e, p.Order), p: p}
	v.rings = newRings(e, "ring_vaccination", e.model.VaccinationRings,
		func(rule *params.VaccinationRing) *params.Ring { return &rule.Ring }, v.queue)
	if e.model.Vaccine == nil {
		e.notes = append(e.notes, "The parameters describe no vaccine, so vaccination protects no farm.")
	}
	e.on.reset = append(e.on.reset, func() { v.requests = v.requests[:0] })
	e.on.detected = append(e.on.detected, func(r *record) { v.detected = append(v.detected, r) })
	e.on.culled = append(e.on.culled, v.review)
	e.on.control = append(e.on.control, v.work)
	e.on.settle = append(e.on.settle, v.drawRings)
	e.on.busy = append(e.on.busy, func() bool { return v.busy(p.CapacityByDay, 1) })
}

func (v *vaccination) drawRings() {
	for _, centre := range v.detected {
		v.review(centre)
		if v.everDetected < v.p.StartDetections {
			continue
		}
		v.rings.around(centre.farm, func(r *record, rule *params.VaccinationRing) {
			if r != centre || rule.Detected == params.AllDetected {
				v.request(r, rule)
			}
		})
	}
	v.detected = v.detected[:0]
}

func (v *vaccination) pointless(r *record, rule *params.VaccinationRing) bool {
	return v.emptied(r) || r.foundDeadDay > 0 || r.detectedDay > 0 && rule.Detected == params.NoDetected
}

func (v *vaccination) tooSoon(r *record, rule *params.VaccinationRing, day int32) bool {
	return r.vaccinatedDay > 0 && int(day-r.vaccinatedDay) < rule.MinDaysBetween
}

func (v *vaccination) request(r *record, rule *params.VaccinationRing) {
	if v.pointless(r, rule) {
		return
	}
	if r.lastDose > 0 {
		last := &v.requests[r.lastDose-1]
		if v.model.Rules.QueueVaccinationTwice {
			if last.day == v.day {
				return
			}
		} else if last.open || v.tooSoon(r, rule, v.day+1) {
			return
		}
	}
	v.requests = append(v.requests, doseRequest{rule: rule, day: v.day, earlier: r.lastDose, open: true})
	r.lastDose = int32(len(v.requests))
	v.waiting++
	v.emit(VaccinationQueued, r.farm, ByRing, NoFarm)
	v.add(r, ByRing, rule.Priority, v.day+1, r.lastDose)
}

// review cancels a farm's requests that have become pointless.
func (v *vaccination) review(r *record) {
	for link := r.lastDose; link > 0; link = v.requests[link-1].earlier {
		if request := &v.requests[link-1]; request.open && v.pointless(r, request.rule) {
			v.close(r, request, VaccinationCancelled)
		}
	}
}

func (v *vaccination) close(r *record, request *doseRequest, kind Kind) {
	request.open = false
	v.leave()
	v.emit(kind, r.farm, ByRing, NoFarm).Detail = uint16(v.day - request.day)
}

func (v *vaccination) work() {
	capacity := math.Inf(1)
	if !v.alerted() {
		capacity = 0
	} else if v.p.CapacityByDay != nil {
		capacity = v.p.CapacityByDay.At(v.daysSinceDetection() - 1)
	}
	v.serve(capacity, v.visit)
}

func (v *vaccination) visit(t *ticket) bool {
	r, request := t.record, &v.requests[t.serial-1]
	switch {
	case !request.open:
		return false
	case v.tooSoon(r, request.rule, v.day):
		v.close(r, request, VaccinationCancelled)
		return false
	case v.states[r.farm] == dead:
		v.close(r, request, VaccinationCancelled)
		v.detect(r, ByVaccinationTeam)
	default:
		v.close(r, request, Vaccinated)
		v.vaccine.give(r)
	}
	return true
}
