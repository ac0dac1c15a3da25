package naadsm

import (
	"strings"

	"github.com/hato-epi/hato/ingest/params"
)

const noCurrency = "unspecified"

// horizonDays is the default of costs.horizon_days, for which NAADSM has no element.
const horizonDays = 1095

func (r *reader) economics(e *element) {
	if r.Model.Costs == nil {
		r.Model.Costs = &params.Costs{Switch: params.Switch{Enabled: true}, Currency: noCurrency, HorizonDays: horizonDays}
	}
	c, types := r.Model.Costs, r.types(e)
	if zone := r.zoneOf(e); zone != nil {
		r.surveillanceCost(e, zone.Name, types)
	} else if given := e.child("surveillance"); given != nil && r.money(given) > 0 {
		r.refuse(given, "is a cost in a zone; give <%s> the attribute zone", e.name)
	}
	for _, price := range []struct {
		name   string
		values *params.PerType[float64]
		ifDead *params.PerType[string]
	}{
		{"appraisal", &c.Appraisal, &c.AppraisalIfDead},
		{"cleaning-disinfecting", &c.Cleaning, &c.CleaningIfDead},
		{"indemnification", &c.Indemnity, &c.IndemnityIfDead},
		{"carcass-disposal", &c.Disposal, &c.DisposalIfDead},
		{"euthanasia", &c.Euthanasia, nil},
		{"vaccination-fixed", &c.VaccinationSetup, nil},
		{"vaccination", &c.Vaccination, nil},
		{"additional-vaccination", &c.VaccinationExtra, nil},
	} {
		if given := e.child(price.name); given != nil {
			set(price.values, types, r.money(given))
			otherwise(*price.values, 0)
		}
		if price.ifDead == nil {
			continue
		}
		if given := e.child(price.name + "-applies-to-dead-units"); given != nil {
			set(price.ifDead, types, ifDead[r.choice(given, "yes", "no", "sometimes", "true", "false")])
			otherwise(*price.ifDead, "no")
		}
	}
	if given := e.child("baseline-vaccination-capacity"); given != nil {
		set(&c.VaccinationBaseline, types, r.amount(given))
		otherwise(c.VaccinationBaseline, 0)
	}
}

var ifDead = map[string]string{"yes": "yes", "true": "yes", "no": "no", "false": "no", "sometimes": "if_queued"}

func (r *reader) surveillanceCost(e *element, zone string, types []string) {
	given, c := e.child("surveillance"), r.Model.Costs
	if given == nil {
		return
	}
	if c.ZoneSurveillance == nil {
		c.ZoneSurveillance = map[string]params.PerType[float64]{}
	}
	prices := c.ZoneSurveillance[zone]
	set(&prices, types, r.money(given))
	otherwise(prices, 0)
	c.ZoneSurveillance[zone] = prices
}

// money reads a price, and takes the currency from the first of its units.
func (r *reader) money(e *element) float64 {
	var currency string
	if units := e.child("units"); units != nil {
		if currency = units.text; currency == "" {
			currency = r.text(units.child("unit"))
		}
		units.skip()
	}
	switch c := r.Model.Costs; {
	case currency == "" || strings.EqualFold(currency, c.Currency):
	case c.Currency == noCurrency:
		c.Currency = currency
	default:
		r.refuse(e, "is in %s, but earlier prices are in %s; use one currency", currency, c.Currency)
	}
	return r.amount(e)
}
