package params

import "errors"

// Costs are the prices of an outbreak. They change no epidemic.
type Costs struct {
	Switch
	Currency string `toml:"currency,required"`
	// Caveats are shown beside every cost.
	Caveats []string `toml:"caveats"`

	// HorizonDays is the day, from the introduction, until which losses that outlast an outbreak are counted.
	HorizonDays int `toml:"horizon_days" min:"1" max:"36500" default:"1095"`

	Compensation *Compensation `toml:"compensation"`
	// Immobilisation is for each animal and week in a zone.
	Immobilisation PerHerd[float64] `toml:"immobilisation" min:"0"`
	// SameAs gives a species or category the prices of another.
	SameAs      map[string]string `toml:"same_as"`
	StampingOut *StampingOut      `toml:"stamping_out"`
	Market      *Market           `toml:"market"`

	// The rest are NAADSM's. For each culled farm.
	Appraisal PerType[float64] `toml:"appraisal" min:"0"`
	Cleaning  PerType[float64] `toml:"cleaning" min:"0"`
	// For each culled animal.
	Euthanasia PerType[float64] `toml:"euthanasia" min:"0"`
	Indemnity  PerType[float64] `toml:"indemnity" min:"0"`
	Disposal   PerType[float64] `toml:"disposal" min:"0"`
	// Whether each is also paid for a farm that died of the disease: "no" unless given.
	AppraisalIfDead PerType[string] `toml:"appraisal_if_dead" oneof:"yes,no,if_queued"`
	CleaningIfDead  PerType[string] `toml:"cleaning_if_dead" oneof:"yes,no,if_queued"`
	IndemnityIfDead PerType[string] `toml:"indemnity_if_dead" oneof:"yes,no,if_queued"`
	DisposalIfDead  PerType[string] `toml:"disposal_if_dead" oneof:"yes,no,if_queued"`

	VaccinationSetup PerType[float64] `toml:"vaccination_setup" min:"0"` // a farm
	Vaccination      PerType[float64] `toml:"vaccination" min:"0"`       // an animal
	// Each animal beyond VaccinationBaseline costs VaccinationExtra more.
	VaccinationBaseline PerType[float64] `toml:"vaccination_baseline" min:"0"`
	VaccinationExtra    PerType[float64] `toml:"vaccination_extra" min:"0"`

	// ZoneSurveillance is for each animal and day, by the name of the zone.
	ZoneSurveillance map[string]PerType[float64] `toml:"zone_surveillance" min:"0"`
}

// Check refuses to pay twice for a culled animal, and a bill with nothing on it.
func (c *Costs) Check() error {
	payments := min(len(c.Indemnity), 1)
	if c.Compensation != nil {
		payments++
	}
	if c.StampingOut != nil {
		payments += min(len(c.StampingOut.Indemnity), 1)
	}
	naadsm := len(c.Appraisal) + len(c.Cleaning) + len(c.Euthanasia) + len(c.Disposal) + len(c.VaccinationSetup) +
		len(c.Vaccination) + len(c.VaccinationExtra) + len(c.ZoneSurveillance)
	switch {
	case !c.Enabled:
	case payments > 1:
		return errors.New("culled animals are paid for twice: keep one of indemnity, compensation and stamping_out.indemnity; giving currency drops a preset's prices")
	case payments+naadsm+len(c.Immobilisation) == 0 && c.StampingOut == nil && c.Market == nil:
		return errors.New("there are no prices: giving currency drops a preset's, so add your own, or remove currency")
	}
	return nil
}
