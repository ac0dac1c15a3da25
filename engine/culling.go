package engine

import (
	"math"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/prodtype"
)

// culling empties farms in the order of its queue, as far as each day's capacity goes. A farm asked for twice is
// culled on the better ticket. One found dead leaves the queue, or waits to be cleaned up instead.
// A culled farm may be restocked, and can then be infected again.
type culling struct {
	*queue
	p                 *params.Culling
	probability       []float64
	priority, cleanup []*int
	controlDay        int32
	foundDead         []*record
	restocking        *agenda[*record]
}

func installCulling(e *epidemic) {
	p := e.model.Culling
	if p == nil {
		p = new(params.Culling)
	}
	c := &culling{
		queue: newQueue(e, p.Order), p: p, restocking: newAgenda[*record](e),
		probability: orZero(prodtype.Optional(e.types, "culling.probability", p.Probability)),
		priority:    prodtype.Optional(e.types, "culling.priority", p.Priority),
		cleanup:     prodtype.Optional(e.types, "culling.cleanup_priority", p.CleanupPriority),
	}
	e.culling = c
	if !p.Enabled {
		return
	}
	for kind, probability := range c.probability {
		if probability > 0 && c.priority[kind] == nil {
			c.priority[kind] = new(0)
		}
	}
	c.rank(ByDetection, c.priority)
	c.rank(ByCleanup, c.cleanup)
	e.on.reset = append(e.on.reset, func() { c.controlDay = 0 })
	e.on.midnight = append(e.on.midnight, func() { c.restocking.take(e.day, c.restock) })
	e.on.detected = append(e.on.detected, c.decide)
	e.on.control = append(e.on.control, c.work)
	e.on.settle = append(e.on.settle, c.reviewDead)
	e.on.busy = append(e.on.busy, func() bool { return c.busy(p.CapacityByDay, p.StartDays) })
}

func (c *culling) decide(r *record) {
	kind := c.farms[r.farm].Type
	if r.foundDeadDay > 0 {
		c.foundDead = append(c.foundDead, r)
	} else if c.chance(forCullDecision, r.farm, c.probability[kind]) {
		c.request(r, ByDetection, *c.priority[kind])
	}
}

func (c *culling) request(r *record, cause Cause, priority int) {
	if !c.p.Enabled || c.emptied(r) || r.foundDeadDay > 0 && cause != ByCleanup {
		return
	}
	if r.cullQueuedDay == 0 {
		r.cullQueuedDay = c.day
		c.waiting++
		c.emit(CullQueued, r.farm, cause, NoFarm)
		if !c.p.QueueWithoutQuarantine {
			c.quarantine(r, cause)
		}
	} else if int32(priority) >= r.cullPriority && cause != ByCleanup {
		return
	}
	r.cullPriority = int32(priority)
	readyDay := c.day + c.p.DelayDays.Whole(c.lend(c.stream(forCullDelay, r.farm)))
	if c.controlDay == c.day { // today's teams have already been out
		readyDay = max(readyDay, c.day+1)
	}
	c.add(r, cause, priority, readyDay, r.cullSerial)
}

func (c *culling) reviewDead() {
	for _, r := range c.foundDead {
		if priority := c.cleanup[c.farms[r.farm].Type]; priority != nil {
			r.cullSerial++
			c.request(r, ByCleanup, *priority)
		} else if r.cullQueuedDay > 0 {
			c.leaveQueue(r, CullCancelled, ByDeaths)
		}
	}
	c.foundDead = c.foundDead[:0]
}

func (c *culling) leaveQueue(r *record, kind Kind, cause Cause) {
	c.emit(kind, r.farm, cause, NoFarm).Detail = uint16(c.day - r.cullQueuedDay)
	c.leave()
	r.cullQueuedDay = 0
	r.cullSerial++
}

func (c *culling) work() {
	c.controlDay = c.day
	capacity := math.Inf(1)
	switch days := c.daysSinceDetection(); {
	case c.firstDetection == 0 || days < float64(c.p.StartDays):
		capacity = 0
	case c.p.CapacityByDay != nil:
		capacity = c.p.CapacityByDay.At(days - 1)
	case c.p.Capacity != nil:
		capacity = c.p.Capacity.Sample(c.lend(c.stream(forCullCapacity, NoFarm)))
	}
	c.serve(capacity, c.cull)
}

func (c *culling) cull(t *ticket) bool {
	r := t.record
	if t.serial != r.cullSerial {
		return false
	}
	r.culledDay = c.day
	c.leaveQueue(r, Culled, t.cause)
	if c.states[r.farm] == dead {
		c.detect(r, ByCullingTeam)
	}
	c.disease.interrupt(r, destroyed)
	for _, note := range c.on.culled {
		note(r)
	}
	if c.p.RestockDays != nil && !c.p.StayEmpty {
		c.restocking.add(c.day+1+c.p.RestockDays.Whole(c.lend(c.stream(forRestocking, r.farm))), r)
	}
	return true
}

func (c *culling) restock(r *record) {
	r.detectedDay, r.foundDeadDay, r.quarantinedDay, r.vaccinatedDay, r.immuneDay = 0, 0, 0, 0, 0
	r.restockedDay = c.day
	c.emit(Restocked, r.farm, NoCause, NoFarm)
	c.setState(r, susceptible, NoCause)
}

// restockedAfter reports whether the farm's present herd came after a day, and so had no part in what happened then.
func (r *record) restockedAfter(day int32) bool { return r.restockedDay > max(day, 0) }

// emptied reports whether a farm is destroyed, or will be tonight.
func (e *epidemic) emptied(r *record) bool {
	return e.states[r.farm] == destroyed || r.culledDay == e.day
}
