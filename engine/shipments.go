package engine

import "github.com/hato-epi/hato/internal/random"

// installShipments replays the network's movements from a random day of their period, over and over.
// A shipment that is not stopped infects its destination when it holds an infected animal.
func installShipments(e *epidemic) {
	p := e.model.Shipments
	if p == nil || !p.Enabled || e.world.timetable() == nil {
		return
	}
	timetable := e.world.timetable()
	var startDay int32
	e.on.reset = append(e.on.reset, func() {
		stream := e.stream(forCalendar, NoFarm)
		startDay = int32(stream.IntN(int(timetable.periodDays)))
	})
	e.on.spread = append(e.on.spread, func() {
		today := (startDay + e.day - 1) % timetable.periodDays
		for _, r := range e.infected {
			for i, trip := range timetable.leaving(r.farm, today) {
				stream := e.stream(forShipments, r.farm).Sub(uint64(i))
				if e.quarantined(r.farm) || e.quarantined(trip.destination) || e.zones.forbids(r.farm, trip.destination) ||
					e.stopped(animalContact, r.farm, trip.destination, &stream) {
					continue
				}
				animals := e.infectedAmong(r, trip.animals, &stream)
				e.exposures.add(trip.destination, exposure{source: r.farm, animals: animals, cause: ByShipment, adequate: animals > 0})
			}
		}
	})
}

// infectedAmong draws how many of the animals shipped from a farm are infected.
func (e *epidemic) infectedAmong(r *record, shipped int32, stream *random.Stream) int32 {
	herd := int(e.farms[r.farm].Animals)
	// Rounding at random keeps the mean.
	infected := min(int(e.within.prevalence(r)*float64(herd)+stream.Float64()), herd)
	return int32(stream.Hypergeometric(min(max(int(shipped), 1), herd), infected, herd))
}
