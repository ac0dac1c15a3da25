package params

import (
	"fmt"
	"slices"
)

// A Season multiplies a rate of spread in each month, from January to December.
type Season []float64

// Check asks for twelve months.
func (s Season) Check() error {
	if len(s) != 12 {
		return fmt.Errorf("give 12 multipliers, from January to December, not %d", len(s))
	}
	if slices.Max(s) == 0 {
		return fmt.Errorf("every month is 0; to turn a route off, use its rate or enabled = false")
	}
	return nil
}
