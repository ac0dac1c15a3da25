package ingest

// A ReportSpec is the [report] table of the project file.
type ReportSpec struct {
	Language string `toml:"lang" oneof:"en,es" default:"en"`
}
