package engine

import (
	"context"
	"math"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/internal/spatial"
)

// ByLocalArea marks NAADSM's local-area spread.
const ByLocalArea Cause = 6

var localAreaRoute = route{
	cause: ByLocalArea, name: "local_area", section: "local_area", stream: 14,
	english: "local area", spanish: "área local",
	contact: noContact, tracing: untraceable,
	install: func(e *epidemic, r *route) bool { return e.addAreaSpread(r, e.model.LocalArea) },
	reproduce: func(r *reproducer, ctx context.Context, _ *route) error {
		return r.byAreaSpread(ctx, r.model.LocalArea)
	},
}

// ByAirborne marks NAADSM's airborne spread.
const ByAirborne Cause = 7

var airborneRoute = route{
	cause: ByAirborne, name: "airborne", section: "airborne", stream: localAreaRoute.stream,
	english: "airborne", spanish: "vía aérea",
	contact: noContact, tracing: untraceable,
	install: func(e *epidemic, r *route) bool { return e.addAreaSpread(r, e.model.Airborne) },
	reproduce: func(r *reproducer, ctx context.Context, _ *route) error {
		return r.byAreaSpread(ctx, r.model.Airborne)
	},
}

// addAreaSpread is NAADSM's local-area and airborne spread. Each day an infectious farm infects each susceptible
// one within the rule's bearings with a probability that falls with distance. Quarantine does not stop it.
func (e *epidemic) addAreaSpread(route *route, rules []params.AreaSpread) bool {
	if len(rules) == 0 {
		return false
	}
	if e.areaKernels == nil {
		e.areaKernels = make([][]*areaKernel, len(e.world.types))
		e.spreadOverAreas(route.stream)
	}
	for from, row := range byPair(e, route.section, rules, func(a *params.AreaSpread) *params.Pair { return &a.Pair }) {
		for to, rule := range row {
			if rule != nil && reachesAnything(rule) {
				e.areaKernels[from] = append(e.areaKernels[from], newAreaKernel(e, rule, to, route.cause))
			}
		}
	}
	return true
}

// spreadOverAreas serves both routes, which share one stream.
func (e *epidemic) spreadOverAreas(purpose purpose) {
	e.on.spread = append(e.on.spread, func() {
		sample := e.sampler.Sample
		if e.options.eachPair {
			sample = e.sampler.SampleEachPair
		}
		for _, r := range e.infected {
			if !e.states[r.farm].Infectious() || e.cancelled() {
				continue
			}
			source, shedding := &e.farms[r.farm], e.within.shedding(r)
			for i, k := range e.areaKernels[source.Type] {
				if !k.aim(r.farm, shedding*e.inSeason(k.Season, e.day)) {
					continue
				}
				stream := e.stream(purpose, r.farm).Sub(uint64(i))
				k.delays = stream.Sub(0)
				for _, farm := range sample(k.targets, source.XKm, source.YKm, k, stream) {
					e.exposures.addAfter(k.DelayDays.Whole(&k.delays), farm, exposure{source: r.farm, cause: k.cause, adequate: true})
				}
			}
		}
	})
}

func reachesAnything(rule *params.AreaSpread) bool {
	return rule.Probability > 0 && rule.BearingStart != rule.BearingEnd && (rule.Decay != params.LinearDecay || rule.MaxKm > 1)
}

// An areaKernel is one rule, aimed from one source at a time. With n animals, of which a share p shed, at distance d:
//
//	inverse:      1 − exp(−k × n p × target's animals / d)
//	linear:       p × source's size factor × probability × (max − d) / (max − 1) × target's size factor
//	exponential:  p × source's size factor × probability^d × target's size factor
type areaKernel struct {
	*params.AreaSpread
	epidemic *epidemic
	cause    Cause
	// targets are weighted by their animals, or by their size factor.
	targets        *spatial.Tree
	decay          decay
	delayed        bool
	constant       float64 // k of inverse decay
	source         int32
	delays         random.Stream
	x, y, strength float64
}

type decay uint8

const (
	inverse decay = iota
	linear
	exponential
)

// sameBearing is the allowance, in degrees, for the rounding of coordinates.
const sameBearing = 0.01

func newAreaKernel(e *epidemic, rule *params.AreaSpread, to int, cause Cause) *areaKernel {
	_, longestDelay := rule.DelayDays.Bounds()
	k := &areaKernel{AreaSpread: rule, epidemic: e, cause: cause, delayed: longestDelay > 0}
	switch rule.Decay {
	case params.LinearDecay:
		k.decay, k.targets = linear, e.world.bySizeFactor[to]()
	case params.ExponentialDecay:
		k.decay, k.targets = exponential, e.world.bySizeFactor[to]()
	default:
		k.constant, k.targets = spreadConstant(rule), e.world.byHerdSize[to]()
	}
	return k
}

// spreadConstant is k in the inverse formula: what gives the rule's probability in its reference case.
func spreadConstant(rule *params.AreaSpread) float64 {
	return -math.Log1p(-rule.Probability) * rule.DistanceKm / (rule.SourceAnimals * rule.TargetAnimals)
}

// aim sets the source, and reports whether it can reach anything.
func (k *areaKernel) aim(source int32, shedding float64) bool {
	farm := &k.epidemic.farms[source]
	k.source, k.x, k.y = source, farm.XKm, farm.YKm
	if k.decay == inverse {
		k.strength = k.constant * float64(farm.Animals) * shedding
	} else {
		k.strength = float64(k.epidemic.world.sizeFactors()[source]) * shedding
	}
	return k.strength > 0
}

// perWeight is the hazard (inverse decay) or the probability (the others) for a target of weight 1.
func (k *areaKernel) perWeight(km float64) float64 {
	switch k.decay {
	case linear:
		return k.strength * k.AreaSpread.Probability * max(k.MaxKm-km, 0) / (k.MaxKm - 1)
	case exponential:
		return k.strength * math.Pow(k.AreaSpread.Probability, km)
	}
	return k.strength / km
}

// Bound rests on −ln(1 − c w) ≤ c w / (1 − c w), and on size factors being below 2.
func (k *areaKernel) Bound(km float64) float64 {
	c := k.perWeight(km)
	if k.decay == inverse {
		return c
	}
	return c / max(1-2*c, 0)
}

func (k *areaKernel) Probability(p *spatial.Point, km float64) float64 {
	if !k.canReach(p.ID) || km > 0 && !k.downwind(p) {
		return 0
	}
	c := k.perWeight(km) * float64(p.Weight)
	if k.decay == inverse {
		return -math.Expm1(-c)
	}
	return c
}

// canReach passes over farms that cannot be infected, unless virus on its way to them keeps the outbreak going.
func (k *areaKernel) canReach(farm int32) bool {
	s := k.epidemic.states[farm]
	return s == susceptible || k.delayed && s != destroyed && farm != k.source
}

func (k *areaKernel) downwind(p *spatial.Point) bool {
	width := k.BearingEnd - k.BearingStart
	if width >= 360 {
		return true
	}
	if width < 0 {
		width += 360
	}
	bearing := math.Atan2(p.X-k.x, p.Y-k.y) * 180 / math.Pi
	return math.Mod(bearing-k.BearingStart+sameBearing+720, 360) <= width+2*sameBearing
}
