package engine

import (
	"math"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/prodtype"
)

// withinFarm gives the share of an infected farm's animals that are infected: from a chart stretched over its
// course (NAADSM), from the SI model (Be-FAST), or else all of them.
type withinFarm struct {
	*epidemic
	beta                         []*float64
	infectedChart, sheddingChart []*params.Chart
}

func installWithinFarm(e *epidemic) {
	p := &e.model.Disease
	e.within = &withinFarm{
		epidemic:      e,
		beta:          prodtype.Optional(e.types, "disease.within_farm_beta", p.WithinFarmBeta),
		infectedChart: prodtype.Optional(e.types, "disease.prevalence", p.Prevalence),
		sheddingChart: prodtype.Optional(e.types, "disease.shedding", p.Shedding),
	}
	if e.options.prevalences {
		e.on.reset = append(e.on.reset, func() { e.outbreak.Prevalences = e.outbreak.Prevalences[:0] })
		e.on.spread = append(e.on.spread, e.within.recordAll)
	}
}

// prevalence solves dI/dt = β S I / N as I/N = 1 / (1 + (N/I₀ − 1) exp(−βt)).
func (w *withinFarm) prevalence(r *record) float64 {
	if chart := w.infectedChart[r.kind]; chart != nil {
		return w.stretched(*chart, r)
	}
	beta := w.beta[r.kind]
	if beta == nil {
		return 1
	}
	odds := float64(r.animals)/float64(r.firstAnimals) - 1
	return 1 / (1 + odds*math.Exp(-*beta*float64(w.day+1-r.courseDay)))
}

// shedding is the share of animals that are infectious, where that is modelled, and else the prevalence.
func (w *withinFarm) shedding(r *record) float64 {
	if chart := w.sheddingChart[r.kind]; chart != nil {
		return w.stretched(*chart, r)
	}
	return w.prevalence(r)
}

// stretched reads a chart at the middle of today.
func (w *withinFarm) stretched(chart params.Chart, r *record) float64 {
	first, last := chart[0][0], chart[len(chart)-1][0]
	return min(1, chart.At(first+(last-first)*(float64(w.day-r.courseDay)+0.5)/float64(r.courseDays)))
}

func (w *withinFarm) recordAll() {
	for _, r := range w.infected {
		kind := w.farms[r.farm].Type
		today := Prevalence{Day: w.day, Farm: r.farm, Infected: w.prevalence(r), Shedding: -1}
		if w.sheddingChart[kind] != nil {
			today.Shedding = w.shedding(r)
		}
		if w.infectedChart[kind] == nil && w.beta[kind] == nil {
			if today.Shedding < 0 {
				continue
			}
			today.Infected, today.Shedding = today.Shedding, -1
		}
		w.outbreak.Prevalences = append(w.outbreak.Prevalences, today)
	}
}
