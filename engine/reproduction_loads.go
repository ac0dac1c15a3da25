package engine

import (
	"math"

	"github.com/hato-epi/hato/internal/random"
)

// A load is one size of shipment from one kind of herd, in one phase.
type load struct {
	// infected is, by day, the chance that it holds an infected animal.
	infected []float64
	// These add that up over the days on which the farm may ship, before its detection and after.
	hiddenDays, knownDays float64
	// sizes stand for the number of infected animals in a load that has any.
	sizes []loadSize
}

type loadSize struct{ animals, chance float64 }

type loadKey struct{ kind, phase, herd, animals int32 }

func (t *trader) load(farm int32, trip *trip, phase int) *load {
	f := &t.farms[farm]
	key := loadKey{int32(f.Type), int32(phase), f.Animals, trip.animals}
	if l := t.loads[key]; l != nil {
		return l
	}
	s := &t.senders[f.Type][phase]
	prevalence := s.chartPrevalence
	if t.within.bySize(int(f.Type)) {
		prevalence = t.clock.daily((*withinFarm).prevalence, int(f.Type), f.Animals, 0, int32(len(s.hidden)-1))
	}
	herd := float64(f.Animals)
	shipped := min(t.shipments.p.SizeScale*float64(trip.animals), herd)
	l := &load{infected: make([]float64, len(s.hidden))}
	for day, holds := 1, newDraw(shipped, herd); day < len(l.infected); day++ {
		l.infected[day] = holds.anyOf(prevalence[day] * herd)
		l.hiddenDays += s.hidden[day] * l.infected[day]
		l.knownDays += s.known[day] * l.infected[day]
	}
	// Days are cut into a few stretches of about equal risk, each with its mean number of infected animals.
	const stretches = 6
	var stretch loadSize
	for day, infected := range l.infected {
		free := (s.hidden[day] + s.known[day]) / max(l.hiddenDays+l.knownDays, 1e-300)
		stretch.animals, stretch.chance = stretch.animals+free*prevalence[day]*shipped, stretch.chance+free*infected
		if stretch.chance >= 1.0/stretches || day == len(l.infected)-1 && stretch.chance > 0 {
			l.sizes, stretch = append(l.sizes, loadSize{stretch.animals / stretch.chance, stretch.chance}), loadSize{}
		}
	}
	t.loads[key] = l
	return l
}

// A draw takes some of a group's animals. Numbers that are not whole are rounded at random, as shipments do.
type draw struct {
	taken, group float64
	// The chances for the last whole number of infected animals that was asked about, and for one more.
	whole, below, above float64
}

func newDraw(taken, group float64) draw { return draw{taken: taken, group: group, whole: -1} }

// anyOf returns the chance of taking any of so many infected animals.
func (d *draw) anyOf(infected float64) float64 {
	whole, part := math.Modf(min(infected, d.group))
	if whole != d.whole {
		d.whole, d.below, d.above = whole, d.anyOfWhole(whole), d.anyOfWhole(min(whole+1, d.group))
	}
	return d.below + part*(d.above-d.below)
}

func (d *draw) anyOfWhole(infected float64) float64 {
	taken, part := math.Modf(d.taken)
	chance := random.AnyMarked(taken, infected, d.group)
	if part > 0 {
		chance += part * (random.AnyMarked(taken+1, infected, d.group) - chance)
	}
	return chance
}

// throughMarket adds a link for each buyer that an infected load may reach.
func (t *trader) throughMarket(from link, phase int, arrival *trip, sizes []loadSize, markets int) {
	const negligible = 1e-5
	s, stops := t.shipments, &t.stops[t.shipments.route.contact]
	onward, animals := s.market(arrival)
	present := float64(animals)
	for _, i := range onward {
		next, l := &s.trips[i], from
		if l.to, l.share = next.destination, 0; l.to == NoFarm {
			continue
		}
		var passed []loadSize
		sale := newDraw(float64(next.animals), present)
		for _, size := range sizes {
			infected := min(size.animals*(1+s.p.MarketInfections), present)
			chance := sale.anyOf(infected)
			if l.share += size.chance * chance; s.isMarket(l.to) && chance > 0 {
				passed = append(passed, loadSize{infected * sale.taken / present / chance, size.chance * chance})
			}
		}
		if !s.isMarket(l.to) {
			buyer := stops.open(phase, noType, int(t.farms[l.to].Type))
			l.open = openShare{l.open.hidden * buyer.hidden, l.open.known * buyer.known}
			t.links = append(t.links, l)
		} else if markets+1 < maxMarkets && l.share > negligible {
			t.throughMarket(from, phase, next, passed, markets+1)
		}
	}
}
