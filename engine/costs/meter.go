package costs

import (
	"slices"
	"sync"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/population"
)

// A Meter counts what outbreaks use. It knows no prices, and workers may share one.
type Meter struct {
	farms []population.Farm
	zones int
	// background is the zone of radius 0, where every farm starts, or NoZone.
	background    int32
	animalsByType []int64
	scratch       sync.Pool
}

// NewMeter makes the meter of a model's outbreaks on a population.
func NewMeter(model *params.Model, p *population.Population) *Meter {
	m := &Meter{
		farms: p.Farms, zones: len(model.Zones), animalsByType: make([]int64, len(p.Types)),
		background: int32(slices.IndexFunc(model.Zones, func(z params.Zone) bool { return z.RadiusKm == 0 })),
	}
	for i := range p.Farms {
		m.animalsByType[p.Farms[i].Type] += int64(p.Farms[i].Animals)
	}
	m.scratch.New = func() any { return &reading{Meter: m, places: make([]int32, len(p.Farms))} }
	return m
}

// Measure returns an outbreak's quantities from day 1 to its last day, leaving out those that are zero.
func (m *Meter) Measure(outbreak *engine.Outbreak) []Usage {
	total := m.newCounters()
	m.read(outbreak, func(day int32, u Usage) {
		if u.Item == ZoneAnimalDays {
			u.Quantity *= int64(outbreak.Totals.DurationDays - day + 1)
		}
		total.add(u)
	})
	return total.list()
}

func (m *Meter) newCounters() counters { return newCounters(len(m.animalsByType), m.zones) }

// read passes on each use. One of ZoneAnimalDays is a change in the head present, which holds from that day on.
func (m *Meter) read(outbreak *engine.Outbreak, use func(day int32, u Usage)) {
	if outbreak.Totals.DurationDays < 1 {
		return
	}
	if m.background != NoZone {
		for farmType, animals := range m.animalsByType {
			use(1, Usage{ZoneAnimalDays, uint16(farmType), m.background, animals})
		}
	}
	r := m.scratch.Get().(*reading)
	r.use = use
	for i := range outbreak.Events {
		// What a register or prophylaxis did on day 0 is no cost of the outbreak.
		if event := &outbreak.Events[i]; event.Day >= 1 && event.Day <= outbreak.Totals.DurationDays {
			r.follow(event)
		}
	}
	for _, h := range r.histories {
		r.places[h.farm] = 0
	}
	r.histories, r.use = r.histories[:0], nil
	m.scratch.Put(r)
}

// A reading is one pass over an outbreak's events. It knows only the farms that they name.
type reading struct {
	*Meter
	use       func(day int32, u Usage)
	places    []int32 // by farm: its place in histories, plus one; 0 if it has none
	histories []history
}

type history struct {
	farm, zone                      int32
	queued, dead, diedQueued, empty bool
}

func (r *reading) follow(event *engine.Event) {
	state, isState := event.Kind.State()
	if isState && state != params.Dead && state != params.Destroyed || !isState && !bearsOnCosts(event.Kind) {
		return
	}
	h, place := history{farm: event.Farm, zone: r.background}, &r.places[event.Farm]
	if *place > 0 {
		h = r.histories[*place-1]
	}
	before := h
	switch kind := event.Kind; {
	case isState && state == params.Dead:
		h.dead, h.diedQueued = true, h.queued
	case isState:
		h.empty = true
	case kind == engine.Restocked:
		h = history{farm: h.farm, zone: h.zone}
	case kind == engine.ZoneChanged:
		h.zone = int32(event.Detail)
	case kind == engine.CullQueued || kind == engine.CullCancelled:
		h.queued = kind == engine.CullQueued
	case kind == engine.Vaccinated:
		r.count(event, VaccinatedFarms, VaccinatedAnimals)
	case kind == engine.Culled && !h.dead:
		r.count(event, CulledFarms, CulledAnimals)
	case kind == engine.Detected && h.diedQueued:
		r.count(event, DeadQueuedFarms, DeadQueuedAnimals)
	case kind == engine.Detected && h.dead:
		r.count(event, DeadFarms, DeadAnimals)
	}
	if h != before {
		r.move(event, before, -1)
		r.move(event, h, +1)
		if *place == 0 {
			r.histories = append(r.histories, h)
			*place = int32(len(r.histories))
		}
		r.histories[*place-1] = h
	}
}

func bearsOnCosts(kind engine.Kind) bool {
	switch kind {
	case engine.Restocked, engine.ZoneChanged, engine.CullQueued, engine.CullCancelled, engine.Vaccinated, engine.Culled, engine.Detected:
		return true
	}
	return false
}

func (r *reading) count(event *engine.Event, farms, animals Item) {
	farm := &r.farms[event.Farm]
	r.use(event.Day, Usage{farms, farm.Type, NoZone, 1})
	r.use(event.Day, Usage{animals, farm.Type, NoZone, int64(farm.Animals)})
}

// move puts a farm's animals into its zone, or takes them out.
func (r *reading) move(event *engine.Event, h history, sign int64) {
	if farm := &r.farms[event.Farm]; h.zone != NoZone && !h.empty {
		r.use(event.Day, Usage{ZoneAnimalDays, farm.Type, h.zone, sign * int64(farm.Animals)})
	}
}
