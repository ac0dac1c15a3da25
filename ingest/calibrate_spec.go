package ingest

// A CalibrateSpec is the [calibrate] table of the project file.
type CalibrateSpec struct{}
