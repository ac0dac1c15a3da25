package ingest

// A NetworkSpec is the [network] table of the project file.
type NetworkSpec struct{}
