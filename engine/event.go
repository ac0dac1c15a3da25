package engine

// NoFarm stands where an event has no source.
const NoFarm = -1

// An Event is one thing that happened to one farm. Every count and cost derives from events.
type Event struct {
	Day    int32 // from 1; index cases are infected on day 0
	Farm   int32 // index into the population's farms
	Source int32 // the other farm involved, or NoFarm
	Kind   Kind
	Cause  Cause
}

// A Kind says what happened.
type Kind uint8

// A Cause says by which route, or for which reason.
type Cause uint8

// KindNames and CauseNames give the names in the events table, indexed by Kind and Cause.
func KindNames() []string { return nil }

func CauseNames() []string { return nil }

// Reported says whether events of this kind belong in the events table.
func (k Kind) Reported() bool { return true }

// An Outbreak is the result of one iteration. Its slices are reused by the worker's next iteration.
type Outbreak struct {
	Iteration int // from 1
	Events    []Event
	Days      []Day
	Totals    Totals
}

// A Day holds one day's counts of farms.
type Day struct {
	Day                                              int32
	NewInfected, NewDetected, NewCulled, NewVaccinated int32
	Latent, Subclinical, Clinical, InZones           int32
}

// Totals sum up an outbreak.
type Totals struct {
	InfectedFarms     int32 // distinct farms, index cases included
	Infections        int32
	InfectedAnimals   int64 // head on the infected farms
	InfectedAreas     int32
	DetectedFarms     int32
	CulledFarms       int32
	CulledAnimals     int64
	VaccinatedFarms   int32
	VaccinatedAnimals int64
	ZoneFarms         int32
	DurationDays      int32
	FirstDetectionDay int32 // 0 when nothing was detected
	Ended             Ending
}

// An Ending names the rule that stopped an iteration.
type Ending string
