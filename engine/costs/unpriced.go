package costs

import (
	"slices"
	"strings"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/prodtype"
)

// Used says which controls a scenario's outbreaks came to use.
type Used struct {
	Detected, Culled, Sampled, Zoned bool
	VaccinatedTypes                  []string
}

// A Gap is something that outbreaks use, and that their cost leaves out.
type Gap struct {
	English, Spanish string
	Key              string // that would price it, if any
}

// Unpriced lists what a model's outbreaks used and its prices leave out. If used is nil, it goes by what they can use.
// A price of 0 is a price.
func Unpriced(model *params.Model, used *Used) (gaps []Gap) {
	c := model.Costs
	if c == nil {
		return nil
	}
	if used == nil {
		used = mayUse(model)
	}
	s := c.StampingOut
	if s == nil {
		s = new(params.StampingOut)
	}
	add := func(applies bool, english, spanish, key string) {
		if applies {
			gaps = append(gaps, Gap{english, spanish, key})
		}
	}
	cullingPrices := len(c.Appraisal) + len(c.Cleaning) + len(c.Euthanasia) + len(c.Indemnity) + len(c.Disposal) +
		len(s.Indemnity) + len(s.Cleaning) + len(s.Disinfection)
	unpricedZones := hasTimedZones(model) && len(s.ZoneDay) == 0 || hasEndlessZones(model) && len(c.ZoneSurveillance) == 0
	standstill, routine := model.NationalRestriction, model.Prophylaxis
	add(used.Culled && c.Compensation == nil && cullingPrices == 0, "culling", "el sacrificio", "costs.compensation")
	add(used.Culled && !restocks(model) && len(s.LostProduction) == 0, "the lost production of farms that stay empty",
		"la producción perdida de los predios que quedan vacíos", "costs.stamping_out.lost_production")
	add(!pricesVaccination(model, used.VaccinatedTypes), "vaccination", "la vacunación", "costs.vaccination")
	add(routine != nil && routine.Enabled, "prophylaxis before the outbreak", "la profilaxis previa al brote", "")
	add(used.Sampled && len(s.Test) == 0, "serological tests", "las pruebas serológicas", "costs.stamping_out.test")
	add(used.Detected && model.Test != nil, "diagnostic tests", "las pruebas diagnósticas", "")
	add(used.Zoned && unpricedZones && len(c.Immobilisation) == 0, "zones", "las zonas", "costs.immobilisation")
	add(used.Detected && standstill != nil && standstill.Enabled, "the national standstill",
		"la inmovilización nacional", "")
	return gaps
}

// NameGaps lists gaps for a reader, each with its key.
func NameGaps(gaps []Gap, inSpanish bool) string {
	names := make([]string, len(gaps))
	for i, gap := range gaps {
		if names[i] = gap.English; inSpanish {
			names[i] = gap.Spanish
		}
		if gap.Key != "" {
			names[i] += " (" + gap.Key + ")"
		}
	}
	return strings.Join(names, ", ")
}

func mayUse(model *params.Model) *Used {
	used := &Used{
		Detected: true, Zoned: true, Culled: model.Culling != nil && model.Culling.Enabled,
		Sampled: model.Tracing != nil && model.Tracing.Enabled ||
			model.PreventiveTesting != nil && model.PreventiveTesting.Enabled,
	}
	if model.Vaccination != nil && model.Vaccination.Enabled {
		for _, ring := range model.VaccinationRings {
			if used.VaccinatedTypes = append(used.VaccinatedTypes, ring.To...); len(ring.To) == 0 {
				used.VaccinatedTypes = append(used.VaccinatedTypes, params.AnyType)
			}
		}
	}
	return used
}

// pricesVaccination reports whether each of some production types has a price.
func pricesVaccination(model *params.Model, types []string) bool {
	c, table, priced := model.Costs, prodtype.New(types, model.Types, model.TreatAs), make([]bool, len(types))
	for _, prices := range []params.PerType[float64]{c.Vaccination, c.VaccinationSetup, c.VaccinationExtra} {
		for i, price := range prodtype.Optional(table, "", prices) {
			priced[i] = priced[i] || price != nil
		}
	}
	return !slices.Contains(priced, false)
}

func hasTimedZones(model *params.Model) bool {
	return slices.ContainsFunc([]*params.TimedZone{model.ProtectionZone, model.SurveillanceZone},
		func(zone *params.TimedZone) bool { return zone != nil && zone.Enabled })
}

func hasEndlessZones(model *params.Model) bool {
	return slices.ContainsFunc(model.Zones, func(zone params.Zone) bool { return zone.RadiusKm > 0 })
}
