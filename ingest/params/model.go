// Package params holds the parameters of an epidemic model, as presets and scenarios write them.
//
// A model is a set of mechanisms. Each section below sets up one; a section that is absent, or has
// enabled = false, leaves its mechanism out.
package params

import (
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/internal/tomlx"
)

// A Distribution is a number, or a probability distribution written like "poisson(7)".
type Distribution = random.Distribution

// A Model is every parameter of a scenario's epidemics.
type Model struct {
	// Caveats are shown beside every result.
	Caveats []string `toml:"caveats"`
	// Types may be named by parameters even where no farm has them.
	Types []string `toml:"types"`
	// TreatAs gives a production type the parameters of another.
	TreatAs map[string]string `toml:"treat_as"`

	// StartDay is the day of the year, from 1, on which the index cases are infected. Without it, any day is as likely.
	StartDay *Distribution `toml:"start_day" min:"1" max:"366"`

	Rules   Rules   `toml:"rules"`
	Stop    Stop    `toml:"stop" default:"{}"`
	Disease Disease `toml:"disease,required"`

	KernelSpread        *KernelSpread        `toml:"kernel_spread"`
	LocalSpread         *LocalSpread         `toml:"local_spread"`
	Shipments           *Shipments           `toml:"shipments"`
	AnimalVehicles      *AnimalVehicles      `toml:"animal_vehicles"`
	ProductVehicles     *Visitors            `toml:"product_vehicles"`
	People              *Visitors            `toml:"people"`
	Veterinarians       *Visitors            `toml:"veterinarians"`
	ClinicalDetection   *ClinicalDetection   `toml:"clinical_detection"`
	ProtectionZone      *TimedZone           `toml:"protection_zone"`
	SurveillanceZone    *TimedZone           `toml:"surveillance_zone"`
	FarmRestriction     *Restriction         `toml:"farm_restriction"`
	NationalRestriction *NationalRestriction `toml:"national_restriction"`
	Tracing             *Tracing             `toml:"tracing"`
	Serology            *Serology            `toml:"serology"`
	PreventiveTesting   *PreventiveTesting   `toml:"preventive_testing"`

	Contacts         []Contact    `toml:"contact"`
	LocalArea        []AreaSpread `toml:"local_area"`
	Airborne         []AreaSpread `toml:"airborne"`
	Reporting        *Reporting   `toml:"reporting"`
	OnDetection      OnDetection  `toml:"on_detection"`
	TraceOutDirect   *Trace       `toml:"trace_out_direct"`
	TraceOutIndirect *Trace       `toml:"trace_out_indirect"`
	TraceInDirect    *Trace       `toml:"trace_in_direct"`
	TraceInIndirect  *Trace       `toml:"trace_in_indirect"`
	Test             *Test        `toml:"test"`
	Zones            []Zone       `toml:"zone"`

	Culling          *Culling          `toml:"culling"`
	CullingRings     []Ring            `toml:"ring_culling"`
	Vaccination      *Vaccination      `toml:"vaccination"`
	VaccinationRings []VaccinationRing `toml:"ring_vaccination"`
	Vaccine          *Vaccine          `toml:"vaccine"`
	Prophylaxis      *Prophylaxis      `toml:"prophylaxis"`

	Costs *Costs `toml:"costs"`
}

// Parse reads a model from TOML text, in the form of a preset; file names it in errors.
func Parse(file string, text []byte) (*Model, error) {
	root, err := tomlx.Parse(file, text)
	if err != nil {
		return nil, err
	}
	model := new(Model)
	return model, tomlx.Decode(root, "", model)
}

// TOML writes the model as Parse reads it.
func (m *Model) TOML() string { return tomlx.Encode(m).Document("") }

// Notes returns what a reader of the results should know about the parameters.
func (m *Model) Notes() []string { return m.Caveats }

// A Switch lets a scenario turn off a mechanism of its preset.
type Switch struct {
	Enabled bool `toml:"enabled" default:"true"`
}

// Stop says when an iteration is cut short.
type Stop struct {
	MaxDays int `toml:"max_days" min:"1" max:"36500" default:"365"`
	// MaxInfected ends an iteration on the day that this many farms have been infected; 0 sets no limit.
	MaxInfected      int  `toml:"max_infected" min:"0"`
	AtFirstDetection bool `toml:"at_first_detection"`
	// AtDiseaseEnd does not wait for control measures to be finished.
	AtDiseaseEnd bool `toml:"at_disease_end"`
}

// Disease is the course of an infection on a farm.
type Disease struct {
	LatentDays      PerType[Distribution] `toml:"latent_days,required"`
	SubclinicalDays PerType[Distribution] `toml:"subclinical_days,required"`
	// Without ClinicalDays a farm stays clinical until it is culled; without ImmuneDays immunity is for good.
	ClinicalDays PerType[Distribution] `toml:"clinical_days"`
	ImmuneDays   PerType[Distribution] `toml:"immune_days"`
	// WithinFarmBeta is the daily transmission rate of the SI model among a farm's animals.
	WithinFarmBeta PerType[float64] `toml:"within_farm_beta" min:"0"`
	// Prevalence and Shedding are the shares of animals infected and infectious, stretched over the days
	// from latent to clinical. They replace WithinFarmBeta.
	Prevalence PerType[Chart] `toml:"prevalence"`
	Shedding   PerType[Chart] `toml:"shedding"`
	// Mortality is the probability that a farm dies instead of recovering.
	Mortality PerType[float64] `toml:"mortality" min:"0" max:"1"`
}

// Rules are where NAADSM 3 differs from NAADSM 4, whose behaviour is the default, and the quirks of both.
type Rules struct {
	// ClosedZones forbids contacts into a zone from outside all zones, as NAADSM does when no background zone is named.
	ClosedZones bool `toml:"closed_zones"`
	// InfectByPrevalence makes a direct contact infect with the source's prevalence, whatever the shipment's size.
	InfectByPrevalence bool `toml:"infect_by_prevalence"`
	// QueueVaccinationTwice lets a farm wait for several vaccinations; the least time between
	// them is then checked when its turn comes, not when it joins the queue.
	QueueVaccinationTwice bool `toml:"queue_vaccination_twice"`
	// NegativeDaysAreZero skips a state whose drawn length is negative, instead of drawing again.
	NegativeDaysAreZero bool `toml:"negative_days_are_zero"`
	// InfectedOnFirstDay counts a farm that starts infected as such on day 1, even if its illness takes no days.
	InfectedOnFirstDay bool `toml:"infected_on_first_day"`
	// RingsTakeAnyType lets a ring that names no types take in those that cannot catch the disease too.
	RingsTakeAnyType bool `toml:"rings_take_any_type"`
}
