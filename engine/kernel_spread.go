package engine

import (
	"math"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/internal/spatial"
)

// ByKernelSpread marks spread by a kernel of distance.
const ByKernelSpread Cause = 29

var kernelRoute = route{
	cause: ByKernelSpread, name: "kernel_spread", section: "kernel_spread", stream: 27,
	english: "spread by distance", spanish: "difusión por distancia",
	contact: noContact, tracing: untraceable,
	install: installKernelSpread, reproduce: (*reproducer).byKernel,
}

// kernelSpread: each day an infectious farm i infects a susceptible farm j with probability
// 1 − exp(−T_i × S_j × K(d)), whatever its prevalence. No restriction stops it, and it cannot be traced.
//
// One search of the tree finds the farms that a source reaches on any of the next few days. Each is then given its
// days, and is exposed on those on which the source is still infectious. That is exact, since days are independent.
type kernelSpread struct {
	*epidemic
	route    *route
	season   *params.Season
	peak     float64
	curve    *kernelCurve
	sizes    *kernelSizes
	searches *agenda[kernelSource]
	arrivals *agenda[kernelArrival]
	// strength is T of the source being searched from, times the days and the season's multiplier.
	strength float64
}

// searchDays is about how long a farm is infectious under control.
const searchDays = 8

// A kernelSource is one infection of a farm.
type kernelSource struct {
	*record
	infection int32
}

type kernelArrival struct {
	source         kernelSource
	target, endDay int32
	hazard         float64 // a day, at the season's peak
	stream         random.Stream
}

func installKernelSpread(e *epidemic, route *route) bool {
	p := e.model.KernelSpread
	if p == nil || !p.Enabled {
		return false
	}
	k := &kernelSpread{
		epidemic: e, route: route, season: p.Season, peak: peakOf(p.Season), curve: newKernelCurve(p),
		searches: newAgenda[kernelSource](e), arrivals: newAgenda[kernelArrival](e),
		sizes: e.world.sizesBy(
			newSizeRule(e, "kernel_spread.transmission", p.Transmission),
			newSizeRule(e, "kernel_spread.susceptibility", p.Susceptibility)),
	}
	e.kernel = k
	e.on.turned = append(e.on.turned, func(r *record, previous, next state) {
		if whenInfectious(r, previous, next) {
			k.searches.add(e.day, kernelSource{r, r.infections})
		}
	})
	e.on.spread = append(e.on.spread, func() {
		k.searches.take(e.day, k.search)
		k.arrivals.take(e.day, k.arrive)
	})
	return true
}

func (k *kernelSpread) infectious(source kernelSource) bool {
	return k.states[source.farm].Infectious() && source.infections == source.infection
}

func (k *kernelSpread) search(source kernelSource) {
	if k.cancelled() {
		return
	}
	transmission, stream := float64(k.sizes.transmission[source.farm]), k.stream(k.route.stream, source.farm)
	if !k.infectious(source) || transmission == 0 {
		return
	}
	if stream.IsFixed() || k.options.eachPair {
		k.strength = transmission * k.inSeason(k.season, k.day)
		for _, farm := range k.sampler.SampleEachPair(k.sizes.targets, source.xKm, source.yKm, k, stream) {
			k.expose(source, farm)
		}
		k.searches.add(k.day+1, source)
		return
	}
	k.strength = transmission * k.peak * searchDays
	for _, farm := range k.sampler.Sample(k.sizes.targets, source.xKm, source.yKm, k, stream) {
		dx, dy := k.farms[farm].XKm-source.xKm, k.farms[farm].YKm-source.yKm
		a := kernelArrival{source: source, target: farm, endDay: k.day + searchDays, stream: stream.Sub(uint64(farm))}
		a.hazard = transmission * k.peak * float64(k.sizes.susceptibility[farm]) * k.curve.at(math.Sqrt(dx*dx+dy*dy))
		// The wait is exponential, given that it ends within the days searched.
		wait := -math.Log1p(a.stream.Float64()*math.Expm1(-a.hazard*searchDays)) / a.hazard
		k.arrivals.add(k.day+min(int32(wait), searchDays-1), a)
	}
	k.searches.add(k.day+searchDays, source)
}

func (k *kernelSpread) arrive(a kernelArrival) {
	if !k.infectious(a.source) {
		return
	}
	if k.season == nil || a.stream.Chance(math.Expm1(-a.hazard*k.inSeason(k.season, k.day)/k.peak)/math.Expm1(-a.hazard)) {
		k.expose(a.source, a.target)
	}
	// The target may be reached again, which matters if it was not susceptible today.
	if wait := a.stream.Exp() / a.hazard; wait < float64(a.endDay-k.day-1) {
		k.arrivals.add(k.day+1+int32(wait), a)
	}
}

func (k *kernelSpread) expose(source kernelSource, farm int32) {
	if k.states[farm] == susceptible {
		k.exposures.add(farm, exposure{source: source.farm, cause: ByKernelSpread, adequate: true})
	}
}

func (k *kernelSpread) Bound(km float64) float64 { return k.strength * k.curve.bound(km) }

func (k *kernelSpread) Probability(p *spatial.Point, km float64) float64 {
	return -math.Expm1(-k.strength * float64(p.Weight) * k.curve.at(km))
}
