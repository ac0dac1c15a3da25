package engine

import "github.com/hato-epi/hato/ingest/params"

type state = params.State

const (
	susceptible   = params.Susceptible
	latent        = params.Latent
	subclinical   = params.Subclinical
	clinical      = params.Clinical
	immune        = params.NaturallyImmune
	vaccineImmune = params.VaccineImmune
	destroyed     = params.Destroyed
	dead          = params.Dead
)

// A record is what an iteration knows of a farm that it has touched.
type record struct {
	farm int32
	// slot is the farm's place in the list of infected farms.
	slot int32
	// episode counts the turns in the farm's history; a planned change of an earlier one is void.
	episode      int32
	infectedDay  int32
	stateDay     int32 // the first day in the present state
	detectedDay  int32 // or 0
	wasInfected  bool
	firstAnimals float32 // infected on infectedDay
	// exposure is the one of today's effective exposures that will be named as the cause.
	exposure  exposure
	exposures int32
}

// farmStates keeps one byte and one pointer for every farm, and a record only for those touched.
type farmStates struct {
	states  []state
	records []*record
	// touched keeps its records beyond its length, for the next iteration.
	touched []*record
	// infected lists the latent, subclinical and clinical farms.
	infected []*record
}

func newFarmStates(farms int) farmStates {
	return farmStates{states: make([]state, farms), records: make([]*record, farms)}
}

func (f *farmStates) clearFarms() {
	for _, r := range f.touched {
		f.states[r.farm], f.records[r.farm] = susceptible, nil
	}
	f.touched, f.infected = f.touched[:0], f.infected[:0]
}

func (f *farmStates) record(farm int32) *record {
	if r := f.records[farm]; r != nil {
		return r
	}
	used := len(f.touched)
	if used == cap(f.touched) {
		f.touched = append(f.touched, nil)
	}
	f.touched = f.touched[:used+1]
	if f.touched[used] == nil {
		f.touched[used] = new(record)
	}
	r := f.touched[used]
	*r = record{farm: farm}
	f.records[farm] = r
	return r
}

// setState is called only at midnight.
func (e *epidemic) setState(r *record, next state) {
	switch previous := e.states[r.farm]; {
	case next.Infected() && !previous.Infected():
		r.slot = int32(len(e.infected))
		e.infected = append(e.infected, r)
	case previous.Infected() && !next.Infected():
		last := e.infected[len(e.infected)-1]
		e.infected[r.slot], last.slot = last, r.slot
		e.infected = e.infected[:len(e.infected)-1]
	}
	e.states[r.farm], r.stateDay = next, e.day
	e.emit(became+Kind(next), r.farm, NoCause, NoFarm)
}

// canBeInfected reports whether an effective exposure today would infect a farm.
func (e *epidemic) canBeInfected(farm int32) bool {
	return e.states[farm] == susceptible && e.farms[farm].Animals > 0
}
