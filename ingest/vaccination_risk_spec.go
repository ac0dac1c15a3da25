package ingest

// A VaccinationRiskSpec is the [risk.vaccination] table of the project file.
type VaccinationRiskSpec struct{}
