package engine

import (
	"slices"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/random"
)

// ByShipment marks spread by the animals that the network moves.
const ByShipment Cause = 3

var shipmentRoute = route{
	cause: ByShipment, name: "shipment", section: "shipments", stream: 5,
	english: "animal movement", spanish: "movimiento de animales",
	contact: animalContact, tracing: tracedAsAnimals, longRange: true,
	install: installShipments, reproduce: (*reproducer).byShipments,
}

// shipments moves animals along the network, from a random day of its period. Either the recorded calendar is
// replayed, or each day has a Poisson number of shipments around its recorded count, each a recorded one drawn at
// random. A shipment that is not stopped infects its destination when it holds an infected animal.
// At a market, animals mix with the others there, and go on with the market's own shipments.
type shipments struct {
	*epidemic
	*timetable
	route    *route
	p        *params.Shipments
	vehicles *animalVehicles
	startDay int32
	// allHosts says that every farm can catch the disease.
	allHosts bool
}

// maxMarkets ends a chain of markets that send to one another on the same day.
const maxMarkets = 5

func installShipments(e *epidemic, route *route) bool {
	p := e.model.Shipments
	if p == nil || !p.Enabled || e.world.timetable() == nil {
		return false
	}
	s := &shipments{epidemic: e, timetable: e.world.timetable(), p: p, route: route, allHosts: e.hosts.hasAll()}
	e.shipments = s
	e.on.reset = append(e.on.reset, func() {
		stream := e.stream(forCalendar, NoFarm)
		s.startDay = int32(stream.IntN(int(s.periodDays)))
	})
	senders := newRoster(e, func(r *record, previous, next state) bool {
		return whenInfected(r, previous, next) && len(s.leaving.of(r.farm)) > 0
	})
	e.on.spread = append(e.on.spread, func() { senders.visit(s.spread) })
	return true
}

func (s *shipments) spread(r *record) (maySendAgain bool) {
	if s.quarantined(r.farm) {
		return false
	}
	stream := s.stream(s.route.stream, r.farm)
	s.eachTrip(s.leaving.of(r.farm), s.day, &stream, func(i int32) { s.send(r, i, &stream) })
	return true
}

// eachTrip passes on those of a place's trips that are made on a day of the outbreak, or before it.
func (s *shipments) eachTrip(trips []int32, day int32, stream *random.Stream, do func(trip int32)) {
	date := ((s.startDay+day-1)%s.periodDays + s.periodDays) % s.periodDays
	if s.p.Mode == params.Resample {
		for range stream.Poisson(s.p.RateScale * s.inSeason(s.p.Season, day) * float64(s.perDay[date]) * float64(len(trips)) / float64(len(s.trips))) {
			do(trips[stream.IntN(len(trips))])
		}
		return
	}
	for _, i := range s.between(trips, date, date) {
		do(i)
	}
}

func (s *shipments) send(r *record, i int32, stream *random.Stream) {
	trip := &s.trips[i]
	if s.barred(r.farm, trip.destination, stream) {
		return
	}
	herd := int(s.farms[r.farm].Animals)
	infected := min(roundAtRandom(s.within.prevalence(r)*float64(herd), stream), herd)
	infected = stream.Hypergeometric(min(roundAtRandom(s.p.SizeScale*float64(trip.animals), stream), herd), infected, herd)
	if infected == 0 && s.logsHealthy() { // with numbers of its own, so that tracing leaves the next load's luck alone
		stream = s.lend(stream.Sub(uint64(i)))
	}
	s.deliver(r.farm, trip, infected, 0, 0, stream)
	if (infected > 0 || s.logsHealthy()) && s.vehicles != nil {
		s.carryOn(r.farm, i, infected > 0, stream)
	}
}

// roundAtRandom keeps the mean.
func roundAtRandom(x float64, stream *random.Stream) int { return int(x + stream.Float64()) }

// barred draws whether a shipment between two places is prevented.
func (s *shipments) barred(from, to int32, stream *random.Stream) bool {
	return s.prevented(s.route.contact, from, s.farmAt(to), s.day, stream)
}

// logsHealthy says that a load is followed through its market and its vehicle's round even if it infects nothing.
func (s *shipments) logsHealthy() bool { return s.log != nil && s.log.keepsHealthy }

func (s *shipments) concerns(trip *trip) bool {
	return s.world.carriesHosts(s.timetable, trip, s.hosts)
}

// market gives the trips on which an arriving load's animals may leave, and the animals that they mix with.
func (s *shipments) market(arrival *trip) (onward []int32, present int) {
	onward = s.between(s.leaving.of(arrival.destination), arrival.day, arrival.day+int32(s.p.MarketDays))
	arrived := s.between(s.arriving().of(arrival.destination), arrival.day, arrival.day)
	if !s.allHosts {
		apart := func(i int32) bool { return !s.concerns(&s.trips[i]) }
		onward, arrived = slices.DeleteFunc(slices.Clone(onward), apart), slices.DeleteFunc(slices.Clone(arrived), apart)
	}
	return onward, max(s.animalsOn(onward), s.animalsOn(arrived))
}

func (s *shipments) deliver(source int32, trip *trip, infected int, delayDays, markets int32, stream *random.Stream) {
	switch to := trip.destination; {
	case to == NoFarm || to == source:
	case !s.isMarket(to):
		s.exposures.addAfter(delayDays, to, exposure{source: source, animals: int32(infected), cause: ByShipment, adequate: infected > 0})
	case infected > 0 && markets < maxMarkets || markets == 0 && s.logsHealthy():
		onward, present := s.market(trip)
		infected = min(roundAtRandom(float64(infected)*(1+s.p.MarketInfections), stream), present)
		for _, i := range onward {
			next := &s.trips[i]
			taken := stream.Hypergeometric(int(next.animals), infected, present)
			infected, present = infected-taken, present-int(next.animals)
			draws := stream
			if taken == 0 {
				if !s.logsHealthy() {
					continue
				}
				draws = new(stream.Sub(uint64(i)))
			}
			if !s.barred(NoFarm, next.destination, draws) {
				s.deliver(source, next, taken, delayDays+next.day-trip.day, markets+1, draws)
			}
		}
	}
}
