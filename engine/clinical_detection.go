package engine

import "github.com/hato-epi/hato/internal/prodtype"

// clinicalDetection is Be-FAST's. A farm with clinical signs is reported with a daily probability, which changes on
// the day after the outbreak's first detection. Inside a lasting zone, the zone's multiplier applies.
type clinicalDetection struct {
	*epidemic
	before, after []float64
}

func installClinicalDetection(e *epidemic) {
	p := e.model.ClinicalDetection
	if p == nil || !p.Enabled {
		return
	}
	c := &clinicalDetection{
		epidemic: e,
		before:   prodtype.Required(e.types, "clinical_detection.before_first", p.BeforeFirst),
		after:    prodtype.Required(e.types, "clinical_detection.after_first", p.AfterFirst),
	}
	e.clinicalDetection = c
	hidden := newRoster(e, whenInfectious)
	e.on.detect = append(e.on.detect, func() { hidden.visit(c.watch) })
}

func (c *clinicalDetection) watch(r *record) (stillHidden bool) {
	if c.states[r.farm] == clinical && !c.known(r) {
		vigilance, _ := c.zones.vigilance(r.farm)
		if c.chance(forClinicalDetection, r.farm, c.probability(r)*vigilance) {
			c.detect(r, ByClinicalSigns)
		}
	}
	return !c.known(r)
}

func (c *clinicalDetection) probability(r *record) float64 {
	if c.alerted() {
		return c.after[r.kind]
	}
	return c.before[r.kind]
}
