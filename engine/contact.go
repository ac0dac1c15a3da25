package engine

import (
	"math"
	"slices"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/internal/spatial"
)

// contactSpread is NAADSM's direct and indirect contact. Each day an infected farm makes a number of contacts with
// each type of farm. A contact goes to the farm whose distance best matches a drawn one; of several, larger herds
// are likelier. Quarantined farms take no part in direct contact, and zones forbid some movements.
type contactSpread struct {
	*epidemic
	routes [][]contactRoute // by source type
	search spatial.RingSearch
	// The contact being placed.
	source int32
	direct bool
	draws  random.Stream
}

type contactRoute struct {
	*params.Contact
	direct  bool
	targets *spatial.Tree
}

// sameDistanceKm absorbs the rounding of coordinates, and the model of the Earth that placed them.
const sameDistanceKm = 0.005

func installContactSpread(e *epidemic) {
	if len(e.model.Contacts) == 0 {
		return
	}
	c := &contactSpread{epidemic: e, routes: make([][]contactRoute, len(e.world.types))}
	c.search = spatial.RingSearch{Eligible: c.canReceive, TieKm: sameDistanceKm}
	for _, kind := range []string{params.Direct, params.Indirect} {
		rules := byPair(e, "contact", e.model.Contacts, func(rule *params.Contact) *params.Pair {
			if rule.Kind != kind {
				return nil
			}
			return &rule.Pair
		})
		for from := range rules {
			for to, rule := range rules[from] {
				if rule != nil && rule.Rate > 0 {
					c.routes[from] = append(c.routes[from], contactRoute{rule, kind == params.Direct, e.world.byHerdSize[to]()})
				}
			}
		}
	}
	e.on.spread = append(e.on.spread, c.spread)
}

func (c *contactSpread) spread() {
	for _, r := range c.infected {
		routes, stream := c.routes[c.farms[r.farm].Type], c.stream(forContacts, r.farm)
		for i := range routes {
			if route := &routes[i]; c.canSend(r, route) {
				for contact := range c.count(r, route, &stream) {
					c.draws = stream.Sub(uint64(contact))
					c.send(r, route, &c.draws)
				}
			}
		}
	}
}

func (c *contactSpread) canSend(r *record, route *contactRoute) bool {
	if route.direct && c.quarantined(r.farm) {
		return false
	}
	switch c.states[r.farm] {
	case latent:
		return route.direct && route.LatentInfects
	case subclinical:
		return route.SubclinicalInfects
	}
	return true
}

func (c *contactSpread) count(r *record, route *contactRoute, stream *random.Stream) int {
	multiplier := route.Multiplier
	if inZone := c.zones.multiplier(r.farm, route.direct); inZone != nil {
		multiplier = inZone
	}
	rate := route.Rate * c.inSeason(route.Season, c.day)
	if multiplier != nil {
		rate *= multiplier.At(c.daysSinceDetection())
	}
	if route.Fixed {
		stream.Uint64() // so that the next route's contacts have their own numbers
		return int(float64(c.day+1)*rate) - int(float64(c.day)*rate)
	}
	return stream.Poisson(rate)
}

func (c *contactSpread) send(r *record, route *contactRoute, stream *random.Stream) {
	x, kind := exposure{source: r.farm, cause: ByIndirectContact}, personContact
	if route.direct {
		x.cause, kind = ByDirectContact, animalContact
	}
	x.adequate = stream.Chance(c.infectionProbability(r, route, stream))
	target := c.recipient(r.farm, route, stream)
	if target != NoFarm && !c.stopped(kind, r.farm, target, c.day, stream) {
		c.exposures.addAfter(route.DelayDays.Whole(stream), target, x)
	}
}

func (c *contactSpread) canReceive(farm int32) bool {
	r := c.records[farm]
	return farm != c.source && (r == nil || !c.gone(r) && (!c.direct || !c.quarantined(farm)))
}

func (c *contactSpread) recipient(source int32, route *contactRoute, stream *random.Stream) int32 {
	c.source, c.direct = source, route.direct
	from := &c.farms[source]
	matches := c.search.Closest(route.targets, from.XKm, from.YKm, route.DistanceKm.Sample(stream))
	matches = slices.DeleteFunc(matches, func(farm int32) bool { return c.zones.forbids(source, farm) })
	slices.Sort(matches)
	animals := 0
	for _, farm := range matches {
		animals += int(c.farms[farm].Animals)
	}
	pick := stream.IntN(animals)
	for _, farm := range matches {
		if pick -= int(c.farms[farm].Animals); pick < 0 {
			return farm
		}
	}
	return NoFarm
}

func (c *contactSpread) infectionProbability(r *record, route *contactRoute, stream *random.Stream) float64 {
	farm := &c.farms[r.farm]
	charted := c.within.infectedChart[farm.Type] != nil
	sized := route.ShippedShare != nil && !c.model.Rules.InfectByPrevalence
	switch {
	case route.direct && sized && (charted || c.within.beta[farm.Type] != nil):
		herd := float64(farm.Animals)
		shipped := min(max(math.Round(route.ShippedShare.Sample(stream)*herd), 1), herd)
		return anyInfected(shipped, math.Round(c.within.prevalence(r)*herd), herd)
	case route.direct && charted:
		return c.within.prevalence(r)
	}
	return route.Probability
}

// anyInfected is the hypergeometric probability that animals drawn from a herd include an infected one.
func anyInfected(drawn, infected, herd float64) float64 {
	none := 1.0
	for i := 0.0; i < min(drawn, infected) && none > 1e-17; i++ {
		none *= max(1-max(drawn, infected)/(herd-i), 0)
	}
	return 1 - none
}
