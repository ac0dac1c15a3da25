package engine

import (
	"math"
	"slices"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/prodtype"
	"github.com/hato-epi/hato/internal/random"
)

// followUp is Be-FAST's tracing. The contacts of a detected farm in the period up to its detection, in and out, are
// each found with the probability of their kind. From the next day the farms at their far ends are tested, in the
// order of the detections, as far as each day's capacity goes. What is left when the outbreak ends is dropped.
//
// Only contacts of infected farms are simulated. The rest, which use up capacity too, are drawn when their turn comes.
type followUp struct {
	*contactLog
	p       *params.Tracing
	success [traceabilities][]float64 // and by the detected farm's type

	cases    []detectedCase
	nextCase int
	current  detectedCase
	// found are the current case's farms that wait for a test.
	found   []int32
	stream  random.Stream
	healthy contactDraw
	credit  float64
	// spokenFor marks the farms that are already detected, which saves looking them up.
	spokenFor []bool
}

type detectedCase struct{ farm, day int32 }

func installFollowUp(e *epidemic) {
	p := e.model.Tracing
	if p == nil || !p.Enabled || !e.needSerology("tracing") {
		return
	}
	f := &followUp{contactLog: e.loggedContacts(), p: p, spokenFor: make([]bool, len(e.farms))}
	f.healthy = contactDraw{
		epidemic: e, draws: &f.stream, sought: f.finds,
		passedOver: func(other int32) bool { return f.spokenFor[other] },
		found:      func(other, _ int32, _ Cause) { f.found = append(f.found, other) },
	}
	f.lookBackDays = max(f.lookBackDays, int32(p.PeriodDays)-1)
	f.success[tracedAsAnimals] = prodtype.Required(e.types, "tracing.animals", p.Animals)
	f.success[tracedAsAnimalVehicles] = prodtype.Required(e.types, "tracing.animal_vehicles", p.AnimalVehicles)
	f.success[tracedAsProductVehicles] = prodtype.Required(e.types, "tracing.product_vehicles", p.ProductVehicles)
	f.success[tracedAsPeople] = prodtype.Required(e.types, "tracing.people", p.People)
	f.success[tracedAsVeterinarians] = prodtype.Required(e.types, "tracing.veterinarians", p.Veterinarians)
	e.on.reset = append(e.on.reset, func() {
		for _, c := range f.cases {
			f.spokenFor[c.farm] = false
		}
		f.cases, f.nextCase, f.found, f.credit = f.cases[:0], 0, f.found[:0], 0
	})
	e.on.detected = append(e.on.detected, func(r *record) {
		if r.detectedDay == e.day { // a farm that was already known is not followed up again
			f.cases, f.spokenFor[r.farm] = append(f.cases, detectedCase{r.farm, e.day}), true
		}
	})
	e.on.turned = append(e.on.turned, func(r *record, _, _ state) { f.spokenFor[r.farm] = r.detectedDay > 0 })
	e.on.detect = append(e.on.detect, f.work)
}

func (f *followUp) work() {
	teams := math.Inf(1)
	if f.p.Capacity != nil {
		teams, f.credit = math.Modf(f.credit + f.p.Capacity.Sample(f.lend(f.epidemic.stream(forTracingCapacity, NoFarm))) + 1e-9)
	}
	for teams > 0 && !f.cancelled() {
		if last := len(f.found) - 1; last >= 0 {
			if f.serology.test(f.found[last], ByTracing, f.current.farm) {
				teams--
			}
			f.found = f.found[:last]
		} else if f.nextCase < len(f.cases) && f.cases[f.nextCase].day < f.day {
			f.search(f.cases[f.nextCase])
			f.nextCase++
		} else {
			return
		}
	}
}

func (f *followUp) search(c detectedCase) {
	f.current, f.stream = c, f.streams[forFollowUp].Sub(uint64(c.day)<<32|uint64(c.farm))
	firstDay := c.day - int32(f.p.PeriodDays) + 1
	d := &f.healthy
	d.farm, d.firstDay, d.lastDay = c.farm, firstDay, c.day
	for _, outward := range [2]bool{true, false} {
		f.complete(f.records[c.farm], outward, c.day)
		for link := f.records[c.farm].newestContact(outward); link > 0; {
			contact := &f.contacts[link-1]
			var farm int32
			if farm, link = contact.follow(outward); contact.day >= firstDay && contact.day <= c.day && f.finds(contact.cause) {
				f.found = append(f.found, farm)
			}
		}
		if d.outward = outward; !f.keepsHealthy {
			d.sharedTrips()
			d.visits()
		}
		d.ruledContacts()
	}
	// A farm is tested once for a case, and the real contacts get no head start.
	slices.Sort(f.found)
	f.found = slices.Compact(f.found)
	for i := range f.found {
		j := f.stream.IntN(i + 1)
		f.found[i], f.found[j] = f.found[j], f.found[i]
	}
}

func (f *followUp) finds(cause Cause) bool {
	route := routeOf[cause]
	return route.traceable() && f.stream.Chance(f.success[route.tracing][f.farms[f.current.farm].Type])
}
