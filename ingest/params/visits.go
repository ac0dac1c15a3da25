package params

// AnimalVehicles carry infection from a load of infected animals to the later farms of their round.
type AnimalVehicles struct {
	Switch
	// Probability is that of infection, by the type of the farm visited.
	Probability PerType[float64] `toml:"probability,required" min:"0" max:"1"`
	// MaxVisits is the most farms that a vehicle calls at in a day, to load or unload.
	MaxVisits int `toml:"max_visits,required" min:"2" max:"100"`
	// Shipments that name no vehicle share one if they leave on one day from a square of this side; 0 shares none.
	SharedKm float64 `toml:"shared_km" min:"0" max:"20000"`
}

// Visitors go from farm to farm without animals: lorries with feed or milk, people, veterinarians.
type Visitors struct {
	Switch
	// Rate is the mean of the Poisson number of visits that a farm gets in a day.
	Rate PerType[float64] `toml:"rate,required" min:"0" max:"100"`
	// Probability is that of infection after a call at an infectious farm, by the type of the farm visited.
	Probability PerType[float64] `toml:"probability,required" min:"0" max:"1"`
	MaxVisits   int              `toml:"max_visits,required" min:"1" max:"100"`
	// RangeKm is how far from a farm the others of its round may be.
	RangeKm float64 `toml:"range_km,required" min:"0" max:"20000"`
	Season  *Season `toml:"season" min:"0" max:"1000"`
}
