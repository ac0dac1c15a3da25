package params

// Costs are the prices of an outbreak. They change no epidemic.
type Costs struct {
	Currency string `toml:"currency,required"`

	// For each culled farm.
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
