package engine

import (
	"cmp"
	"math"
	"slices"

	"github.com/hato-epi/hato/internal/prodtype"
	"github.com/hato-epi/hato/internal/random"
)

// ByAnimalVehicle marks spread by the vehicles that carry shipments.
const ByAnimalVehicle Cause = 8

var animalVehicleRoute = route{
	cause: ByAnimalVehicle, name: "animal_vehicle", section: "animal_vehicles", stream: shipmentRoute.stream,
	english: "animal vehicle", spanish: "vehículo de animales",
	contact: vehicleContact, tracing: tracedAsAnimalVehicles, longRange: true,
	install: installAnimalVehicles,
}

// animalVehicles: a vehicle that has carried an infected animal may infect each farm at which it later loads or
// unloads on the same round.
type animalVehicles struct {
	*rounds
	route       *route
	probability []float64
}

// rounds link each trip to the one before and after it in its vehicle, or to noTrip.
type rounds struct{ previous, next []int32 }

const noTrip = -1

type roundRule struct {
	maxVisits int
	sharedKm  float64
	hosts     typeSet
}

func installAnimalVehicles(e *epidemic, route *route) bool {
	p := e.model.AnimalVehicles
	if p == nil || !p.Enabled || e.shipments == nil {
		return false
	}
	e.shipments.vehicles = &animalVehicles{
		rounds: e.world.roundsBy(roundRule{p.MaxVisits, p.SharedKm, e.hosts}), route: route,
		probability: prodtype.Required(e.types, "animal_vehicles.probability", p.Probability),
	}
	return true
}

func (w *World) roundsBy(rule roundRule) *rounds {
	w.planning.Lock()
	defer w.planning.Unlock()
	if w.rounds[rule] == nil {
		w.rounds[rule] = w.planRounds(w.timetable(), rule)
	}
	return w.rounds[rule]
}

// planRounds takes each vehicle's trips of a day in the order of the records, and starts a new round when one is full.
func (w *World) planRounds(t *timetable, rule roundRule) *rounds {
	r := &rounds{slices.Repeat([]int32{noTrip}, len(t.trips)), slices.Repeat([]int32{noTrip}, len(t.trips))}
	type load struct {
		vehicle int64
		trip    int32
	}
	var loads []load
	first := int32(0)
	for _, count := range t.perDay {
		loads = loads[:0]
		for i := first; i < first+count; i++ {
			vehicle, known := w.vehicleOf(t, &t.trips[i], rule.sharedKm)
			if known && w.carriesHosts(t, &t.trips[i], rule.hosts) {
				loads = append(loads, load{vehicle, i})
			}
		}
		first += count
		slices.SortFunc(loads, func(a, b load) int { return cmp.Or(cmp.Compare(a.vehicle, b.vehicle), cmp.Compare(a.trip, b.trip)) })
		visits := 0
		for i, l := range loads {
			calls := t.farmsOn(&t.trips[l.trip])
			if visits += calls; i > 0 && loads[i-1].vehicle == l.vehicle && visits <= rule.maxVisits {
				r.next[loads[i-1].trip], r.previous[l.trip] = l.trip, loads[i-1].trip
			} else {
				visits = calls
			}
		}
	}
	return r
}

// vehicleOf gives a trip that names no vehicle that of its origin's square, as a negative number.
func (w *World) vehicleOf(t *timetable, trip *trip, sharedKm float64) (vehicle int64, known bool) {
	if trip.vehicle != noVehicle || sharedKm == 0 || !t.isFarm(trip.origin) {
		return int64(trip.vehicle), trip.vehicle != noVehicle
	}
	const half = 1 << 30
	square := func(km float64) int64 { return int64(min(max(math.Floor(km/sharedKm), -half+1), half-1)) + half }
	return -(square(w.farms[trip.origin].XKm)<<31 | square(w.farms[trip.origin].YKm)), true
}

// carryOn takes a vehicle through the rest of its round.
func (s *shipments) carryOn(source, after int32, contaminated bool, stream *random.Stream) {
	for i := s.vehicles.next[after]; i != noTrip; i = s.vehicles.next[i] {
		trip := &s.trips[i]
		if from := s.farmAt(trip.origin); from != NoFarm && (s.quarantined(from) || s.states[from] == destroyed) || s.barred(s.farmAt(trip.origin), trip.destination, stream) {
			continue
		}
		for _, farm := range [2]int32{trip.origin, trip.destination} {
			if s.isFarm(farm) && farm != source && !s.prevented(s.vehicles.route.contact, source, farm, s.day, stream) {
				adequate := contaminated && stream.Chance(s.vehicles.probability[s.farms[farm].Type])
				s.exposures.add(farm, exposure{source: source, cause: ByAnimalVehicle, adequate: adequate})
			}
		}
	}
}
