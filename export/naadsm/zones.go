package naadsm

import (
	"slices"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/ingest/params"
)

// zones returns the model's zones, with a background if it names none, and the background's index.
func (s *sheet) zones() (all []params.Zone, background int) {
	all = s.parameters.Model.Zones
	background = slices.IndexFunc(all, func(z params.Zone) bool { return z.RadiusKm == 0 })
	if background < 0 {
		return append(slices.Clone(all), params.Zone{Name: "Background"}), len(all)
	}
	return all, background
}

// A zoneTally counts the farms of one type in one zone.
type zoneTally struct {
	farms int64
	// standing leaves out destroyed farms, and days sums it over the days.
	standing, days amount
}

// An occupancy follows which zone each farm is in.
type occupancy struct {
	background int
	zoneOf     map[int32]int // of the farms that have left the background
	tallies    [][]zoneTally // by zone, then type
}

func (s *sheet) occupancy() *occupancy {
	return share(s, "occupancy", func() *occupancy {
		zones, background := s.zones()
		c := s.census()
		width := len(s.types) + 1
		all := make([]zoneTally, len(zones)*width)
		o := &occupancy{background: background, zoneOf: map[int32]int{}, tallies: slices.Collect(slices.Chunk(all, width))}
		for i := range c.byType {
			everyFarm := c.byType[i][params.Susceptible]
			o.tallies[background][i] = zoneTally{farms: everyFarm[units], standing: everyFarm}
		}
		start := slices.Clone(all)
		s.onRun = append(s.onRun, func() {
			clear(o.zoneOf)
			copy(all, start)
		})
		c.onChange = append(c.onChange, func(farm int32, next params.State) {
			o.count(s, farm, c.states[farm], -1)
			o.count(s, farm, next, 1)
		})
		s.on(engine.ZoneChanged, func(event *engine.Event) {
			o.count(s, event.Farm, c.states[event.Farm], -1)
			o.zoneOf[event.Farm] = int(event.Detail)
			o.count(s, event.Farm, c.states[event.Farm], 1)
		})
		s.onEvening = append(s.onEvening, func() {
			for i := range all {
				all[i].days[units] += all[i].standing[units]
				all[i].days[animals] += all[i].standing[animals]
			}
		})
		return o
	})
}

func (o *occupancy) count(s *sheet, farm int32, state params.State, step int64) {
	zone, moved := o.zoneOf[farm]
	if !moved {
		zone = o.background
	}
	typeIndex, head := s.describe(farm)
	for _, i := range [...]int{0, typeIndex} {
		tally := &o.tallies[zone][i]
		tally.farms += step
		if state != params.Destroyed {
			tally.standing.add(step, head)
		}
	}
}

func (all catalogue) addZones() {
	all["unitsInZone"] = zoneCount(func(t *zoneTally) *int64 { return &t.farms })
	all["unitDaysInZone"] = zoneCount(func(t *zoneTally) *int64 { return &t.days[units] })
	all["animalDaysInZone"] = zoneCount(func(t *zoneTally) *int64 { return &t.days[animals] })
}

func zoneCount(count func(*zoneTally) *int64) variable {
	return func(s *sheet, r request) {
		o := s.occupancy()
		zones, _ := s.zones()
		for z := range zones {
			s.eachType(r, func(i int, typeLabel string) {
				s.addCount(r, r.name+label(zones[z].Name)+typeLabel, count(&o.tallies[z][i]))
			})
		}
	}
}
