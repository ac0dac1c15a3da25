package engine

import (
	"fmt"
	"math"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/prodtype"
	"github.com/hato-epi/hato/internal/random"
)

// disease is the course of an infection. From the day after its exposure a farm is latent, subclinical and clinical,
// each for a drawn number of days that may be 0. Then it dies, or is immune for a time and susceptible again.
type disease struct {
	*epidemic
	// periods holds the length of each state by production type; nil is for ever.
	periods       [immune + 1][]*params.Distribution
	mortality     []*float64
	changes       *agenda[stateChange]
	lastInfection int32
}

type stateChange struct {
	record  *record
	episode int32
	daysIn  int32 // already spent in the state, before the outbreak
	next    state
	cause   Cause
}

// forEver is longer than any simulation, and short enough to be added to itself.
const forEver = math.MaxInt32 / 8

func installDisease(e *epidemic) {
	p := &e.model.Disease
	d := &disease{epidemic: e, changes: newAgenda[stateChange](e), mortality: prodtype.Optional(e.types, "disease.mortality", p.Mortality)}
	d.periods[latent] = prodtype.Optional(e.types, "disease.latent_days", p.LatentDays)
	d.periods[subclinical] = prodtype.Optional(e.types, "disease.subclinical_days", p.SubclinicalDays)
	for kind, name := range e.world.types {
		if d.periods[latent][kind] == nil {
			e.notes = append(e.notes, fmt.Sprintf("disease.latent_days has no value for the production type %q, so its farms are assumed not to catch the disease.", name))
		} else if d.periods[subclinical][kind] == nil {
			e.types.Refuse("disease.subclinical_days has no value for the production type %q; add one, or a default", name)
		}
	}
	d.periods[clinical] = prodtype.Optional(e.types, "disease.clinical_days", p.ClinicalDays)
	d.periods[immune] = prodtype.Optional(e.types, "disease.immune_days", p.ImmuneDays)
	e.disease = d
	e.hosts = e.hostTypes()
	e.on.reset = append(e.on.reset, func() { d.lastInfection = 0 })
	e.on.midnight = append(e.on.midnight, func() { d.changes.take(e.day, d.apply) })
	e.on.busy = append(e.on.busy, d.active)
}

// active reports whether any farm is infected, or will be tomorrow.
func (d *disease) active() bool {
	return len(d.infected) > 0 || d.lastInfection == d.day ||
		d.model.Rules.InfectedOnFirstDay && d.day == 1 && d.everInfected > 0
}

func (d *disease) infect(r *record, x exposure) {
	d.countInfection(r, x)
	d.planCourse(r, params.InitialState{State: latent})
}

func (d *disease) countInfection(r *record, x exposure) {
	d.emit(Infected, r.farm, x.cause, x.source)
	d.lastInfection = d.day
	if r.infections++; r.infections == 1 {
		d.everInfected++
	}
	r.detectedDay, r.immuneDay = 0, 0
	r.firstAnimals = float32(min(max(x.animals, 1), d.farms[r.farm].Animals))
}

// planCourse plans a farm's states from tomorrow on, when it is at the given point of its course.
func (d *disease) planCourse(r *record, from params.InitialState) {
	kind := d.farms[r.farm].Type
	// Keyed without the day, so that a farm's course is the same in two scenarios that infect it at different times.
	stream := d.lend(d.streams[forCourse].Sub(uint64(r.infections)<<32 | uint64(r.farm)))
	var days [immune + 1]int32
	for s := latent; s <= immune; s++ {
		days[s] = d.drawDays(d.periods[s][kind], stream)
	}
	dies := from.State != immune && d.mortality[kind] != nil && stream.Chance(*d.mortality[kind])
	daysIn, daysLeft := placeInState(from, days[from.State])
	days[from.State] = daysIn + daysLeft

	farm := &d.farms[r.farm]
	r.animals, r.kind, r.xKm, r.yKm = farm.Animals, farm.Type, farm.XKm, farm.YKm
	r.episode++
	day := d.day + 1 - daysIn
	r.courseDay, r.courseDays = day, days[latent]+days[subclinical]+days[clinical]
	for s := latent; s < from.State; s++ {
		r.courseDay -= days[s]
	}
	r.infectiousDay = r.courseDay + days[latent]
	for s := from.State; s <= immune; s++ {
		if s == immune && dies {
			d.plan(day, r, dead, NoCause)
			return
		}
		if days[s] > 0 {
			d.plan(day, r, s, NoCause)
			day += days[s]
		}
	}
	d.plan(day, r, susceptible, NoCause)
}

// drawDays draws the length of a state, again and again while it is negative.
func (e *epidemic) drawDays(period *params.Distribution, stream *random.Stream) int32 {
	if period == nil {
		return forEver
	}
	for range 1000 {
		if days := math.Round(period.Sample(stream)); days >= 0 || e.model.Rules.NegativeDaysAreZero {
			return int32(min(max(days, 0), forEver/2))
		}
	}
	return 0
}

// placeInState fills in what a register leaves unsaid about a farm's time in its state, whose drawn length is given.
func placeInState(given params.InitialState, drawn int32) (daysIn, daysLeft int32) {
	switch {
	case given.DaysLeft > 0 && (given.DaysIn > 0 || drawn == forEver):
		return given.DaysIn, given.DaysLeft
	case given.DaysLeft > 0:
		return max(drawn-given.DaysLeft, 0), given.DaysLeft
	case given.DaysIn > 0:
		return given.DaysIn, max(drawn-given.DaysIn, 1)
	}
	return 0, drawn
}

// plan has a farm enter a state on a day; if that is past, it shows from tomorrow.
func (d *disease) plan(day int32, r *record, next state, cause Cause) {
	if shown := max(day, d.day+1); shown <= d.changes.lastDay {
		d.changes.add(shown, stateChange{r, r.episode, shown - day, next, cause})
	}
}

// interrupt voids a farm's planned course, and puts it in another state at the next midnight.
func (d *disease) interrupt(r *record, next state) {
	r.episode++
	d.plan(d.day+1, r, next, NoCause)
}

func (d *disease) apply(change stateChange) {
	if r := change.record; r.episode == change.episode && d.states[r.farm] != change.next {
		d.setState(r, change.next, change.cause)
		r.stateDay -= change.daysIn
	}
}
