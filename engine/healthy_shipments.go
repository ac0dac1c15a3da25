package engine

// sharedTrips draws Be-FAST's view of the shipments of healthy farms: their other ends, and every farm that shared
// their vehicles.
func (d *contactDraw) sharedTrips() {
	s := d.shipments
	if s == nil {
		return
	}
	trips := s.leaving.of(d.farm)
	if !d.outward {
		trips = s.arriving().of(d.farm)
	}
	d.eachTrip(trips, d.firstDay, func(i, day int32) {
		if !d.wentHealthy(i, day) {
			return
		}
		d.addEnds(i, day, ByShipment)
		if s.vehicles == nil {
			return
		}
		for _, links := range [2][]int32{s.vehicles.previous, s.vehicles.next} {
			for other := links[i]; other != noTrip; other = links[other] {
				d.addEnds(other, day, ByAnimalVehicle)
			}
		}
	})
}

// tripsOut draws whom the farm's healthy loads would have exposed, had they been infected.
func (d *contactDraw) tripsOut() {
	s := d.shipments
	d.eachTrip(s.leaving.of(d.farm), d.firstDay-int32(s.p.MarketDays), func(i, day int32) {
		if !d.wentHealthy(i, day) {
			return
		}
		trip := &s.trips[i]
		d.add(trip.destination, day, ByShipment)
		if s.isMarket(trip.destination) {
			sales, _ := s.market(trip)
			for _, sale := range sales {
				if sold := day + s.trips[sale].day - trip.day; d.wentHealthy(sale, sold) {
					d.add(s.trips[sale].destination, sold, ByShipment)
				}
			}
		}
		if s.vehicles == nil {
			return
		}
		for later := s.vehicles.next[i]; later != noTrip; later = s.vehicles.next[later] {
			if !d.went(later, day) {
				continue
			}
			for _, farm := range [2]int32{s.trips[later].origin, s.trips[later].destination} {
				if s.isFarm(farm) && !d.prevented(vehicleContact, d.farm, farm, day, d.draws) {
					d.add(farm, day, ByAnimalVehicle)
				}
			}
		}
	})
}

// tripsIn draws the farms whose healthy loads would have exposed this one, had they been infected.
func (d *contactDraw) tripsIn() {
	s := d.shipments
	d.eachTrip(s.arriving().of(d.farm), d.firstDay, func(i, day int32) {
		if !d.went(i, day) {
			return
		}
		trip := &s.trips[i]
		if !d.wasInfected(s.farmAt(trip.origin), day) {
			d.add(trip.origin, day, ByShipment)
		}
		if s.isMarket(trip.origin) {
			for _, supply := range s.between(s.arriving().of(trip.origin), trip.day-int32(s.p.MarketDays), trip.day) {
				if s.concerns(&s.trips[supply]) && d.wentHealthy(supply, day+s.trips[supply].day-trip.day) {
					d.add(s.trips[supply].origin, day, ByShipment)
				}
			}
		}
		d.addEarlierLoads(i, day)
	})
	d.eachTrip(s.leaving.of(d.farm), d.firstDay, func(i, day int32) {
		if d.went(i, day) {
			d.addEarlierLoads(i, day)
		}
	})
}

func (d *contactDraw) addEarlierLoads(i, day int32) {
	s := d.shipments
	if s.vehicles == nil {
		return
	}
	for earlier := s.vehicles.previous[i]; earlier != noTrip; earlier = s.vehicles.previous[earlier] {
		from := s.farmAt(s.trips[earlier].origin)
		if d.wentHealthy(earlier, day) && !d.prevented(vehicleContact, from, d.farm, day, d.draws) {
			d.add(from, day, ByAnimalVehicle)
		}
	}
}

func (d *contactDraw) eachTrip(trips []int32, firstDay int32, do func(trip, day int32)) {
	for day := firstDay; day <= d.lastDay && len(trips) > 0; day++ {
		d.shipments.eachTrip(trips, day, d.draws, func(i int32) { do(i, day) })
	}
}

// went draws whether the controls of its day let a trip go.
func (d *contactDraw) went(i, day int32) bool {
	s := d.shipments
	return !d.prevented(s.route.contact, s.farmAt(s.trips[i].origin), s.farmAt(s.trips[i].destination), day, d.draws)
}

func (d *contactDraw) wentHealthy(i, day int32) bool {
	return !d.wasInfected(d.shipments.farmAt(d.shipments.trips[i].origin), day) && d.went(i, day)
}

func (d *contactDraw) addEnds(i, day int32, cause Cause) {
	d.add(d.shipments.trips[i].origin, day, cause)
	d.add(d.shipments.trips[i].destination, day, cause)
}

func (d *contactDraw) add(place, day int32, cause Cause) {
	if d.shipments.isFarm(place) && place != d.farm && d.firstDay <= day && day <= d.lastDay && d.sought(cause) {
		d.found(place, day, cause)
	}
}
