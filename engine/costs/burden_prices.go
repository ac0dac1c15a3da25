package costs

import (
	"slices"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/prodtype"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/population"
)

// BurdenPrices are Be-FAST's costs, fitted to a population.
type BurdenPrices struct {
	charges []burdenCharge
	notes   []string
}

// A burdenCharge prices each burden of one measure. Its stream is the same in every scenario of a seed.
type burdenCharge struct {
	Line
	measure Measure
	price   func(b Burden, stream random.Stream) float64
}

// NewBurdenPrices checks that every herd has its prices. table holds the rows of costs.compensation.path, if it is set.
func NewBurdenPrices(model *params.Model, p *population.Population, table []params.HerdPrice) (*BurdenPrices, error) {
	prices, t := &BurdenPrices{}, &tariff{types: prodtype.New(p.Types, model.Types, model.TreatAs)}
	herds := herdNames{model, p, t}
	if c := model.Costs.Compensation; c != nil {
		prices.add(Line{Kind: direct, Category: "compensation", Item: "culled_animals"}, culledHead, herds.compensation(c, table))
	}
	if perWeek := model.Costs.Immobilisation; len(perWeek) > 0 {
		prices.add(Line{Kind: indirect, Category: "immobilisation", Item: "animals_in_zones"}, immobilisedHeadDays, herds.immobilisation(perWeek))
	}
	if c := model.Costs.StampingOut; c != nil {
		prices.addStampingOut(t, model, c)
	}
	if m := model.Costs.Market; m != nil && m.Enabled {
		days := alertDays
		if m.FromInfection {
			days = outbreakDays
		}
		prices.add(Line{Kind: indirect, Category: "market", Item: "price_loss"}, days,
			func(b Burden, stream random.Stream) float64 { return marketLoss(m, int(b.Quantity), stream) })
	}
	prices.notes = slices.Concat(model.Costs.Caveats, horizonNotes(model), t.notes, t.types.Notes())
	return prices, t.types.Err()
}

func (p *BurdenPrices) add(line Line, measure Measure, price func(Burden, random.Stream) float64) {
	p.charges = append(p.charges, burdenCharge{line, measure, price})
}

func (p *BurdenPrices) addStampingOut(t *tariff, model *params.Model, c *params.StampingOut) {
	all := func(factor float64) []float64 { return slices.Repeat([]float64{factor}, len(t.types.Names())) }
	visits := func(key string, v *params.Visitors) []float64 {
		if v == nil || !v.Enabled {
			return all(0)
		}
		return prodtype.Required(t.types, key+".rate", v.Rate)
	}
	for _, item := range []struct {
		category, name, key string
		measure             Measure
		price               params.PerType[float64]
		times               []float64
	}{
		{"payable", "laboratory", "test", sampledHead, c.Test, all(1)},
		{"payable", "zones", "zone_day", focusDays, c.ZoneDay, all(1)},
		{"payable", "culling_and_cleaning", "cleaning", culledHeadOfType, c.Cleaning, all(1)},
		{"payable", "disinfection", "disinfection", culledHeadOfType, c.Disinfection, all(float64(c.Disinfections))},
		{"transferred", "indemnity", "indemnity", culledHeadOfType, c.Indemnity, all(1)},
		{"calculated", "feed", "feed_per_day", culledHeadOfType, c.FeedPerDay, all(c.FeedDays)},
		{"calculated", "lost_production", "lost_production", emptyHeadDays, c.LostProduction, all(1)},
		{"calculated", "animal_transport", "animal_transport", missedShipments, c.AnimalTransport, all(1)},
		{"calculated", "product_transport", "product_transport", blockedFarmDays, c.ProductTransport, visits("product_vehicles", model.ProductVehicles)},
		{"calculated", "veterinary_visits", "veterinary_visit", blockedFarmDays, c.VeterinaryVisit, visits("veterinarians", model.Veterinarians)},
	} {
		if len(item.price) > 0 {
			price := t.byType("stamping_out."+item.key, item.price)
			p.add(Line{Kind: direct, Category: item.category, Item: item.name}, item.measure,
				func(b Burden, _ random.Stream) float64 { return b.Quantity * price[b.Type] * item.times[b.Type] })
		}
	}
}

// marketLoss steps both prices once a week, and loses their gap on each day's sales.
func marketLoss(m *params.Market, days int, stream random.Stream) (loss float64) {
	expected, epidemic, phases := m.StartPrice, m.StartPrice, m.Phases
	for day := 0; day < days; day += 7 {
		for len(phases) > 1 && day >= phases[0].UntilDay {
			phases = phases[1:]
		}
		expected *= phases[0].Expected.Sample(&stream)
		epidemic *= phases[0].Epidemic.Sample(&stream)
		loss += float64(min(7, days-day)) * (expected - epidemic) * m.AnimalValue * m.AnimalsSoldPerDay
	}
	return loss
}

// Notes returns what is assumed in the prices.
func (p *BurdenPrices) Notes() []string { return p.notes }

// Bill appends a line for every priced item of one outbreak, even if nothing was spent on it.
func (p *BurdenPrices) Bill(lines []Line, burdens []Burden, seed uint64, iteration int) []Line {
	for _, c := range p.charges {
		stream := random.New(seed, c.Category).Sub(uint64(iteration))
		for _, b := range burdens {
			if b.Measure == c.measure {
				c.Amount += c.price(b, stream)
			}
		}
		lines = append(lines, c.Line)
	}
	return lines
}
