package ingest

import (
	"fmt"
	"slices"
)

// A SensitivitySpec is the [sensitivity] table of the project file.
type SensitivitySpec struct {
	Scenario string `toml:"scenario"`
	// Without Factors, the study assumes ranges for the scenario's main parameters.
	Factors Ranges `toml:"factor"`
	// Populations is how many times the synthetic farms are drawn, as one more factor.
	Populations int `toml:"populations" min:"2" max:"100"`
	Samples     int `toml:"samples" min:"10" max:"100000" default:"200"`
	// Iterations are for each sample.
	Iterations int `toml:"iterations" min:"1" max:"100000" default:"10"`
}

// Check asks for enough samples to tell the factors apart.
func (s *SensitivitySpec) Check() error {
	if least := 2*(len(s.Factors)+s.Populations) + 6; s.Samples < least {
		return fmt.Errorf("so many factors need at least %d samples, and do better with hundreds", least)
	}
	return nil
}

// Ranges vary several parameters.
type Ranges []Range

// Check refuses a key that is varied twice.
func (all Ranges) Check() error {
	for i, r := range all {
		if slices.ContainsFunc(all[:i], func(other Range) bool { return other.Key == r.Key }) {
			return fmt.Errorf("%s has two ranges; keep one", r.Key)
		}
	}
	return nil
}

// Vary returns a scenario with a value for each range. Errors name the source.
func (all Ranges) Vary(scenario *Scenario, source string, values []float64) (*Scenario, error) {
	settings := make([]Setting, len(all))
	for i := range all {
		settings[i] = all[i].Setting(values[i])
	}
	return scenario.With(source, settings...)
}

// Try refuses ranges whose keys, ends or values between them the scenario does not take.
func (all Ranges) Try(scenario *Scenario, source string) error {
	for _, r := range all {
		for _, share := range []float64{0, 1, 0.4142} {
			if _, err := scenario.With(source, r.Setting(r.At(share))); err != nil && share == 0.4142 && !r.Whole {
				return fmt.Errorf("%w; if it counts something, add whole = true to its range", err)
			} else if err != nil {
				return err
			}
		}
	}
	return nil
}
