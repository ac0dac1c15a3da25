package ingest

// A SensitivitySpec is the [sensitivity] table of the project file.
type SensitivitySpec struct{}
