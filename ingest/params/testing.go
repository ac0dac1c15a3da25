package params

import (
	"errors"
	"math"
)

// Tracing is Be-FAST's: the contacts of a detected farm, in and out, are followed up and tested.
type Tracing struct {
	Switch
	PeriodDays int `toml:"period_days,required" min:"0" max:"3650"`
	// Capacity is in farms tested a day. Without it there is no limit.
	Capacity *Distribution `toml:"capacity" min:"0"`
	// The probability of finding a contact of each kind, by the type of the detected farm.
	Animals         PerType[float64] `toml:"animals" min:"0" max:"1"`
	AnimalVehicles  PerType[float64] `toml:"animal_vehicles" min:"0" max:"1"`
	ProductVehicles PerType[float64] `toml:"product_vehicles" min:"0" max:"1"`
	People          PerType[float64] `toml:"people" min:"0" max:"1"`
	Veterinarians   PerType[float64] `toml:"veterinarians" min:"0" max:"1"`
}

// Serology is the test of traced farms, and of those under preventive testing.
type Serology struct {
	// Sensitivity is the probability of finding an infected farm.
	Sensitivity PerType[float64] `toml:"sensitivity,required" min:"0" max:"1"`
	// Enough animals are sampled to find DesignPrevalence with Confidence.
	Confidence       float64 `toml:"confidence" min:"0.01" max:"1" default:"0.95"`
	DesignPrevalence float64 `toml:"design_prevalence" min:"0.0001" max:"1" default:"0.1"`
	// NeedsInfectedSample lets a test find a farm only if the sample holds one of its infected animals.
	NeedsInfectedSample bool `toml:"needs_infected_sample"`
}

// SampleSize is n = (1 − (1 − a)^(1/D)) (N − (D − 1)/2), rounded up, for confidence a and D infected among N animals
// (Fernández Carrión et al. 2011, equation 2.1). D is at least 1.
func (s *Serology) SampleSize(animals int32) int32 {
	herd := float64(animals)
	infected := max(s.DesignPrevalence*herd, 1)
	return min(animals, int32(math.Ceil((1-math.Pow(1-s.Confidence, 1/infected))*(herd-(infected-1)/2)-1e-9)))
}

// PreventiveTesting tests chosen farms at intervals from the start of an outbreak, known or not.
type PreventiveTesting struct {
	Switch
	EveryDays int `toml:"every_days,required" min:"1" max:"36500"`
	// The farms are the Farms most often infected in the scenario MostInfectedIn, or those that meet the
	// SQL condition Where, or those in the column "farm" of the table at Path.
	Farms          int    `toml:"farms" min:"0"`
	MostInfectedIn string `toml:"most_infected_in"`
	Where          string `toml:"where"`
	Path           string `toml:"path"`
}

// Check asks for one way of choosing the farms.
func (p *PreventiveTesting) Check() error {
	ways := 0
	for _, key := range []string{p.MostInfectedIn, p.Where, p.Path} {
		if key != "" {
			ways++
		}
	}
	if p.Enabled && (ways != 1 || (p.Farms > 0) != (p.MostInfectedIn != "")) {
		return errors.New(`choose the farms in one way: farms with most_infected_in = "an earlier scenario", or where, or path`)
	}
	return nil
}
