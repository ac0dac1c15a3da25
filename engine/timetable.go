package engine

import (
	"sort"

	"github.com/hato-epi/hato/network"
)

// A timetable finds the shipments that leave a farm for another farm on a day of the recorded period.
type timetable struct {
	periodDays int32
	// The trips of farm f are trips[first[f]:first[f+1]], in the order of their days.
	first []int32
	trips []trip
}

type trip struct {
	day         int32 // from the start of the period
	destination int32
	animals     int32
}

func newTimetable(farms int, net *network.Network) *timetable {
	if net == nil || len(net.Shipments) == 0 {
		return nil
	}
	start := net.Shipments[0].Day
	t := &timetable{periodDays: net.Shipments[len(net.Shipments)-1].Day - start + 1, first: make([]int32, farms+2)}
	betweenFarms := func(do func(origin int32, t trip)) {
		for _, s := range net.Shipments {
			origin, destination := net.Holdings[s.Origin].Farm, net.Holdings[s.Destination].Farm
			if origin != network.NoFarm && destination != network.NoFarm {
				do(origin, trip{day: s.Day - start, destination: destination, animals: s.Animals})
			}
		}
	}
	// A counting sort; filling moves each start one place down, to where it belongs.
	betweenFarms(func(origin int32, _ trip) { t.first[origin+2]++ })
	for i := 1; i < len(t.first); i++ {
		t.first[i] += t.first[i-1]
	}
	t.trips = make([]trip, t.first[farms+1])
	betweenFarms(func(origin int32, next trip) {
		t.trips[t.first[origin+1]] = next
		t.first[origin+1]++
	})
	return t
}

func (t *timetable) leaving(farm, day int32) []trip {
	trips := t.trips[t.first[farm]:t.first[farm+1]]
	first := sort.Search(len(trips), func(i int) bool { return trips[i].day >= day })
	end := first
	for end < len(trips) && trips[end].day == day {
		end++
	}
	return trips[first:end]
}
