package engine

import (
	"context"
	"math"
	"slices"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/internal/spatial"
)

// ByDirectContact marks NAADSM's direct contact.
const ByDirectContact Cause = 4

var directContactRoute = route{
	cause: ByDirectContact, name: "direct_contact", section: "contact", stream: 13,
	english: "direct contact", spanish: "contacto directo",
	contact: animalContact, tracing: tracedAsAnimals,
	install: func(e *epidemic, r *route) bool { return e.addContacts(r, params.Direct) },
	reproduce: func(r *reproducer, ctx context.Context, route *route) error {
		return r.byContacts(ctx, route, params.Direct, r.result.ByTrade)
	},
}

// ByIndirectContact marks NAADSM's indirect contact.
const ByIndirectContact Cause = 5

var indirectContactRoute = route{
	cause: ByIndirectContact, name: "indirect_contact", section: "contact", stream: directContactRoute.stream,
	english: "indirect contact", spanish: "contacto indirecto",
	contact: personContact, tracing: tracedAsPeople,
	install: func(e *epidemic, r *route) bool { return e.addContacts(r, params.Indirect) },
	reproduce: func(r *reproducer, ctx context.Context, route *route) error {
		return r.byContacts(ctx, route, params.Indirect, r.result.ByVisitors)
	},
}

// contactSpread is NAADSM's direct and indirect contact. Each day an infected farm makes a number of contacts with
// each type of farm. A contact goes to the farm whose distance best matches a drawn one; of several, larger herds
// are likelier. Quarantined farms take no part in direct contact, and zones forbid some movements.
type contactSpread struct {
	*epidemic
	rules   [][]contactRule // by source type
	purpose purpose         // both routes share one stream
	search  spatial.RingSearch
	// The contact being placed.
	source int32
	direct bool
	draws  random.Stream
}

type contactRule struct {
	*params.Contact
	route   *route
	direct  bool
	to      int
	targets *spatial.Tree
}

// sameDistanceKm absorbs the rounding of coordinates, and the model of the Earth that placed them.
const sameDistanceKm = 0.005

func (e *epidemic) addContacts(route *route, kind string) bool {
	if len(e.model.Contacts) == 0 {
		return false
	}
	c := e.contactSpread
	if c == nil {
		c = &contactSpread{epidemic: e, rules: make([][]contactRule, len(e.world.types)), purpose: route.stream}
		c.search = spatial.RingSearch{Eligible: c.canReceive, TieKm: sameDistanceKm}
		e.contactSpread, e.on.spread = c, append(e.on.spread, c.spread)
	}
	for from, row := range e.contactsByPair(route, kind) {
		for to, rule := range row {
			if rule != nil && rule.Rate > 0 {
				targets := e.world.byHerdSize[to]()
				c.rules[from] = append(c.rules[from], contactRule{rule, route, kind == params.Direct, to, targets})
			}
		}
	}
	return true
}

func (e *epidemic) contactsByPair(route *route, kind string) [][]*params.Contact {
	return byPair(e, route.section, e.model.Contacts, func(rule *params.Contact) *params.Pair {
		if rule.Kind != kind {
			return nil
		}
		return &rule.Pair
	})
}

func (c *contactSpread) spread() {
	for _, r := range c.infected {
		if c.cancelled() {
			return
		}
		rules, stream := c.rules[c.farms[r.farm].Type], c.stream(c.purpose, r.farm)
		for i := range rules {
			if rule := &rules[i]; c.canSend(r, rule) {
				for contact := range c.count(r, rule, &stream) {
					c.draws = stream.Sub(uint64(contact))
					c.send(r, rule, &c.draws)
				}
			}
		}
	}
}

func (c *contactSpread) canSend(r *record, rule *contactRule) bool {
	if rule.direct && c.quarantined(r.farm) {
		return false
	}
	switch c.states[r.farm] {
	case latent:
		return rule.direct && rule.LatentInfects
	case subclinical:
		return rule.SubclinicalInfects
	}
	return true
}

func (c *contactSpread) count(r *record, rule *contactRule, stream *random.Stream) int {
	multiplier := rule.Multiplier
	if inZone := c.zones.multiplier(r.farm, rule.direct); inZone != nil {
		multiplier = inZone
	}
	rate := rule.Rate * c.inSeason(rule.Season, c.day)
	if multiplier != nil {
		rate *= multiplier.At(c.daysSinceDetection())
	}
	if rule.Fixed {
		stream.Uint64() // so that the next rule's contacts have their own numbers
		return int(float64(c.day+1)*rate) - int(float64(c.day)*rate)
	}
	return stream.Poisson(rate)
}

func (c *contactSpread) send(r *record, rule *contactRule, stream *random.Stream) {
	x := exposure{source: r.farm, cause: rule.route.cause}
	x.adequate = stream.Chance(c.infectionProbability(r, rule, stream))
	target := c.recipient(r.farm, rule, stream)
	if target != NoFarm && !c.stopped(rule.route.contact, r.farm, target, c.day, stream) {
		c.exposures.addAfter(rule.DelayDays.Whole(stream), target, x)
	}
}

func (c *contactSpread) canReceive(farm int32) bool {
	r := c.records[farm]
	return farm != c.source && (r == nil || !c.gone(r) && (!c.direct || !c.quarantined(farm)))
}

func (c *contactSpread) recipient(source int32, rule *contactRule, stream *random.Stream) int32 {
	c.source, c.direct = source, rule.direct
	from := &c.farms[source]
	matches := c.search.Closest(rule.targets, from.XKm, from.YKm, rule.DistanceKm.Sample(stream))
	matches = slices.DeleteFunc(matches, func(farm int32) bool { return c.zones.forbids(source, farm) })
	return c.byHerdSize(matches, stream)
}

// partner draws the other end of a past contact, which today's quarantines and zones have no say in.
func (c *contactSpread) partner(farm int32, kind int, rule *contactRule, stream *random.Stream) int32 {
	c.source, c.direct = farm, false
	from, others := &c.farms[farm], c.world.byHerdSize[kind]()
	return c.byHerdSize(c.search.Closest(others, from.XKm, from.YKm, rule.DistanceKm.Sample(stream)), stream)
}

func (c *contactSpread) byHerdSize(matches []int32, stream *random.Stream) int32 {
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

func (c *contactSpread) infectionProbability(r *record, rule *contactRule, stream *random.Stream) float64 {
	farm := &c.farms[r.farm]
	charted := c.within.infectedChart[farm.Type] != nil
	sized := rule.ShippedShare != nil && !c.model.Rules.InfectByPrevalence
	switch {
	case rule.direct && sized && (charted || c.within.beta[farm.Type] != nil):
		herd := float64(farm.Animals)
		shipped := min(max(math.Round(rule.ShippedShare.Sample(stream)*herd), 1), herd)
		return random.AnyMarked(shipped, math.Round(c.within.prevalence(r)*herd), herd)
	case rule.direct && charted:
		return c.within.prevalence(r)
	}
	return rule.Probability
}
