package ingest

// A SurveillanceSpec is the [surveillance] table of the project file.
type SurveillanceSpec struct{}
