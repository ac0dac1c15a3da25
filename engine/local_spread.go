package engine

import (
	"math"
	"slices"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/spatial"
)

// ByLocalSpread marks spread to neighbours, by bands of distance.
const ByLocalSpread Cause = 2

var localRoute = route{
	cause: ByLocalSpread, name: "local_spread", section: "local_spread", stream: 3,
	english: "local spread", spanish: "difusión local",
	contact: noContact, tracing: untraceable,
	install: installLocalSpread, reproduce: (*reproducer).byLocalSpread,
}

// localSpread: each day, an infectious farm infects each susceptible neighbour with the probability of
// their distance band, times its own prevalence. No restriction stops it.
//
// Behind the front of a large outbreak, most sources have no susceptible farm in range. They are set aside as
// spent, and the few farms that become susceptible again draw their exposures to them from their own side.
type localSpread struct {
	*epidemic
	route    *route
	season   *params.Season
	peak     float64
	kernel   *bandKernel
	tree     *spatial.Tree
	reach    *spatial.Reach
	anySpent bool
	reopened []*record
	near     []int32
}

func installLocalSpread(e *epidemic, route *route) bool {
	p := e.model.LocalSpread
	if p == nil || !p.Enabled {
		return false
	}
	l := &localSpread{epidemic: e, route: route, season: p.Season, peak: peakOf(p.Season), tree: e.world.everyFarm()}
	l.kernel = newBandKernel(e, p.BandKm, p.Probability, p.Scale*l.peak)
	l.reach = spatial.NewReach(l.tree, l.kernel.fullBound)
	sources := newRoster(e, whenInfectious)
	e.on.reset = append(e.on.reset, l.reach.Reset, func() { l.anySpent, l.reopened = false, l.reopened[:0] })
	e.on.turned = append(e.on.turned, l.note)
	e.on.spread = append(e.on.spread, func() {
		l.reopened = slices.DeleteFunc(l.reopened, func(r *record) bool {
			r.reopened = l.receive(r)
			return !r.reopened
		})
		sources.visit(l.send)
	})
	return true
}

func (l *localSpread) note(r *record, _, next state) {
	l.reach.SetClosed(r.farm, next != susceptible)
	r.spent = r.spent && next.Infectious()
	if next == susceptible && l.anySpent && !r.reopened {
		r.reopened, l.reopened = true, append(l.reopened, r)
	}
}

// strength is the share of the bands' probabilities, which are those of the season's peak, that a source has today.
func (l *localSpread) strength(r *record) float64 {
	return l.within.shedding(r) * l.inSeason(l.season, l.day) / l.peak
}

func (l *localSpread) send(r *record) (stays bool) {
	stream := l.stream(l.route.stream, r.farm)
	l.kernel.prevalence = l.strength(r)
	var hits []int32
	if stream.IsFixed() || l.options.eachPair {
		hits = l.sampler.SampleEachPair(l.tree, r.xKm, r.yKm, l.kernel, stream)
	} else {
		if r.surroundings == (spatial.Span{}) {
			r.surroundings = l.reach.Around(r.xKm, r.yKm)
		}
		hits = l.reach.Sample(r.surroundings, r.xKm, r.yKm, l.kernel.prevalence, l.kernel, stream)
		const daysBetweenChecks = 3
		r.spent = len(hits) == 0 && (l.day-r.infectiousDay)%daysBetweenChecks == 1 && l.reach.AllClosed(r.surroundings, r.xKm, r.yKm, l.kernel.rangeKm())
		l.anySpent = l.anySpent || r.spent
	}
	for _, farm := range hits {
		l.exposures.add(farm, exposure{source: r.farm, cause: ByLocalSpread, adequate: true})
	}
	return !r.spent
}

// receive exposes a farm to the spent sources in range, and reports whether it has any.
func (l *localSpread) receive(r *record) (exposed bool) {
	if l.states[r.farm] != susceptible {
		return false
	}
	target, stream := &l.farms[r.farm], l.stream(l.route.stream, r.farm)
	l.near = l.tree.Within(l.near[:0], target.XKm, target.YKm, l.kernel.rangeKm())
	for _, farm := range l.near {
		luck := stream.Float64()
		if !l.states[farm].Infectious() || exposed && luck >= l.kernel.highest || !l.records[farm].spent {
			continue
		}
		exposed = true
		dx, dy := l.farms[farm].XKm-target.XKm, l.farms[farm].YKm-target.YKm
		if p := l.kernel.probability[l.kernel.band(math.Sqrt(dx*dx+dy*dy))]; luck < p && luck < p*l.strength(l.records[farm]) {
			l.exposures.add(r.farm, exposure{source: farm, cause: ByLocalSpread, adequate: true})
		}
	}
	return exposed
}

type bandKernel struct {
	epidemic *epidemic
	edgesKm  []float64
	// Both lists end with a 0 for what lies beyond the bands. hazard bounds a band and all that follow it.
	probability, hazard []float64
	// bandAt gives a band at or below that of each step of distance, to start the search from.
	bandAt              [257]int
	stepsPerKm          float64
	highest, prevalence float64
}

func newBandKernel(e *epidemic, edgesKm, probability []float64, scale float64) *bandKernel {
	k := &bandKernel{
		epidemic: e, edgesKm: edgesKm,
		probability: append(slices.Clone(probability), 0), hazard: make([]float64, len(edgesKm)+1),
	}
	for i := len(edgesKm) - 1; i >= 0; i-- {
		k.probability[i] = min(1, scale*k.probability[i])
		k.hazard[i] = max(k.hazard[i+1], -math.Log1p(-k.probability[i]))
	}
	k.stepsPerKm = 256 / k.rangeKm()
	for step := range k.bandAt {
		k.bandAt[step], _ = slices.BinarySearch(edgesKm, (float64(step)-0.01)/k.stepsPerKm)
	}
	k.highest = slices.Max(k.probability)
	return k
}

func (k *bandKernel) rangeKm() float64 { return k.edgesKm[len(k.edgesKm)-1] }

func (k *bandKernel) band(km float64) int {
	if km >= k.rangeKm() {
		return len(k.edgesKm)
	}
	band := k.bandAt[int(km*k.stepsPerKm)]
	for km >= k.edgesKm[band] {
		band++
	}
	return band
}

func (k *bandKernel) fullBound(km float64) float64 { return k.hazard[k.band(km)] }

// Bound rests on −ln(1 − p × prevalence) ≤ −ln(1 − p) × prevalence.
func (k *bandKernel) Bound(km float64) float64 { return k.fullBound(km) * k.prevalence }

func (k *bandKernel) Probability(p *spatial.Point, km float64) float64 {
	if k.epidemic.states[p.ID] != susceptible {
		return 0
	}
	return k.probability[k.band(km)] * k.prevalence
}
