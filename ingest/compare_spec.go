package ingest

// A CompareSpec is the [compare] table of the project file.
type CompareSpec struct {
	// Baseline is the first scenario unless named. Scenarios are all the others unless listed.
	Baseline  string   `toml:"baseline"`
	Scenarios []string `toml:"scenarios"`
	// Confidence is that with which all the intervals hold together.
	Confidence float64 `toml:"confidence" min:"0.5" max:"0.9999" default:"0.95"`
}
