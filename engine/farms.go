package engine

import (
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/spatial"
)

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
	// Copies of the farm's own, which save an infected farm a trip to memory each day.
	animals  int32
	kind     uint16
	xKm, yKm float64
	// slot is the farm's place in the list of infected farms.
	slot int32
	// episode counts the turns in the farm's history; a planned change of an earlier one is void.
	episode    int32
	infections int32
	stateDay   int32 // the first day in the present state
	// The infection's first latent day, and its days from latent to clinical.
	courseDay, courseDays int32
	infectiousDay         int32
	// surroundings is set on the first day of local spread.
	surroundings spatial.Span
	// spent marks a source that has had no susceptible farm in range; reopened, a farm that such sources may reach.
	spent, reopened bool
	firstAnimals    float32 // infected at the start
	// exposure is the one of today's adequate exposures that will be named as the cause.
	exposure  exposure
	exposures int32

	// The day on which each last happened, or 0.
	detectedDay, foundDeadDay, examinedDay, quarantinedDay, cullQueuedDay, culledDay, vaccinatedDay int32
	restockedDay                                                                                    int32
	// immuneDay is the first day on which the last vaccination protects.
	immuneDay int32
	// detections counts the ways in which the farm was detected on one day, and detectionEvent is where that is recorded.
	detections, detectionEvent int32
	// onlyTested marks a farm that a test has found, and nobody has reported.
	everDetected, onlyTested, isFocus bool
	// cullSerial marks the tickets that still stand, the best of which has cullPriority.
	cullSerial, cullPriority int32
	// The newest links of the farm's lists of contacts and of vaccination requests.
	lastOut, lastIn, lastDose int32
	// The days for which the log holds all the farm's contacts, the healthy ones too.
	completeOut, completeIn daySpan
}

// farmStates keeps one byte and one pointer for every farm, and a record only for those touched.
type farmStates struct {
	states  []state
	records []*record
	// touched keeps its records beyond its length, for the next iteration.
	touched []*record
	// infected lists the latent, subclinical and clinical farms.
	infected []*record
	// died lists the farms that died of the disease, until they are found.
	died []*record
}

func newFarmStates(farms int) farmStates {
	return farmStates{states: make([]state, farms), records: make([]*record, farms)}
}

func (f *farmStates) clearFarms() {
	for _, r := range f.touched {
		f.states[r.farm], f.records[r.farm] = susceptible, nil
	}
	f.touched, f.infected, f.died = f.touched[:0], f.infected[:0], f.died[:0]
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
func (e *epidemic) setState(r *record, next state, cause Cause) {
	previous := e.states[r.farm]
	switch {
	case next.Infected() && !previous.Infected():
		r.slot = int32(len(e.infected))
		e.infected = append(e.infected, r)
	case previous.Infected() && !next.Infected():
		last := e.infected[len(e.infected)-1]
		e.infected[r.slot], last.slot = last, r.slot
		e.infected = e.infected[:len(e.infected)-1]
	}
	if next == dead {
		e.died = append(e.died, r)
	}
	e.states[r.farm], r.stateDay = next, e.day
	e.emit(became+Kind(next), r.farm, cause, NoFarm)
	for _, note := range e.on.turned {
		note(r, previous, next)
	}
}

// canBeInfected reports whether an effective exposure today would infect a farm.
func (e *epidemic) canBeInfected(farm int32) bool {
	f := &e.farms[farm]
	return e.states[farm] == susceptible && f.Animals > 0 && e.disease.periods[latent][f.Type] != nil
}
