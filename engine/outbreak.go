package engine

import "github.com/hato-epi/hato/population"

// An Outbreak is the result of one iteration. Its slices are reused by the worker's next iteration.
type Outbreak struct {
	Iteration int // from 1
	Events    []Event
	Days      []Day // from day 0, when the index cases are infected
	Totals    Totals
	// Prevalences is recorded only on request, in the order of the days.
	Prevalences []Prevalence
}

// A Prevalence gives the shares of an infected farm's animals that are infected, and infectious, on one day.
// Farms whose type has no model of prevalence have none; Shedding is -1 for those with no model of it.
type Prevalence struct {
	Day, Farm          int32
	Infected, Shedding float64
}

// A Day holds one day's counts of farms.
type Day struct {
	Day                                                int32
	NewInfected, NewDetected, NewCulled, NewVaccinated int32
	Latent, Subclinical, Clinical, InZones             int32
}

// Totals sum up an outbreak.
type Totals struct {
	InfectedFarms     int32 // distinct farms, index cases included
	Infections        int32
	InfectedAnimals   int64 // head on the infected farms
	InfectedAreas     int32
	DetectedFarms     int32
	CulledFarms       int32 // distinct farms
	CulledAnimals     int64 // head killed: a restocked farm that is culled again has other animals
	VaccinatedFarms   int32 // distinct farms
	VaccinatedAnimals int64 // head on the vaccinated farms
	ZoneFarms         int32
	// ZoneFarmDays and ZoneDays, the days with any farm in a zone, count on until the last zone is lifted.
	ZoneFarmDays int64
	ZoneDays     int32
	// Tests of farms, after tracing and preventive.
	TracingTests, PreventiveTests int32
	DurationDays                  int32
	FirstDetectionDay             int32 // 0 when nothing was detected
	Ended                         Ending
	IndexFarms                    int32 // infected on day 0, by the index or by the register
	// Weight is what the outbreak counts for in a mean over outbreaks: 1 unless index cases are spread by area.
	Weight float64
	// Culls, Vaccinations and VaccineDoses count a farm, or its head, each time.
	Culls, Vaccinations int32
	VaccineDoses        int64
}

// An Ending names the rule that stopped an iteration.
type Ending string

// The ways in which an iteration ends. All but Extinct cut it short.
const (
	Extinct        Ending = "extinct"
	MaxDays        Ending = "max_days"
	MaxInfected    Ending = "max_infected"
	FirstDetection Ending = "first_detection"
	DiseaseEnd     Ending = "disease_end"
)

// A tally derives an outbreak's counts from its events alone, so that totals always agree with details.
type tally struct {
	farms  []population.Farm
	seen   []seenFlags
	states []state
	areas  map[int32]bool
}

type seenFlags uint8

const (
	seenInfected seenFlags = 1 << iota
	seenDetected
	seenInZone
	seenCulled
	seenVaccinated
)

func newTally(farms []population.Farm) *tally {
	return &tally{farms: farms, seen: make([]seenFlags, len(farms)), states: make([]state, len(farms)), areas: map[int32]bool{}}
}

func (t *tally) count(o *Outbreak, lastDay int32, ended Ending) {
	o.Totals = Totals{DurationDays: lastDay, Ended: ended, Weight: 1}
	o.Days = append(o.Days[:0], make([]Day, lastDay+1)...)
	for i := range o.Events {
		if event := &o.Events[i]; event.Day <= lastDay {
			t.add(event, &o.Days[event.Day], &o.Totals)
		} else if event.Kind == LeftZones { // zones outlast the outbreak
			o.Totals.ZoneFarmDays += int64(event.Day - lastDay - 1)
			o.Totals.ZoneDays = max(o.Totals.ZoneDays, event.Day-lastDay-1)
		}
	}
	// Until here the standing counts held each day's change.
	for i := 1; i < len(o.Days); i++ {
		day, before := &o.Days[i], &o.Days[i-1]
		day.Day = int32(i)
		day.Latent += before.Latent
		day.Subclinical += before.Subclinical
		day.Clinical += before.Clinical
		day.InZones += before.InZones
		o.Totals.ZoneFarmDays += int64(day.InZones)
		o.Totals.ZoneDays += min(day.InZones, 1)
	}
	o.Totals.InfectedAreas = int32(len(t.areas))
	clear(t.areas)
	for i := range o.Events {
		t.seen[o.Events[i].Farm], t.states[o.Events[i].Farm] = 0, susceptible
	}
}

func (t *tally) first(farm int32, flag seenFlags) bool {
	before := t.seen[farm]
	t.seen[farm] |= flag
	return before&flag == 0
}

func (t *tally) add(event *Event, day *Day, totals *Totals) {
	farm := &t.farms[event.Farm]
	switch event.Kind {
	case Infected:
		day.NewInfected++
		totals.Infections++
		if t.first(event.Farm, seenInfected) {
			totals.InfectedFarms++
			if event.Cause == ByIndex {
				totals.IndexFarms++
			}
			totals.InfectedAnimals += int64(farm.Animals)
			if farm.Area != population.NoArea {
				t.areas[farm.Area] = true
			}
		}
	case Detected:
		day.NewDetected++
		if totals.DetectedFarms == 0 {
			totals.FirstDetectionDay = event.Day
		}
		if t.first(event.Farm, seenDetected) {
			totals.DetectedFarms++
		}
	case Vaccinated:
		if event.Day > 0 {
			day.NewVaccinated++
			totals.Vaccinations++
			totals.VaccineDoses += int64(farm.Animals)
			if t.first(event.Farm, seenVaccinated) {
				totals.VaccinatedFarms++
				totals.VaccinatedAnimals += int64(farm.Animals)
			}
		}
	case Culled:
		if event.Day > 0 {
			day.NewCulled++
			totals.Culls++
			totals.CulledAnimals += int64(farm.Animals)
			if t.first(event.Farm, seenCulled) {
				totals.CulledFarms++
			}
		}
	case EnteredZones:
		day.InZones++
		if t.first(event.Farm, seenInZone) {
			totals.ZoneFarms++
		}
	case Sampled:
		if event.Cause == ByTracing {
			totals.TracingTests++
		} else {
			totals.PreventiveTests++
		}
	case LeftZones:
		day.InZones--
	default:
		if next, changed := event.Kind.State(); changed {
			day.addState(t.states[event.Farm], -1)
			day.addState(next, 1)
			t.states[event.Farm] = next
		}
	}
}

func (d *Day) addState(s state, farms int32) {
	switch s {
	case latent:
		d.Latent += farms
	case subclinical:
		d.Subclinical += farms
	case clinical:
		d.Clinical += farms
	}
}
