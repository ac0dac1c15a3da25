package ingest

// A MovementsSpec is one [[movements]] table of the project file.
type MovementsSpec struct {
	Path string `toml:"path,required"`
}

// A GravitySpec is the [gravity] table of the project file: it asks for generated movements.
type GravitySpec struct{}
