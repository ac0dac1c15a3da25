package engine

import "github.com/hato-epi/hato/internal/random"

// A purpose has its own random numbers, so that changing one mechanism leaves the others' draws alone.
// Add new purposes at the end: their numbers are part of what a seed means.
// The blanks are numbers that routes have taken.
type purpose uint8

const (
	forIndex purpose = iota
	forCourse
	forConflict
	_
	forCalendar
	_
	forClinicalDetection
	forZoneSurveillance
	forCullDecision
	forCullCapacity
	forRestocking
	forCullDelay
	forCredit
	_
	_
	forReporting
	forTracing
	forExams
	forVaccine
	forProphylaxis
	_
	_
	_
	forFollowUp
	forTracingCapacity
	forSerology
	forTestCalendar
	_
	forSeason
	purposes
)

// firstRouteStream keeps the streams of new routes clear of new purposes.
const firstRouteStream purpose = 128

// seedStreams starts the streams of an iteration.
func (e *epidemic) seedStreams(iteration random.Stream) {
	for p := range purposes {
		e.streams[p] = iteration.Sub(uint64(p))
	}
	for _, route := range e.routes {
		if route.stream >= firstRouteStream {
			e.streams[route.stream] = iteration.Sub(uint64(route.stream))
		}
	}
}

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
