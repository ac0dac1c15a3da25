package naadsm

import (
	"strings"

	"github.com/hato-epi/hato/ingest/params"
)

func (r *reader) disease(e *element) {
	d, types := &r.Model.Disease, r.types(e)
	period := func(name string) params.Distribution { return r.distribution(r.need(e, name), duration) }
	set(&d.LatentDays, types, period("latent-period"))
	set(&d.SubclinicalDays, types, period("infectious-subclinical-period"))
	set(&d.ClinicalDays, types, period("infectious-clinical-period"))
	set(&d.ImmuneDays, types, period("immunity-period"))
	prevalence, shedding := r.chart(e.child("prevalence"), unitless, 1), r.chart(e.child("prevalence-infectious"), unitless, 1)
	setOptional(r, e, "<prevalence>", &d.Prevalence, types, prevalence, prevalence != nil)
	setOptional(r, e, "<prevalence-infectious>", &d.Shedding, types, shedding, shedding != nil)
	if mortality := e.child("mortality"); mortality != nil || d.Mortality != nil {
		set(&d.Mortality, types, r.probability(mortality))
	}
}

func (r *reader) finishDisease(models *element) {
	if r.Model.Disease.LatentDays == nil {
		r.refuse(models, "lacks <disease-model>")
	}
	otherwise(r.Model.Disease.Mortality, 0)
}

func (r *reader) contactKind(e *element) string {
	kind := strings.ToLower(e.attr("contact-type"))
	if kind != params.Direct && kind != params.Indirect {
		r.refuse(e, `has contact-type=%q; write "direct" or "indirect"`, kind)
	}
	return kind
}

func (r *reader) contact(e *element) {
	kind := r.contactKind(e)
	if zone := r.zoneOf(e); zone != nil {
		multiplier := &zone.DirectMultiplier
		if kind == params.Indirect {
			multiplier = &zone.IndirectMultiplier
		}
		set(multiplier, r.typesIn(e, "from-production-type"), r.chart(r.need(e, "movement-control"), unitless, unbounded))
		return
	}
	rate := r.need(e, "movement-rate", "fixed-movement-rate")
	contact := params.Contact{
		Pair: r.pair(e), Kind: kind,
		Rate: r.measure(rate, perDay, 10000), Fixed: rate != nil && rate.name == "fixed-movement-rate",
		DistanceKm:         r.distribution(r.need(e, "distance"), length),
		DelayDays:          r.distribution(e.child("delay"), duration),
		Multiplier:         r.chart(e.child("movement-control"), unitless, unbounded),
		LatentInfects:      r.flag(e.child("latent-units-can-infect"), true),
		SubclinicalInfects: r.flag(e.child("subclinical-units-can-infect"), true),
	}
	if kind == params.Indirect {
		contact.Probability = r.probability(r.need(e, "prob-infect"))
	} else { // a prevalence chart can stand in for it
		contact.Probability = r.probability(e.child("prob-infect"))
	}
	if given := e.child("movement-proportion"); given != nil {
		share := r.distribution(given, unitless)
		contact.ShippedShare = &share
	}
	r.Model.Contacts = append(r.Model.Contacts, contact)
}

func (r *reader) inverseSpread(e *element) params.AreaSpread {
	before := r.problems.Len()
	spread := params.AreaSpread{
		Pair: r.pair(e), Decay: params.InverseDecay, BearingEnd: 360,
		Probability:   r.probability(r.need(e, "prob")),
		SourceAnimals: r.amount(r.need(e, "herd-size-infectious")),
		TargetAnimals: r.amount(r.need(e, "herd-size-susceptible")),
		DistanceKm:    r.km(r.need(e, "herd-distance")),
	}
	if r.problems.Len() == before && spread.Check() != nil {
		r.refuse(e, "needs herd sizes above 0")
	}
	return spread
}

func (r *reader) localArea(e *element) {
	r.Model.LocalArea = append(r.Model.LocalArea, r.inverseSpread(e))
}

func (r *reader) airborne(e *element) {
	var spread params.AreaSpread
	switch atOneKm := e.child("prob-spread-1km"); {
	case e.name == "airborne-spread-exponential-model":
		spread = params.AreaSpread{Pair: r.pair(e), Decay: params.ExponentialDecay, Probability: r.probability(r.need(e, "prob-spread-1km"))}
	case atOneKm != nil:
		spread = params.AreaSpread{Pair: r.pair(e), Decay: params.LinearDecay, Probability: r.probability(atOneKm)}
		spread.MaxKm = r.km(r.need(e, "max-spread"))
		if spread.MaxKm <= 1 && spread.Probability > 0 {
			r.warn(e.child("max-spread"), "%v km is not above 1 km, so this airborne spread reaches no farm", spread.MaxKm)
			spread.Probability = 0
		}
	default:
		spread = r.inverseSpread(e)
	}
	if limit := e.child("max-spread"); limit != nil && spread.Decay != params.LinearDecay {
		r.warn(limit, "%v km is ignored, as only NAADSM 3's linear airborne spread has a limit", r.km(limit))
	}
	spread.BearingStart = r.measure(r.need(e, "wind-direction-start"), angle, 360)
	spread.BearingEnd = r.measure(r.need(e, "wind-direction-end"), angle, 360)
	spread.DelayDays = r.distribution(e.child("delay"), duration)
	r.Model.Airborne = append(r.Model.Airborne, spread)
}
