package engine

import "github.com/hato-epi/hato/internal/random"

// A contactDraw makes up those contacts of one farm, in one direction, that spread has not simulated because they
// could carry no infection. They come at the usual rates, less those that the controls of their day would have stopped.
type contactDraw struct {
	*epidemic
	farm, firstDay, lastDay int32
	outward                 bool
	draws                   *random.Stream
	// sought draws whether a contact is wanted at all, and passedOver spares the work for farms that are not.
	sought     func(Cause) bool
	passedOver func(other int32) bool
	found      func(other, day int32, cause Cause)
}

// ends orders the farm and another as sender and receiver.
func (d *contactDraw) ends(other int32) (from, to int32) {
	if d.outward {
		return d.farm, other
	}
	return other, d.farm
}

// visits draws the calls before or after the farm's own.
func (d *contactDraw) visits() {
	for _, v := range d.visitors {
		if v.route.traceable() {
			d.visitsOf(v)
		}
	}
}

func (d *contactDraw) visitsOf(v *visitors) {
	days := int(d.lastDay - d.firstDay + 1)
	for range d.draws.Poisson(v.rate[d.farms[d.farm].Type] * peakOf(v.p.Season) * float64(days)) {
		day := d.firstDay + int32(d.draws.IntN(days))
		if !v.made(day, d.draws) {
			continue
		}
		for range d.draws.IntN(v.p.MaxVisits) {
			if !d.sought(v.route.cause) {
				continue
			}
			other := v.neighbour(d.farm, d.draws)
			if other == NoFarm {
				return
			}
			if d.passedOver(other) {
				continue
			}
			from, to := d.ends(other)
			logged := d.wasInfectious(from, day) && d.draws.Chance(v.probability[d.farms[to].Type])
			if !logged && !d.prevented(v.route.contact, from, to, day, d.draws) {
				d.found(other, day, v.route.cause)
			}
		}
	}
}

// ruledContacts draws NAADSM's contacts. Those that a farm receives are taken as spread evenly over its type.
func (d *contactDraw) ruledContacts() {
	if d.contactSpread == nil {
		return
	}
	kind, byType := int(d.farms[d.farm].Type), d.world.farmsByType()
	for from, rules := range d.contactSpread.rules {
		for i := range rules {
			if rule := &rules[i]; d.outward && from == kind {
				d.contactsBy(rule, rule.to, 1)
			} else if !d.outward && rule.to == kind {
				d.contactsBy(rule, from, float64(len(byType[from]))/float64(max(len(byType[kind]), 1)))
			}
		}
	}
}

func (d *contactDraw) contactsBy(rule *contactRule, otherType int, senders float64) {
	for day := d.firstDay; day <= d.lastDay; day++ {
		rate := senders * rule.Rate * d.inSeason(rule.Season, day)
		if rule.Multiplier != nil {
			rate *= rule.Multiplier.At(d.daysSinceDetectionOn(day))
		}
		for range d.draws.Poisson(rate) {
			if !d.sought(rule.route.cause) {
				continue
			}
			other := d.contactSpread.partner(d.farm, otherType, rule, d.draws)
			if other == NoFarm || d.passedOver(other) {
				continue
			}
			from, to := d.ends(other)
			logged := d.wasInfectious(from, day) || d.wasInfected(from, day) && rule.direct && rule.LatentInfects
			if !logged && !d.prevented(rule.route.contact, from, to, day, d.draws) {
				d.found(other, day, rule.route.cause)
			}
		}
	}
}

// wasInfected reports whether a day of the outbreak falls in a farm's latest infection, and before it was restocked.
func (e *epidemic) wasInfected(farm, day int32) bool {
	if farm == NoFarm || day < 1 {
		return false
	}
	r := e.records[farm]
	return r != nil && r.infections > 0 && day >= r.courseDay && day < r.courseDay+r.courseDays &&
		(e.states[farm] != susceptible || day < r.stateDay)
}

func (e *epidemic) wasInfectious(farm, day int32) bool {
	return e.wasInfected(farm, day) && day >= e.records[farm].infectiousDay
}
