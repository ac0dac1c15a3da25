package ingest

// A GravitySpec is the [gravity] table of the project file: it asks for generated movements.
// Where a value is nil, the network stage assumes one and records that it did.
type GravitySpec struct {
	ShipmentsPerYear    int      `toml:"shipments_per_year,required" min:"1" max:"50000000"`
	DistanceScaleKm     *float64 `toml:"distance_scale_km" min:"0.1" max:"20000"`
	DistanceExponent    *float64 `toml:"distance_exponent" min:"0" max:"8"`
	OriginExponent      *float64 `toml:"origin_size_exponent" min:"0" max:"3"`
	DestinationExponent *float64 `toml:"destination_size_exponent" min:"0" max:"3"`
	HerdShare           *float64 `toml:"herd_share" min:"0" max:"1"`
	// Fit takes the values left out from the certificates, which are then a sample to be replaced.
	Fit bool `toml:"fit"`
	// Year only dates the shipments.
	Year int `toml:"year" min:"1900" max:"2200"`
}
