package engine

import (
	"sort"
	"sync"

	"github.com/hato-epi/hato/internal/countsort"
	"github.com/hato-epi/hato/network"
)

// A timetable finds the shipments of a place on the days of the recorded period, which repeats for ever.
// Places are the farms, by their index, and then the markets. All other holdings are NoFarm.
type timetable struct {
	firstMarket int32
	firstDate   int32 // days since 1970
	periodDays  int32
	trips       []trip // in the order of their days
	// perDay counts each day's trips.
	perDay   []int32
	leaving  tripIndex
	arriving func() tripIndex
}

type trip struct {
	day                 int32 // from the start of the period
	origin, destination int32
	animals, vehicle    int32
}

const noVehicle = -1

// A tripIndex lists the trips of place p as trips[first[p]:first[p+1]], in the order of their days.
type tripIndex struct{ first, trips []int32 }

func newTimetable(farms int, net *network.Network) *timetable {
	if net == nil || len(net.Shipments) == 0 {
		return nil
	}
	placeOf, places := make([]int32, len(net.Holdings)), farms
	for i, holding := range net.Holdings {
		switch holding.Role {
		case network.Market:
			placeOf[i] = int32(places)
			places++
		case network.Slaughterhouse:
			placeOf[i] = NoFarm
		default:
			placeOf[i] = holding.Farm
		}
	}
	start := net.Shipments[0].Day
	t := &timetable{firstMarket: int32(farms), firstDate: start, periodDays: net.Shipments[len(net.Shipments)-1].Day - start + 1}
	t.trips, t.perDay = make([]trip, len(net.Shipments)), make([]int32, t.periodDays)
	for i, s := range net.Shipments {
		t.trips[i] = trip{day: s.Day - start, origin: placeOf[s.Origin], destination: placeOf[s.Destination], animals: max(s.Animals, 1), vehicle: s.Vehicle}
		if net.Vehicles[s.Vehicle] == "" {
			t.trips[i].vehicle = noVehicle
		}
		t.perDay[s.Day-start]++
	}
	t.leaving = t.indexBy(places, func(t *trip) int32 { return t.origin })
	t.arriving = sync.OnceValue(func() tripIndex { return t.indexBy(places, func(t *trip) int32 { return t.destination }) })
	return t
}

// indexBy leaves out the trips of NoFarm.
func (t *timetable) indexBy(places int, placeOf func(*trip) int32) tripIndex {
	byPlace := countsort.New(places)
	for i := range t.trips {
		if place := placeOf(&t.trips[i]); place != NoFarm {
			byPlace.Count(place)
		}
	}
	trips := make([]int32, byPlace.Total())
	for i := range t.trips {
		if place := placeOf(&t.trips[i]); place != NoFarm {
			trips[byPlace.Place(place)] = int32(i)
		}
	}
	return tripIndex{byPlace.Starts(), trips}
}

func (x tripIndex) of(place int32) []int32 { return x.trips[x.first[place]:x.first[place+1]] }

func (t *timetable) isMarket(place int32) bool { return place >= t.firstMarket }

func (t *timetable) isFarm(place int32) bool { return place != NoFarm && !t.isMarket(place) }

func (t *timetable) farmAt(place int32) int32 {
	if t.isMarket(place) {
		return NoFarm
	}
	return place
}

func (t *timetable) farmsOn(trip *trip) (farms int) {
	for _, place := range [2]int32{trip.origin, trip.destination} {
		if t.isFarm(place) {
			farms++
		}
	}
	return farms
}

// between returns those of a place's trips that fall from one day of the period to another.
func (t *timetable) between(trips []int32, firstDay, lastDay int32) []int32 {
	trips = trips[sort.Search(len(trips), func(i int) bool { return t.trips[trips[i]].day >= firstDay }):]
	return trips[:sort.Search(len(trips), func(i int) bool { return t.trips[trips[i]].day > lastDay })]
}

func (t *timetable) animalsOn(trips []int32) (animals int) {
	for _, i := range trips {
		animals += int(t.trips[i].animals)
	}
	return animals
}
