package params

import (
	"errors"
	"fmt"
	"slices"
)

// KernelSpread is spread by distance as it is fitted to real epidemics. Each day an infectious farm i infects a
// susceptible farm j, d km away, with probability 1 − exp(−T_i × S_j × K(d)).
type KernelSpread struct {
	Switch
	// Form names K:
	//
	//	power:          k0 / (1 + (d / r0)^alpha)
	//	shifted_power:  k0 × (1 + d / r0)^−alpha
	//	exponential:    k0 × exp(−d / r0)
	//	britain_2001:   the curve of Keeling et al. 2001, which ends at 60 km
	//	table:          straight lines through the points [km, K] of Table, and 0 beyond the last
	Form  string  `toml:"form,required" oneof:"power,shifted_power,exponential,britain_2001,table"`
	K0    float64 `toml:"k0" min:"0"`
	R0Km  float64 `toml:"r0_km" min:"0"`
	Alpha float64 `toml:"alpha" min:"0" max:"100"`
	Table Chart   `toml:"table"`
	// MaxKm is the distance beyond which K is 0. Without it there is no limit.
	MaxKm float64 `toml:"max_km" min:"0.001"`
	// Scale multiplies K.
	Scale float64 `toml:"scale" min:"0" default:"1"`
	// Transmission and Susceptibility are T and S: the sum of a term for each species of the farm. Without terms they are 1.
	Transmission   map[string]SizeTerm `toml:"transmission"`
	Susceptibility map[string]SizeTerm `toml:"susceptibility"`
	Season         *Season             `toml:"season" min:"0" max:"1000"`
}

// A SizeTerm is Factor × head^Power.
type SizeTerm struct {
	Factor float64 `toml:"factor,required" min:"0" max:"1000000"`
	Power  float64 `toml:"power,required" min:"0" max:"2"`
}

// Check refuses a form without its numbers, and numbers that the form would not use.
func (k *KernelSpread) Check() error {
	used := map[string][]string{
		"power": {"k0", "r0_km", "alpha"}, "shifted_power": {"k0", "r0_km", "alpha"},
		"exponential": {"k0", "r0_km"}, "table": {"table"},
	}[k.Form]
	var faults []error
	for _, key := range []struct {
		name  string
		given bool
	}{{"k0", k.K0 > 0}, {"r0_km", k.R0Km > 0}, {"alpha", k.Alpha > 0}, {"table", len(k.Table) > 0}} {
		switch needed := slices.Contains(used, key.name); {
		case needed && !key.given:
			faults = append(faults, fmt.Errorf("the form %q needs %s, above 0; add it", k.Form, key.name))
		case key.given && !needed:
			faults = append(faults, fmt.Errorf("the form %q has no %s; remove it, or use scale to change the strength", k.Form, key.name))
		}
	}
	if len(k.Table) == 1 || len(k.Table) > 1 && k.Table[0][0] < 0 {
		faults = append(faults, errors.New("write table as two or more points [km, rate], from 0 km up, such as [[0, 0.01], [5, 0.001], [20, 0]]"))
	}
	return errors.Join(faults...)
}
