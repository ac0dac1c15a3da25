package ingest

// A RiskSpec holds the assessments of risk before an outbreak.
type RiskSpec struct {
	Introduction *IntroductionSpec    `toml:"introduction"`
	Vaccination  *VaccinationRiskSpec `toml:"vaccination"`
}
