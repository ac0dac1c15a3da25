package params

import (
	"errors"
	"fmt"
	"slices"
)

// LocalSpread is Be-FAST's spread to neighbours, by bands of distance.
type LocalSpread struct {
	Switch
	// BandKm is the outer edge of each band, which belongs to the next.
	BandKm []float64 `toml:"band_km,required" min:"0"`
	// Probability is daily, for each pair of farms, when all of the source's animals are infected.
	Probability []float64 `toml:"probability,required" min:"0" max:"1"`
	// Scale multiplies every band's probability.
	Scale  float64 `toml:"scale" min:"0" default:"1"`
	Season *Season `toml:"season" min:"0" max:"1000"`
}

// Check refuses bands that do not match their probabilities.
func (l *LocalSpread) Check() error {
	if len(l.BandKm) != len(l.Probability) || len(l.BandKm) == 0 {
		return fmt.Errorf("band_km has %d numbers and probability %d; give one of each for every band",
			len(l.BandKm), len(l.Probability))
	}
	for i, edge := range l.BandKm {
		if edge == 0 || i > 0 && edge <= l.BandKm[i-1] {
			return errors.New("band_km holds the outer edges of the bands; write them above 0 and rising")
		}
	}
	if l.Season != nil && slices.Max(l.Probability)*l.Scale*slices.Max(*l.Season) > 1 {
		return errors.New("in the peak month a band's probability would pass 1; lower season or scale")
	}
	return nil
}

// Shipments spreads infection along the network's movements of animals.
type Shipments struct {
	Switch
	Mode string `toml:"mode" oneof:"replay,resample" default:"replay"`
	// RateScale multiplies the number of resampled shipments, and SizeScale the head in each shipment.
	RateScale float64 `toml:"rate_scale" min:"0" max:"1000" default:"1"`
	SizeScale float64 `toml:"size_scale" min:"0" max:"1000" default:"1"`
	// MarketDays is how many days after its arrival an animal may leave a market.
	MarketDays int `toml:"market_days" min:"0" max:"365"`
	// MarketInfections is how many more animals each infected one infects at a market.
	MarketInfections float64 `toml:"market_infections" min:"0" max:"1000000"`
	Season           *Season `toml:"season" min:"0" max:"1000"`
}

// Check refuses a rate for a calendar that is fixed.
func (s *Shipments) Check() error {
	if s.Mode != Resample && (s.RateScale != 1 || s.Season != nil) {
		return errors.New(`a replayed calendar has no rate: set mode = "resample", or remove rate_scale and season`)
	}
	return nil
}

// Resample is the Mode that draws each day's shipments from all the recorded ones, in place of replaying them.
const Resample = "resample"

// ClinicalDetection is the daily probability that a farm with clinical signs is reported.
type ClinicalDetection struct {
	Switch
	BeforeFirst PerType[float64] `toml:"before_first,required" min:"0" max:"1"`
	AfterFirst  PerType[float64] `toml:"after_first,required" min:"0" max:"1"`
}

// A Restriction is the probability that a contact of each kind is stopped.
type Restriction struct {
	Switch
	Animals  PerType[float64] `toml:"animals" min:"0" max:"1"`
	Vehicles PerType[float64] `toml:"vehicles" min:"0" max:"1"`
	People   PerType[float64] `toml:"people" min:"0" max:"1"`
}

// A TimedZone is a circle around each detected farm, lifted after some days.
type TimedZone struct {
	Switch
	RadiusKm float64 `toml:"radius_km,required" min:"0"`
	Days     int     `toml:"days,required" min:"1" max:"36500"`
	// Surveillance, times a farm's prevalence, is the daily probability of finding it infected.
	Surveillance PerType[float64] `toml:"surveillance" min:"0" max:"1"`
	Restriction  Restriction      `toml:"restriction"`
}

// NationalRestriction holds for every farm, for some days after each detection.
type NationalRestriction struct {
	Restriction
	Days int `toml:"days,required" min:"1" max:"36500"`
}
