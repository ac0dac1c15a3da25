package ingest

// A BoundariesSpec is the [boundaries] table of the project file.
type BoundariesSpec struct {
	Path string `toml:"path,required"`
	Code string `toml:"code,required"`
	Name string `toml:"name"`

	Layer    string `toml:"layer"`
	CRS      string `toml:"crs"`
	Encoding string `toml:"encoding"`
}
