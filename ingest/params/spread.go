package params

import "errors"

// A Pair says between which production types a rule holds. An empty list means all.
// Where several rules of a kind hold for two types, the last one counts.
type Pair struct {
	From []string `toml:"from"`
	To   []string `toml:"to"`
}

// The kinds of contact.
const (
	Direct   = "direct"
	Indirect = "indirect"
)

// A Contact is NAADSM's spread by shipments (direct) or by people and things (indirect).
type Contact struct {
	Pair
	Kind string `toml:"kind,required" oneof:"direct,indirect"`
	// Rate is in contacts a day from each source: the mean of a Poisson count, or exact if Fixed.
	Rate       float64      `toml:"rate,required" min:"0" max:"10000"`
	Fixed      bool         `toml:"fixed"`
	DistanceKm Distribution `toml:"distance_km,required"`
	DelayDays  Distribution `toml:"delay_days"`
	// Probability is that of infection, unless a direct contact's source has a prevalence.
	Probability  float64       `toml:"probability" min:"0" max:"1"`
	ShippedShare *Distribution `toml:"shipped_share"`
	// Multiplier scales the rate by days since the first detection.
	Multiplier Chart   `toml:"multiplier"`
	Season     *Season `toml:"season" min:"0" max:"1000"`
	// Latent sources never infect by indirect contact.
	LatentInfects      bool `toml:"latent_infects" default:"true"`
	SubclinicalInfects bool `toml:"subclinical_infects" default:"true"`
}

// The ways in which spread falls off with distance.
const (
	InverseDecay     = "inverse"     // NAADSM 4
	LinearDecay      = "linear"      // NAADSM 3
	ExponentialDecay = "exponential" // NAADSM 3
)

// AreaSpread is NAADSM's local-area or airborne spread.
type AreaSpread struct {
	Pair
	Decay string `toml:"decay" oneof:"inverse,linear,exponential" default:"inverse"`
	// Probability is daily. With inverse decay it holds between herds of SourceAnimals and TargetAnimals
	// at DistanceKm; otherwise between herds of median size at 1 km.
	Probability   float64 `toml:"probability,required" min:"0" max:"1"`
	SourceAnimals float64 `toml:"source_animals" min:"0"`
	TargetAnimals float64 `toml:"target_animals" min:"0"`
	DistanceKm    float64 `toml:"distance_km" min:"0"`
	// MaxKm is where linear decay reaches 0.
	MaxKm float64 `toml:"max_km" min:"0"`
	// Spread goes towards the bearings from BearingStart clockwise to BearingEnd, in degrees from north.
	BearingStart float64      `toml:"bearing_start" min:"0" max:"360"`
	BearingEnd   float64      `toml:"bearing_end" min:"0" max:"360" default:"360"`
	DelayDays    Distribution `toml:"delay_days"`
	Season       *Season      `toml:"season" min:"0" max:"1000"`
}

// Check refuses a decay that cannot be scaled, and so would infect no farm.
func (a *AreaSpread) Check() error {
	switch {
	case a.Probability == 0:
	case a.Decay == InverseDecay && a.SourceAnimals*a.TargetAnimals*a.DistanceKm == 0:
		return errors.New("give source_animals and target_animals above 0, and distance_km: the case for which the probability holds")
	case a.Decay == LinearDecay && a.MaxKm <= 1:
		return errors.New("give max_km above 1: the probability holds at 1 km, and falls to 0 there")
	}
	return nil
}
