package ingest

// A MapSpec is the [map] table of the project file. Zero values are chosen from the data.
type MapSpec struct {
	BandwidthKm float64 `toml:"bandwidth_km" min:"0.001"`
	CellKm      float64 `toml:"cell_km" min:"0.001"`
	Classes     int     `toml:"classes" min:"2" max:"9"`
}
