package engine

import (
	"context"
	"math"
	"slices"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/prodtype"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/internal/spatial"
)

// stops are the shares of one kind of contact that restrictions stop, by production type.
type stops struct {
	national []float64
	// detected is for a detected farm: the stricter of its own restriction and its own zone's.
	detected []float64
}

// An openShare is the share of contacts that take place, up to a farm's detection and after it.
type openShare struct{ hidden, known float64 }

// noType stands for a market.
const noType = -1

func stopsOf(e *epidemic) (all [contactKinds]stops) {
	for kind := range all {
		all[kind] = stops{make([]float64, len(e.world.types)), make([]float64, len(e.world.types))}
	}
	raise := func(p *params.Restriction, shares func(*stops) []float64) {
		if p == nil || !p.Enabled {
			return
		}
		for kind, given := range [contactKinds]params.PerType[float64]{
			animalContact: p.Animals, vehicleContact: p.Vehicles, personContact: p.People,
		} {
			for i, share := range orZero(prodtype.Optional(e.types, "", given)) {
				shares(&all[kind])[i] = max(shares(&all[kind])[i], share)
			}
		}
	}
	detected := func(s *stops) []float64 { return s.detected }
	raise(e.model.FarmRestriction, detected)
	for _, zone := range []*params.TimedZone{e.model.ProtectionZone, e.model.SurveillanceZone} {
		if zone != nil && zone.Enabled {
			raise(&zone.Restriction, detected)
			break
		}
	}
	if p := e.model.NationalRestriction; p != nil {
		raise(&p.Restriction, func(s *stops) []float64 { return s.national })
	}
	return all
}

func (s *stops) open(phase, from, to int) openShare {
	var national, own float64
	if from != noType {
		national, own = s.national[from], s.detected[from]
	}
	if to != noType {
		national = max(national, s.national[to])
	}
	return openShare{1 - float64(phase)*national, 1 - max(national, own)}
}

// A visitedClass is the production types that one kind of visitor treats alike.
type visitedClass struct{ rate, probability, national float64 }

// byVisitors: a visit is followed by (max_visits − 1) / 2 calls on average.
// They are shared among the farms in range by their rates.
func (r *reproducer) byVisitors(ctx context.Context, route *route) error {
	v := r.visitors[slices.IndexFunc(r.visitors, func(v *visitors) bool { return v.route == route })]
	var classes []visitedClass
	classOf := make([]int, len(r.courses))
	for kind := range classOf {
		class := visitedClass{v.rate[kind], v.probability[kind], r.stops[route.contact].national[kind]}
		if r.courses[kind] == nil {
			class.probability = 0
		}
		if !slices.Contains(classes, class) {
			classes = append(classes, class)
		}
		classOf[kind] = slices.Index(classes, class)
	}
	bands, responses := make([]*spatial.Bands, len(classes)), make([][]*spatial.Response, len(classes))
	for class := range classes {
		bands[class] = r.bandsOf(func(kind int) bool { return classOf[kind] == class })
		responses[class] = r.visitResponses(v, slices.Index(classOf, class))
	}
	// The result hardly depends on the count, where that is large.
	edge, coarseness := []float64{math.Nextafter(max(v.p.RangeKm, 1e-9), math.Inf(1))}, r.coarseness(2)
	return r.eachSource(ctx, func() func(int32) {
		counts := make([]float64, len(classes))
		return func(farm int32) {
			f, rates := &r.farms[farm], 0.0
			for class := range classes {
				if bands[class].Count(counts[class:class+1], f.XKm, f.YKm, edge, coarseness); class == classOf[f.Type] {
					counts[class]--
				}
				rates += counts[class] * classes[class].rate
			}
			calls := v.rate[f.Type] * float64(v.p.MaxVisits-1) / 2
			for class, c := range classes {
				if count := counts[class]; count > 0 && rates > 0 {
					index, alert := responses[class][f.Type].At(calls * c.rate / rates * c.probability)
					r.add(r.result.ByVisitors, farm, [phases]float64{count * index, count * alert})
				}
			}
		}
	})
}

