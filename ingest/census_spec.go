package ingest

// A CensusSpec is one [[census]] table of the project file.
type CensusSpec struct {
	Path string `toml:"path,required"`
}
