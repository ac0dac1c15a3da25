package engine

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hato-epi/hato/ingest/params"
)

// A trader works out what the shipments of one farm after another infect. It is for one goroutine.
type trader struct {
	*reproducer
	senders [][phases]sender // by production type
	season  []float64
	clock   *herdClock
	loads   map[loadKey]*load
	links   []link
}

// A sender gives, by day, the chance that a farm is infected and free to ship: before its detection, and after.
type sender struct{ hidden, known, chartPrevalence []float64 }

// A link is one way from a trip of the source to a farm.
type link struct {
	to, trip int32
	load     *load
	// share is the chance that an infected load leads to an infected animal at the farm: 1 unless through markets.
	share float64
	open  openShare
}

func (r *reproducer) byShipments(ctx context.Context, _ *route) error {
	senders, season := make([][phases]sender, len(r.courses)), r.meanSeason(r.shipments.p.Season)
	for kind, courses := range r.courses {
		if courses != nil {
			senders[kind] = [phases]sender{newSender(&courses[asIndex]), newSender(&courses[onAlert])}
		}
	}
	return r.eachSource(ctx, func() func(int32) {
		t := &trader{reproducer: r, senders: senders, season: season, loads: map[loadKey]*load{}}
		t.clock = newHerdClock(r.epidemic)
		return func(farm int32) {
			if len(r.shipments.leaving.of(farm)) > 0 {
				r.add(r.result.ByTrade, farm, [phases]float64{t.infected(farm, asIndex), t.infected(farm, onAlert)})
			}
		}
	})
}

func newSender(c *course) (s sender) {
	for _, bySince := range c.days() {
		var hidden, free, prevalence float64
		for since := range bySince {
			for _, standing := range bySince[since] {
				if free, prevalence = free+standing.free, prevalence+standing.prevalence; since == 0 {
					hidden = free
				}
			}
		}
		s.hidden, s.known = append(s.hidden, hidden), append(s.known, free-hidden)
		s.chartPrevalence = append(s.chartPrevalence, min(prevalence/max(free, 1e-300), 1))
	}
	return s
}

// openIfKnown is the share of a day's shipments let through, for a farm that is detected by some later day.
func (s *sender) openIfKnown(open openShare, day int) float64 {
	return open.known + (open.hidden-open.known)*s.hidden[day]/max(s.hidden[day]+s.known[day], 1e-300)
}

func (t *trader) infected(farm int32, phase int) (farms float64) {
	kind, table, stops := int(t.farms[farm].Type), t.shipments.timetable, &t.stops[t.shipments.route.contact]
	t.links = t.links[:0]
	for _, i := range table.leaving.of(farm) {
		trip := &table.trips[i]
		switch to := trip.destination; {
		case to == NoFarm:
		case table.isMarket(to):
			l := link{trip: i, load: t.load(farm, trip, phase), open: stops.open(phase, kind, noType)}
			t.throughMarket(l, phase, trip, l.load.sizes, 0)
		default:
			t.links = append(t.links, link{to, i, t.load(farm, trip, phase), 1, stops.open(phase, kind, int(t.farms[to].Type))})
		}
	}
	slices.SortStableFunc(t.links, func(a, b link) int { return int(cmp.Or(a.to-b.to, a.trip-b.trip)) })
	for rest := t.links; len(rest) > 0; {
		var same []link
		if same, rest = toOneFarm(rest); same[0].to == farm || t.farms[same[0].to].Animals == 0 || !t.catches(same[0].to) {
			continue
		}
		if s := &t.senders[kind][phase]; t.shipments.p.Mode == params.Resample {
			farms += t.resampled(s, same)
		} else {
			farms += t.replayed(s, same)
		}
	}
	return farms
}

// toOneFarm takes the links to the first farm off a sorted list, and joins those that start with one trip.
func toOneFarm(links []link) (same, rest []link) {
	same, rest = links[:1], links[1:]
	for ; len(rest) > 0 && rest[0].to == same[0].to; rest = rest[1:] {
		if last := &same[len(same)-1]; last.trip == rest[0].trip {
			last.share += (1 - last.share) * rest[0].share
		} else {
			same = append(same, rest[0])
		}
	}
	return same, rest
}

// unreached is the chance of escape below which later trips to a farm add nothing.
const unreached = 1e-7

// replayed adds up the chances that each trip, falling on each day of the infection, is the first to infect the farm.
func (t *trader) replayed(s *sender, links []link) (chance float64) {
	period := int(t.shipments.periodDays)
	// earlier counts back from a link through the repeating calendar, and gives the days between the two.
	earlier := func(k, back int) (*link, int) {
		turns := (back - k + len(links) - 1) / len(links)
		l := &links[k-back+turns*len(links)]
		return l, int(t.shipments.trips[links[k].trip].day-t.shipments.trips[l.trip].day) + turns*period
	}
	for k, l := range links {
		if _, gap := earlier(k, 1); gap >= len(s.hidden) {
			chance += l.share * (l.open.hidden*l.load.hiddenDays + l.open.known*l.load.knownDays)
			continue
		}
		for day := 1; day < len(s.hidden); day++ {
			hidden, known := 1.0, 1.0
			for back := 1; known > unreached; back++ {
				before, gap := earlier(k, back)
				if gap >= day {
					break
				}
				infects := before.share * before.load.infected[day-gap]
				hidden *= 1 - infects*before.open.hidden
				known *= 1 - infects*s.openIfKnown(before.open, day-gap)
			}
			chance += l.share * l.load.infected[day] * (s.hidden[day]*l.open.hidden*hidden + s.known[day]*l.open.known*known)
		}
	}
	return chance / float64(period)
}

// resampled adds up the chances that each day is the first to infect the farm, at the period's mean rate of trips.
func (t *trader) resampled(s *sender, links []link) (chance float64) {
	rate, hidden, known := t.shipments.p.RateScale/float64(t.shipments.periodDays), 1.0, 1.0
	for day := 1; day < len(s.hidden) && known > unreached; day++ {
		var hazard openShare
		for i := range links {
			l := &links[i]
			trips := rate * t.season[day] * l.share * l.load.infected[day]
			hazard.hidden, hazard.known = hazard.hidden+trips*l.open.hidden, hazard.known+trips*l.open.known
		}
		today := happens(hazard.hidden)
		chance += s.hidden[day]*hidden*today + s.known[day]*known*happens(hazard.known)
		hidden, known = hidden*(1-today), known*(1-happens(s.openIfKnown(hazard, day)))
	}
	return chance
}

// happens is 1 − exp(−hazard), by its series where that is quicker.
func happens(hazard float64) float64 {
	if hazard < 0.01 {
		return hazard * (1 - hazard*(1.0/2-hazard*(1.0/6-hazard*(1.0/24))))
	}
	return -math.Expm1(-hazard)
}
