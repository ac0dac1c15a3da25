package params

import "errors"

// PerHerd is a value by species and then by category. "default" stands for those not named, at either level.
type PerHerd[T any] map[string]PerType[T]

// Compensation is paid for each culled animal at its market price.
type Compensation struct {
	PerHead PerHerd[Distribution] `toml:"per_head" min:"0"`
	// Path names a table of PERT prices, which replaces PerHead. Its regions are values of the area column Region.
	Path   string `toml:"path"`
	Region string `toml:"region"`
}

// Check asks for prices.
func (c *Compensation) Check() error {
	if c.Path == "" && (len(c.PerHead) == 0 || c.Region != "") {
		return errors.New("give path, a table of prices, or else per_head and no region")
	}
	return nil
}

// StampingOut holds the direct costs of Fernández Carrión et al. 2011, sections 2.3 to 2.5.
type StampingOut struct {
	// For each culled animal.
	Indemnity     PerType[float64] `toml:"indemnity" min:"0"`
	Cleaning      PerType[float64] `toml:"cleaning" min:"0"`
	Disinfection  PerType[float64] `toml:"disinfection" min:"0"` // each time
	Disinfections int              `toml:"disinfections" min:"0" default:"3"`
	// FeedPerDay is what an animal eats. FeedDays of it are in store, and destroyed.
	FeedPerDay PerType[float64] `toml:"feed_per_day" min:"0"`
	FeedDays   float64          `toml:"feed_days" min:"0" default:"7"`

	Test           PerType[float64] `toml:"test" min:"0"`            // an animal sampled
	ZoneDay        PerType[float64] `toml:"zone_day" min:"0"`        // a detected farm, each day of its zones
	LostProduction PerType[float64] `toml:"lost_production" min:"0"` // a culled animal, each day that its farm is empty
	// For each movement that a farm misses between its detection and its restocking.
	AnimalTransport  PerType[float64] `toml:"animal_transport" min:"0"`
	ProductTransport PerType[float64] `toml:"product_transport" min:"0"`
	VeterinaryVisit  PerType[float64] `toml:"veterinary_visit" min:"0"`
}

// A Market loses the gap between the price expected without an epidemic and the price during it.
type Market struct {
	Switch
	StartPrice        float64       `toml:"start_price,required" min:"0"`
	AnimalValue       float64       `toml:"animal_value,required" min:"0"`
	AnimalsSoldPerDay float64       `toml:"animals_sold_per_day,required" min:"0"`
	Phases            []MarketPhase `toml:"phase,required"`
	// FromInfection starts the fall on the outbreak's first day, not at its first detection.
	FromInfection bool `toml:"from_infection"`
}

// A MarketPhase gives the ratio of each week's price to that of the week before.
type MarketPhase struct {
	// UntilDay counts from the start of the fall. The last phase needs none.
	UntilDay int          `toml:"until_day" min:"0"`
	Expected Distribution `toml:"expected,required"`
	Epidemic Distribution `toml:"epidemic,required"`
}

// Check refuses phases out of order.
func (m *Market) Check() error {
	end := 0
	for i, phase := range m.Phases {
		if last := i == len(m.Phases)-1; last && phase.UntilDay != 0 || !last && phase.UntilDay <= end {
			return errors.New("give each phase but the last an until_day, in rising order")
		}
		end = phase.UntilDay
	}
	if len(m.Phases) == 0 {
		return errors.New("give at least one phase")
	}
	return nil
}

// A HerdPrice is one row of a table of prices. An empty Category or Areas stands for all others.
type HerdPrice struct {
	Species, Category string
	Areas             []int32 // indexes into the areas
	PerHead           Distribution
}
