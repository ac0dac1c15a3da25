package engine

import "github.com/hato-epi/hato/internal/prodtype"

// installClinicalDetection: a farm with clinical signs is reported with a daily probability,
// which changes on the day after the outbreak's first detection.
func installClinicalDetection(e *epidemic) {
	p := e.model.ClinicalDetection
	if p == nil || !p.Enabled {
		return
	}
	before := prodtype.Required(e.types, "clinical_detection.before_first", p.BeforeFirst)
	after := prodtype.Required(e.types, "clinical_detection.after_first", p.AfterFirst)
	hidden := newRoster(e, whenInfectious)
	e.on.detect = append(e.on.detect, func() {
		probability := before
		if e.alerted() {
			probability = after
		}
		hidden.visit(func(r *record) bool {
			if e.states[r.farm] == clinical && !e.known(r) &&
				e.chance(forClinicalDetection, r.farm, probability[r.kind]) {
				e.detect(r, ByClinicalSigns)
			}
			return !e.known(r)
		})
	})
}
