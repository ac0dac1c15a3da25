package engine

import (
	"math"
	"slices"

	"github.com/hato-epi/hato/internal/spatial"
)

// installLocalSpread: each day, an infectious farm infects each susceptible neighbour with the probability of
// their distance band, times its own prevalence. No restriction stops it.
func installLocalSpread(e *epidemic) {
	p := e.model.LocalSpread
	if p == nil || !p.Enabled {
		return
	}
	tree, kernel := e.world.everyFarm(), newBandKernel(e, p.BandKm, p.Probability, p.Scale)
	e.on.spread = append(e.on.spread, func() {
		for _, r := range e.infected {
			if !e.states[r.farm].Infectious() {
				continue
			}
			kernel.prevalence = e.within.shedding(r)
			source := &e.farms[r.farm]
			for _, farm := range e.sampler.Sample(tree, source.XKm, source.YKm, kernel, e.stream(forLocalSpread, r.farm)) {
				e.exposures.add(farm, exposure{source: r.farm, cause: ByLocalSpread, adequate: true})
			}
		}
	})
}

type bandKernel struct {
	epidemic *epidemic
	edgesKm  []float64
	// Both lists end with a 0 for what lies beyond the bands. hazard bounds a band and all that follow it.
	probability, hazard []float64
	prevalence          float64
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
	return k
}

func (k *bandKernel) band(km float64) int {
	if km >= k.edgesKm[len(k.edgesKm)-1] {
		return len(k.edgesKm)
	}
	band := 0
	for km >= k.edgesKm[band] {
		band++
	}
	return band
}

// Bound rests on −ln(1 − p × prevalence) ≤ −ln(1 − p) × prevalence.
func (k *bandKernel) Bound(km float64) float64 { return k.hazard[k.band(km)] * k.prevalence }

func (k *bandKernel) Probability(p *spatial.Point, km float64) float64 {
	if k.epidemic.states[p.ID] != susceptible {
		return 0
	}
	return k.probability[k.band(km)] * k.prevalence
}
