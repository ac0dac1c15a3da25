package engine

import (
	"math"

	"github.com/hato-epi/hato/ingest/params"
)

// culling empties detected farms after a delay, longest waiting first, as far as each day's capacity goes.
// A culled farm may be restocked, and can then be infected again.
type culling struct {
	*epidemic
	p           *params.Culling
	probability []float64
	delayed     *agenda[*record]
	queue       []*record
	served      int
	restocking  *agenda[*record]
}

func installCulling(e *epidemic) {
	p := e.model.Culling
	if p == nil || !p.Enabled {
		return
	}
	c := &culling{
		epidemic: e, p: p, probability: byType(e.types, "culling.probability", p.Probability),
		delayed: newAgenda[*record](e), restocking: newAgenda[*record](e),
	}
	e.on.reset = append(e.on.reset, func() { c.queue, c.served = c.queue[:0], 0 })
	e.on.midnight = append(e.on.midnight, func() { c.restocking.take(e.day, c.restock) })
	e.on.detected = append(e.on.detected, c.decide)
	e.on.control = append(e.on.control, c.work)
	e.on.busy = append(e.on.busy, func() bool { return c.delayed.waiting > 0 || c.served < len(c.queue) })
}

func (c *culling) decide(r *record) {
	stream := c.stream(forCullDecision, r.farm)
	if stream.Chance(c.probability[c.farms[r.farm].Type]) {
		c.delayed.add(c.day+c.p.DelayDays.Whole(&stream), r)
	}
}

func (c *culling) work() {
	c.delayed.take(c.day, func(r *record) { c.queue = append(c.queue, r) })
	capacity := int32(math.MaxInt32)
	if c.p.Capacity != nil {
		stream := c.stream(forCullCapacity, NoFarm)
		capacity = c.p.Capacity.Whole(&stream)
	}
	for ; capacity > 0 && c.served < len(c.queue); capacity, c.served = capacity-1, c.served+1 {
		c.cull(c.queue[c.served])
	}
}

func (c *culling) cull(r *record) {
	c.emit(Culled, r.farm, ByDetection, NoFarm)
	c.disease.interrupt(r, destroyed)
	if c.p.RestockDays != nil {
		stream := c.stream(forRestocking, r.farm)
		c.restocking.add(c.day+1+c.p.RestockDays.Whole(&stream), r)
	}
}

func (c *culling) restock(r *record) {
	r.detectedDay = 0
	c.emit(Restocked, r.farm, NoCause, NoFarm)
	c.setState(r, susceptible)
}
