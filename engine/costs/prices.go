package costs

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/prodtype"
	"github.com/hato-epi/hato/internal/tomlx"
)

// Prices are a model's costs, fitted to a population's production types. Workers may share them.
type Prices struct {
	charges []charge
	notes   []string
}

// A Line is one item of a bill.
type Line struct {
	Kind, Category, Item string
	Amount               float64
}

// Total adds up a bill.
func Total(bill []Line) (total float64) {
	for _, line := range bill {
		total += line.Amount
	}
	return total
}

// The kinds of cost, as each model's authors class them.
const (
	direct   = "direct"
	indirect = "indirect"
)

// A charge is an item of the bill: the sum of its rates.
type charge struct {
	category, item string
	field          func(*Day) *float64
	rates          []rate
}

// A rate is the price, by production type, of each unit of an item beyond a free allowance.
type rate struct {
	item  Item
	zone  int32
	price []float64
	free  []float64 // nil for none
}

// NewPrices checks a model's costs against its zones and the farms' production types.
func NewPrices(model *params.Model, types []string) (*Prices, error) {
	c := model.Costs
	if c == nil {
		return nil, errors.New("the parameters have no prices; add a section \"costs\"")
	}
	t := &tariff{types: prodtype.New(types, model.Types, model.TreatAs)}
	t.add("culling", "appraisal", func(d *Day) *float64 { return &d.Appraisal }, t.perFarm("appraisal", c.Appraisal, c.AppraisalIfDead))
	t.add("culling", "euthanasia", func(d *Day) *float64 { return &d.Euthanasia }, t.flat("euthanasia", CulledAnimals, c.Euthanasia))
	t.add("culling", "indemnity", func(d *Day) *float64 { return &d.Indemnity }, t.perAnimal("indemnity", c.Indemnity, c.IndemnityIfDead))
	t.add("culling", "disposal", func(d *Day) *float64 { return &d.Disposal }, t.perAnimal("disposal", c.Disposal, c.DisposalIfDead))
	t.add("culling", "cleaning", func(d *Day) *float64 { return &d.Cleaning }, t.perFarm("cleaning", c.Cleaning, c.CleaningIfDead))
	t.add("vaccination", "vaccination_setup", func(d *Day) *float64 { return &d.VaccinationSetup },
		t.flat("vaccination_setup", VaccinatedFarms, c.VaccinationSetup))
	t.add("vaccination", "vaccination", func(d *Day) *float64 { return &d.Vaccination }, t.doses(c))
	t.add("surveillance", "zone_surveillance", func(d *Day) *float64 { return &d.Surveillance }, t.zones(model.Zones, c.ZoneSurveillance))
	if err := t.types.Err(); err != nil {
		return nil, err
	}
	t.notes = append(t.notes, t.types.Notes()...)
	return &t.Prices, nil
}

// Notes returns what was assumed in fitting the prices to the farms.
func (p *Prices) Notes() []string { return p.notes }

// Bill prices the usage of one outbreak. Every item that has a price has a line, even if nothing was spent on it.
func (p *Prices) Bill(usage []Usage) []Line {
	lines := make([]Line, len(p.charges))
	for i, c := range p.charges {
		lines[i] = Line{direct, c.category, c.item, c.amount(usage, func(Usage) int64 { return 0 })}
	}
	return lines
}

// amount prices some usage, given how much of each kind came before it in the outbreak.
func (c *charge) amount(usage []Usage, earlier func(Usage) int64) (amount float64) {
	for _, r := range c.rates {
		for _, u := range usage {
			if u.Item != r.item || u.Zone != r.zone {
				continue
			}
			quantity := float64(u.Quantity)
			if r.free != nil {
				quantity = max(quantity-max(r.free[u.Type]-float64(earlier(u)), 0), 0)
			}
			// The conversion forbids a fused multiply-add, which rounds differently on some processors.
			amount += float64(quantity * r.price[u.Type])
		}
	}
	return amount
}

