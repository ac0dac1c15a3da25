package engine

import (
	"context"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/prodtype"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/internal/spatial"
	"github.com/hato-epi/hato/population"
)

// An epidemic is one worker's state. It is reused, and resets only the farms that an iteration touched.
type epidemic struct {
	world   *World
	model   *params.Model
	index   Index
	options options
	farms   []population.Farm
	types   *prodtype.Table
	on      hooks
	// hosts are the types that can catch the disease.
	hosts typeSet
	// notes are what installing the mechanisms assumed.
	notes []string
	// interruption, if set, says why the iteration is no longer wanted.
	interruption func() error

	// The mechanisms that others call on.
	disease      *disease
	within       *withinFarm
	exposures    *exposures
	vaccine      *vaccine
	reporting    *reporting
	zones        *lastingZones
	culling      *culling
	restrictions []restriction
	// These are nil or empty unless the model has them.
	routes        []*route
	kernel        *kernelSpread
	contactSpread *contactSpread
	areaKernels   [][]*areaKernel // by source type
	shipments     *shipments
	visitors      []*visitors
	serology      *serology
	log           *contactLog
	inZone        *zoneAccount

	clinicalDetection *clinicalDetection

	farmStates
	day int32
	// startOfYear is the day of the year, from 0, that day 0 falls on.
	startOfYear int32
	// firstDetection is the day of the first detection, or 0.
	firstDetection             int32
	everInfected, everDetected int
	// scratch holds a stream that a distribution draws from, which would otherwise be allocated.
	scratch  random.Stream
	sampler  spatial.Sampler
	outbreak Outbreak
	tally    *tally
	streams  [1 << 8]random.Stream // by purpose
}

// hooks are where mechanisms join the daily loop. Those of one step run in the order of installation.
type hooks struct {
	reset, seed []func()
	// The steps of a day. What a step changes on a farm takes effect at the next midnight,
	// so that spread and detection see one state all day (NAADSM 4.0, section 9).
	midnight, spread, detect, control, respond, settle []func()
	detected, culled                                   []func(r *record)
	exposed                                            []func(farm int32, x exposure)
	turned                                             []func(r *record, previous, next state)
	// An outbreak goes on while any mechanism is busy.
	busy   []func() bool
	finish []func()
}

var mechanisms = []func(*epidemic){
	installDisease,
	installWithinFarm,
	installVaccine,
	installIndexCases,
	installProphylaxis,

	installExposures,
	installRoutes,
	installCalendar,

	installClinicalDetection,
	installReporting,
	installOnDetection,
	installTimedZones,
	installLastingZones,
	installFarmRestriction,
	installNationalRestriction,
	installCulling,
	installCullingRings,
	installTracing,
	installPreventiveTesting,
	installFollowUp,
	installVaccination,
}

func newEpidemic(s *Simulation) *epidemic {
	e := &epidemic{
		world: s.world, model: s.model, index: s.index, options: s.options, farms: s.world.farms,
		types:      prodtype.New(s.world.types, s.model.Types, s.model.TreatAs),
		farmStates: newFarmStates(len(s.world.farms)), tally: newTally(s.world.farms),
	}
	for _, install := range mechanisms {
		install(e)
	}
	return e
}

// runUntilCancelled gives up within a day of the outbreak. The steps that can take long skip their work meanwhile.
func (e *epidemic) runUntilCancelled(ctx context.Context, root random.Stream, iteration int) (*Outbreak, error) {
	e.interruption = ctx.Err
	outbreak := e.run(root, iteration)
	e.interruption = nil
	return outbreak, ctx.Err()
}

func (e *epidemic) cancelled() bool { return e.interruption != nil && e.interruption() != nil }

func (e *epidemic) run(root random.Stream, iteration int) *Outbreak {
	e.day, e.firstDetection, e.everInfected, e.everDetected = 0, 0, 0, 0
	e.outbreak.Iteration, e.outbreak.Events = iteration, e.outbreak.Events[:0]
	e.seedStreams(root.Sub(uint64(iteration)))
	e.clearFarms()
	runAll(e.on.reset)
	runAll(e.on.seed)
	var ended Ending
	for ended == "" && !e.cancelled() {
		e.day++
		runAll(e.on.midnight)
		runAll(e.on.spread)
		runAll(e.on.detect)
		runAll(e.on.control)
		runAll(e.on.respond)
		runAll(e.on.settle)
		e.exposures.settle()
		ended = e.ending()
	}
	runAll(e.on.finish)
	e.tally.count(&e.outbreak, e.day, ended)
	return &e.outbreak
}

func runAll(steps []func()) {
	for _, step := range steps {
		step()
	}
}

func (e *epidemic) ending() Ending {
	stop := &e.model.Stop
	switch {
	case !e.busy():
		return Extinct
	case stop.AtFirstDetection && e.firstDetection > 0:
		return FirstDetection
	case stop.AtDiseaseEnd && !e.disease.active() && e.exposures.inTransit.waiting == 0:
		return DiseaseEnd
	case stop.MaxInfected > 0 && e.everInfected >= stop.MaxInfected:
		return MaxInfected
	case int(e.day) >= stop.MaxDays:
		return MaxDays
	}
	return ""
}

func (e *epidemic) busy() bool {
	for _, busy := range e.on.busy {
		if busy() {
			return true
		}
	}
	return false
}

// emit records an event, and returns it for a Detail to be added at once.
func (e *epidemic) emit(kind Kind, farm int32, cause Cause, source int32) *Event {
	e.outbreak.Events = append(e.outbreak.Events, Event{Day: e.day, Farm: farm, Source: source, Kind: kind, Cause: cause})
	return &e.outbreak.Events[len(e.outbreak.Events)-1]
}
