package engine

import (
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/prodtype"
	"github.com/hato-epi/hato/internal/spatial"
)

// timedZones are Be-FAST's protection and surveillance zones. From the day after a detection, the farms around it
// are restricted and watched for a number of days, which a later detection nearby starts afresh. Active surveillance
// finds any infected farm, latent too, with a daily probability in proportion to its prevalence.
type timedZones struct {
	*epidemic
	zones []timedZone // the strictest first
	foci  []int32     // today's detections
	// since is the day on which a farm entered a timed zone, or 0 outside. Each farm inside has one review pending,
	// on the first day that it might be free.
	since   []int32
	entered []int32
	reviews *agenda[int32]
}

type timedZone struct {
	*params.TimedZone
	cause        Cause
	cover        *spatial.Cover
	surveillance []float64
}

func installTimedZones(e *epidemic) {
	z := &timedZones{epidemic: e}
	z.add("protection_zone", e.model.ProtectionZone, ByProtectionZone)
	z.add("surveillance_zone", e.model.SurveillanceZone, BySurveillanceZone)
	if len(z.zones) == 0 {
		return
	}
	e.openZoneAccount()
	z.since, z.reviews = make([]int32, len(e.farms)), newAgenda[int32](e)
	e.on.detected = append(e.on.detected, func(r *record) { z.foci = append(z.foci, r.farm) })
	e.on.midnight = append(e.on.midnight, z.redraw)
	hidden := newRoster(e, whenInfected)
	e.on.detect = append(e.on.detect, func() { hidden.visit(z.survey) })
	e.on.finish = append(e.on.finish, z.lift)
}

func (z *timedZones) add(key string, p *params.TimedZone, cause Cause) {
	if p == nil || !p.Enabled {
		return
	}
	z.zones = append(z.zones, timedZone{
		TimedZone: p, cause: cause, cover: spatial.NewCover(z.world.everyFarm()),
		surveillance: prodtype.Required(z.types, key+".surveillance", p.Surveillance),
	})
	z.addRestriction(key+".restriction", &p.Restriction, func(farm, day int32) bool {
		return z.since[farm] > 0 && z.since[farm] <= day && z.zoneOf(farm).cause == cause
	})
}

func (z *timedZones) zoneOf(farm int32) *timedZone {
	for i := range z.zones {
		if z.zones[i].cover.LastDay(farm) >= z.day {
			return &z.zones[i]
		}
	}
	return nil
}

func (z *timedZones) firstFreeDay(farm int32) int32 {
	var last int32
	for i := range z.zones {
		last = max(last, z.zones[i].cover.LastDay(farm))
	}
	return last + 1
}

func (z *timedZones) redraw() {
	for _, focus := range z.foci {
		centre := &z.farms[focus]
		for i := range z.zones {
			zone := &z.zones[i]
			z.emit(ZoneDeclared, focus, zone.cause, NoFarm)
			lastDay := z.day + int32(zone.Days) - 1
			for _, farm := range zone.cover.Extend(centre.XKm, centre.YKm, zone.RadiusKm, z.day, lastDay) {
				if z.since[farm] == 0 {
					z.since[farm], z.entered = z.day, append(z.entered, farm)
					z.inZone.enter(farm, inTimedZone, focus)
					z.reviews.add(lastDay+1, farm)
				}
			}
		}
	}
	z.foci = z.foci[:0]
	z.reviews.take(z.day, func(farm int32) {
		if free := z.firstFreeDay(farm); free > z.day {
			z.reviews.add(free, farm)
		} else {
			z.since[farm] = 0
			z.inZone.leave(farm, inTimedZone)
		}
	})
}

func (z *timedZones) survey(r *record) (stillHidden bool) {
	if z.known(r) {
		return false
	}
	if z.since[r.farm] > 0 {
		zone := z.zoneOf(r.farm)
		if z.chance(forZoneSurveillance, r.farm, zone.surveillance[r.kind]*z.within.prevalence(r)) {
			z.detect(r, zone.cause)
		}
	}
	return true
}

// lift records when the zones that outlast the outbreak end, and clears them for the next.
func (z *timedZones) lift() {
	for _, farm := range z.entered {
		if z.since[farm] > 0 {
			z.since[farm] = 0
			z.inZone.leaveAfterOutbreak(farm, z.firstFreeDay(farm))
		}
	}
	z.entered, z.foci = z.entered[:0], z.foci[:0]
	for i := range z.zones {
		z.zones[i].cover.Clear()
	}
}