// A tariff builds Prices.
type tariff struct {
	Prices
	types *prodtype.Table
}

func (t *tariff) add(category, item string, field func(*Day) *float64, rates []rate) {
	if len(rates) > 0 {
		t.charges = append(t.charges, charge{category, item, field, rates})
	}
}

// byType gives 0 to the types that a value leaves out, and says so.
func (t *tariff) byType(key string, values params.PerType[float64]) []float64 {
	found := make([]float64, len(t.types.Names()))
	var missing []string
	for i, value := range prodtype.Optional(t.types, "costs."+key, values) {
		if value != nil {
			found[i] = *value
		} else if len(values) > 0 {
			missing = append(missing, fmt.Sprintf("%q", t.types.Names()[i]))
		}
	}
	if len(missing) > 0 {
		t.notes = append(t.notes, fmt.Sprintf("costs.%s has no value for %s, so 0 is assumed.", key, strings.Join(missing, ", ")))
	}
	return found
}

func (t *tariff) flat(key string, item Item, prices params.PerType[float64]) []rate {
	if len(prices) == 0 {
		return nil
	}
	return []rate{{item: item, zone: NoZone, price: t.byType(key, prices)}}
}

func (t *tariff) perFarm(key string, prices params.PerType[float64], ifDead params.PerType[string]) []rate {
	return t.withDead(key, t.flat(key, CulledFarms, prices), DeadFarms, DeadQueuedFarms, ifDead)
}

func (t *tariff) perAnimal(key string, prices params.PerType[float64], ifDead params.PerType[string]) []rate {
	return t.withDead(key, t.flat(key, CulledAnimals, prices), DeadAnimals, DeadQueuedAnimals, ifDead)
}

// withDead extends the rate for culled farms to the dead ones that it also applies to.
func (t *tariff) withDead(key string, culled []rate, dead, deadQueued Item, ifDead params.PerType[string]) []rate {
	answers := prodtype.Optional(t.types, "costs."+key+"_if_dead", ifDead)
	if culled == nil {
		return nil
	}
	only := func(item Item, accepted ...string) rate {
		r := rate{item: item, zone: NoZone, price: make([]float64, len(answers))}
		for i, answer := range answers {
			if answer != nil && slices.Contains(accepted, *answer) {
				r.price[i] = culled[0].price[i]
			}
		}
		return r
	}
	return append(culled, only(dead, "yes"), only(deadQueued, "yes", "if_queued"))
}

func (t *tariff) doses(c *params.Costs) []rate {
	baseline := t.byType("vaccination_baseline", c.VaccinationBaseline)
	extra := t.flat("vaccination_extra", VaccinatedAnimals, c.VaccinationExtra)
	for i := range extra {
		extra[i].free = baseline
	}
	return append(t.flat("vaccination", VaccinatedAnimals, c.Vaccination), extra...)
}

func (t *tariff) zones(zones []params.Zone, prices map[string]params.PerType[float64]) (rates []rate) {
	var names []string
	for _, zone := range zones {
		names = append(names, zone.Name)
	}
	priced := map[int]string{}
	for _, name := range slices.Sorted(maps.Keys(prices)) {
		key := "zone_surveillance." + name
		zone := slices.Index(names, name)
		if zone < 0 {
			zone = slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(n, name) })
		}
		switch other, twice := priced[zone]; {
		case len(zones) == 0:
			t.types.Refuse("costs.%s: the parameters have no [[zone]]; add one named %q, or remove the price", key, name)
		case zone < 0:
			t.types.Refuse("costs.%s: no [[zone]] is named %q; did you mean %q?", key, name, tomlx.Nearest(name, names))
		case twice:
			t.types.Refuse("costs.%s: the zone already has a price, as %q; keep one", key, other)
		default:
			priced[zone] = name
			price := t.byType(key, prices[name])
			for i := range names {
				if names[i] == names[zone] {
					rates = append(rates, rate{item: ZoneAnimalDays, zone: int32(i), price: price})
				}
			}
		}
	}
	return rates
}
