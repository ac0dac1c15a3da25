package ingest

// A BoundariesSpec is the [boundaries] table of the project file.
type BoundariesSpec struct {
	Path string `toml:"path,required"`
	Code string `toml:"code,required"`
	Name string `toml:"name"`
	// Province names the property, or the column of an [[area_table]], that says which larger unit an area lies in.
	Province string `toml:"province"`

	Layer    string `toml:"layer"`
	CRS      string `toml:"crs"`
	Encoding string `toml:"encoding"`
}
