package ingest

import "errors"

// A SurveillanceSpec is the [surveillance] table of the project file.
type SurveillanceSpec struct {
	Scenario string `toml:"scenario"`
	// The budget is one of these: farms, visits a year or money a year. With none it is 100 farms.
	Farms  float64 `toml:"farms" min:"1"`
	Visits float64 `toml:"visits" min:"1"`
	Money  float64 `toml:"money" min:"0.01"`

	// A Sensitivity of 0 leaves it to the scenario's serology.
	Sensitivity float64 `toml:"sensitivity" min:"0.001" max:"1"`
	EveryDays   int     `toml:"every_days" min:"1" max:"3650" default:"14"`
	// Unit is what is chosen. In a chosen area, FarmsPerArea random farms are tested.
	Unit         string `toml:"unit" oneof:"farms,areas" default:"farms"`
	FarmsPerArea int    `toml:"farms_per_area" min:"1" default:"10"`

	// Where a price is nil, the study assumes one and says so. TestCost is for each animal sampled.
	VisitCost *float64 `toml:"visit_cost" min:"0.01"`
	TestCost  *float64 `toml:"test_cost" min:"0"`
	Currency  string   `toml:"currency" default:"USD"`

	// Outbreaks are simulated to choose the plan, and as many fresh ones to judge it. 0 leaves the number to the study.
	Outbreaks int `toml:"outbreaks" min:"10" max:"1000000"`
}

// Check asks for one budget, and for prices in the currency named.
func (s *SurveillanceSpec) Check() error {
	if s.Farms+s.Visits+s.Money != max(s.Farms, s.Visits, s.Money) {
		return errors.New("give one budget: farms, visits or money")
	}
	if s.Currency != "USD" && (s.VisitCost == nil || s.TestCost == nil) {
		return errors.New("the assumed prices are in USD: give visit_cost and test_cost in your currency")
	}
	return nil
}
