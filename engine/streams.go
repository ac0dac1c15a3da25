package engine

import "github.com/hato-epi/hato/internal/random"

// A purpose has its own random numbers, so that changing one mechanism leaves the others' draws alone.
// Add new purposes at the end: their numbers are part of what a seed means.
type purpose uint8

const (
	forIndex purpose = iota
	forCourse
	forConflict
	forLocalSpread
	forCalendar
	forShipments
	forClinicalDetection
	forZoneSurveillance
	forCullDecision
	forCullCapacity
	forRestocking
	forCullDelay
	forCredit
	forContacts
	forAreaSpread
	forReporting
	forTracing
	forExams
	forVaccine
	forProphylaxis
	forProductVehicles
	forPeople
	forVeterinarians
	forFollowUp
	forTracingCapacity
	forSerology
	forTestCalendar
	forKernelSpread
	forSeason
	purposes
)

// stream returns the numbers for one purpose on one farm today. The same arguments give the same numbers,
// so ask once. Two scenarios thus give a farm the same luck, whatever else differs between them.
func (e *epidemic) stream(p purpose, farm int32) random.Stream {
	return e.streams[p].Sub(uint64(e.day)<<32 | uint64(uint32(farm)))
}

// lend returns a stream's copy that is valid until the next call.
func (e *epidemic) lend(stream random.Stream) *random.Stream {
	e.scratch = stream
	return &e.scratch
}

// chance reports whether today's one event of a purpose happens on a farm.
func (e *epidemic) chance(p purpose, farm int32, probability float64) bool {
	stream := e.stream(p, farm)
	return stream.Chance(probability)
}