// visitResponses is by the source's type.
func (r *reproducer) visitResponses(v *visitors, to int) []*spatial.Response {
	type key struct {
		courses *[phases]course
		open    [phases]openShare
	}
	responses, known := make([]*spatial.Response, len(r.courses)), map[key]*spatial.Response{}
	stops := &r.stops[v.route.contact]
	for from, courses := range r.courses {
		k := key{courses, [phases]openShare{stops.open(asIndex, from, to), stops.open(onAlert, from, to)}}
		if courses != nil && known[k] == nil {
			known[k] = r.hazardResponse(source{courses: courses, season: v.p.Season, open: &k.open})
		}
		responses[from] = known[k]
	}
	return responses
}

// byContacts takes NAADSM's contacts as spread evenly over all the farms of the receiving type.
func (r *reproducer) byContacts(ctx context.Context, route *route, kind string, part []float64) error {
	for from, row := range r.contactsByPair(route, kind) {
		for to, rule := range row {
			if rule != nil && r.courses[from] != nil && r.courses[to] != nil && ctx.Err() == nil {
				r.byContactRule(part, route, rule, from, to)
			}
		}
	}
	return ctx.Err()
}

func (r *reproducer) byContactRule(part []float64, route *route, rule *params.Contact, from, to int) {
	targets := float64(len(r.world.farmsByType()[to]))
	if from == to {
		targets--
	}
	if targets <= 0 || rule.Rate == 0 {
		return
	}
	days := [phases][]contactDay{
		r.contactDays(route, rule, from, to, asIndex), r.contactDays(route, rule, from, to, onAlert),
	}
	charted, bySize, shares := r.within.infectedChart[from] != nil, r.within.bySize(from), []float64(nil)
	if rule.ShippedShare != nil && rule.Kind == params.Direct && !r.model.Rules.InfectByPrevalence && (charted || bySize) {
		const quantiles = 16
		for i := range quantiles {
			shares = append(shares, rule.ShippedShare.Quantile((float64(i)+0.5)/quantiles))
		}
	}
	infected := newBySize(shares != nil, func(animals int32) (sums [phases]float64) {
		growing := newHerdClock(r.epidemic).daily((*withinFarm).prevalence, from, animals, 0, horizon(r.epidemic))
		for phase := range sums {
			for _, d := range days[phase] {
				if !charted {
					d.prevalence = growing[d.day]
				}
				sums[phase] += d.contacts * contactInfects(rule, charted, shares, d.prevalence, float64(animals))
			}
			sums[phase] = -targets * math.Expm1(-sums[phase]/targets)
		}
		return sums
	})
	for _, farm := range r.world.farmsByType()[from] {
		r.add(part, farm, between(infected.around(r.farms[farm].Animals)))
	}
}

func contactInfects(rule *params.Contact, charted bool, shippedShares []float64, prevalence, herd float64) float64 {
	switch {
	case shippedShares != nil:
		chance := 0.0
		for _, share := range shippedShares {
			chance += random.AnyMarked(min(max(math.Round(share*herd), 1), herd), math.Round(prevalence*herd), herd)
		}
		return chance / float64(len(shippedShares))
	case charted && rule.Kind == params.Direct:
		return prevalence
	}
	return rule.Probability
}

// A contactDay is the expected contacts that may infect on one day, from farms in one state.
type contactDay struct {
	day                  int
	contacts, prevalence float64
}

func (r *reproducer) contactDays(route *route, rule *params.Contact, from, to, phase int) (list []contactDay) {
	direct, season := rule.Kind == params.Direct, r.meanSeason(rule.Season)
	open := r.stops[route.contact].open(phase, from, to)
	infects := [...]bool{latent: direct && rule.LatentInfects, subclinical: rule.SubclinicalInfects, clinical: true}
	for day, bySince := range r.courses[from][phase].days() {
		for now := latent; now <= clinical; now++ {
			d := contactDay{day: day}
			for since := range bySince {
				s, rate := bySince[since][now], rule.Rate*season[day]*open.known
				if since == 0 {
					rate = rule.Rate * season[day] * open.hidden
				}
				if rule.Multiplier != nil {
					rate *= rule.Multiplier.At(float64([phases]int{since, day}[phase]))
				}
				if !direct {
					s.free = s.all
				}
				d.contacts, d.prevalence = d.contacts+rate*s.free, d.prevalence+rate*s.prevalence
			}
			if infects[now] && d.contacts > 0 {
				d.prevalence /= d.contacts
				list = append(list, d)
			}
		}
	}
	return list
}
