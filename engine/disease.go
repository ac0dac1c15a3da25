package engine

import (
	"math"

	"github.com/hato-epi/hato/ingest/params"
)

// disease is the course of an infection. From the day after its exposure a farm is latent, subclinical, clinical
// and immune in turn, each for a drawn number of days that may be 0, and then susceptible again.
type disease struct {
	*epidemic
	// periods holds the length of each state by production type; nil is for ever.
	periods [immune + 1][]*params.Distribution
	beta    []*float64
	changes *agenda[stateChange]
	exposed []*record
	// newlyInfected counts today's infections, which are not yet in the list of infected farms.
	newlyInfected int
}

type stateChange struct {
	record  *record
	episode int32
	next    state
}

// An exposure is a contact that carried enough virus to infect.
type exposure struct {
	source  int32
	animals int32 // infected on arrival
	cause   Cause
}

func installDisease(e *epidemic) {
	p := &e.model.Disease
	d := &disease{epidemic: e, changes: newAgenda[stateChange](e)}
	required := func(key string, days params.PerType[params.Distribution]) (periods []*params.Distribution) {
		for _, period := range byType(e.types, key, days) {
			periods = append(periods, &period)
		}
		return periods
	}
	d.periods[latent] = required("disease.latent_days", p.LatentDays)
	d.periods[subclinical] = required("disease.subclinical_days", p.SubclinicalDays)
	d.periods[clinical] = optionalByType(e.types, "disease.clinical_days", p.ClinicalDays)
	d.periods[immune] = optionalByType(e.types, "disease.immune_days", p.ImmuneDays)
	d.beta = optionalByType(e.types, "disease.within_farm_beta", p.WithinFarmBeta)
	e.disease = d
	e.on.midnight = append(e.on.midnight, func() { d.changes.take(e.day, d.apply) })
	e.on.busy = append(e.on.busy, func() bool { return len(e.infected) > 0 || d.newlyInfected > 0 })
}

// expose infects a susceptible farm at the end of the day. Of several exposures, one is named at random.
func (d *disease) expose(farm int32, x exposure) {
	if !d.canBeInfected(farm) {
		return
	}
	r := d.record(farm)
	if r.exposures++; r.exposures == 1 {
		d.exposed, r.exposure = append(d.exposed, r), x
		return
	}
	if stream := d.stream(forConflict, farm).Sub(uint64(r.exposures)); stream.IntN(int(r.exposures)) == 0 {
		r.exposure = x
	}
}

func (d *disease) settleExposures() {
	d.newlyInfected = 0
	for _, r := range d.exposed {
		r.exposures = 0
		d.infect(r, r.exposure)
	}
	d.exposed = d.exposed[:0]
}

func (d *disease) infect(r *record, x exposure) {
	d.emit(Infected, r.farm, x.cause, x.source)
	d.newlyInfected++
	if !r.wasInfected {
		r.wasInfected = true
		d.everInfected++
	}
	farm := &d.farms[r.farm]
	r.episode++
	r.infectedDay, r.detectedDay = d.day, 0
	r.firstAnimals = float32(min(max(x.animals, 1), farm.Animals))
	// Keyed without the day, so that a farm's course is the same in two scenarios that infect it at different times.
	stream := d.streams[forCourse].Sub(uint64(r.episode)<<32 | uint64(r.farm))
	day := d.day + 1
	for s := latent; s <= immune; s++ {
		period := d.periods[s][farm.Type]
		if period == nil {
			d.plan(day, r, s)
			return
		}
		if days := period.Whole(&stream); days > 0 {
			d.plan(day, r, s)
			day += days
		}
	}
	d.plan(day, r, susceptible)
}

func (d *disease) plan(day int32, r *record, next state) {
	d.changes.add(day, stateChange{r, r.episode, next})
}

// interrupt voids a farm's planned course, and puts it in another state at the next midnight.
func (d *disease) interrupt(r *record, next state) {
	r.episode++
	d.plan(d.day+1, r, next)
}

func (d *disease) apply(change stateChange) {
	if r := change.record; r.episode == change.episode && d.states[r.farm] != change.next {
		d.setState(r, change.next)
	}
}

// prevalence returns the share of an infected farm's animals that are infected today: all of them, or the
// solution of the SI model dI/dt = β S I / N, which is I/N = 1 / (1 + (N/I₀ − 1) exp(−βt)).
func (d *disease) prevalence(r *record) float64 {
	farm := &d.farms[r.farm]
	beta := d.beta[farm.Type]
	if beta == nil {
		return 1
	}
	odds := float64(farm.Animals)/float64(r.firstAnimals) - 1
	return 1 / (1 + odds*math.Exp(-*beta*float64(d.day-r.infectedDay)))
}
