package register

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/hato-epi/hato/ingest/internal/input"
	"github.com/hato-epi/hato/internal/table"
)

// A Spec has the fields of ingest.RegisterSpec, which explains them.
type Spec struct {
	Path string
	input.Format
	Layer string
	CRS   string

	ID       *string
	Type     *string
	Animals  *string
	Lon      *string
	Lat      *string
	Status   *string
	DaysIn   *string
	DaysLeft *string
	Area     *string
	Species  map[string][]string

	Synthetic *string
	MeanHerd  *float64
	BadRows   string
}

// Check refuses keys that would count animals twice, or not at all.
func (s *Spec) Check() error {
	if s.MeanHerd != nil && !(*s.MeanHerd >= 1 && *s.MeanHerd <= math.MaxInt32) {
		return errors.New("mean_herd is a number of head, 1 or more")
	}
	if !slices.Contains([]string{"", "stop", "drop"}, s.BadRows) {
		return errors.New(`bad_rows is "stop" or "drop"`)
	}
	seen := map[string]bool{}
	for _, species := range slices.Sorted(maps.Keys(s.Species)) {
		if species == "" || len(s.Species[species]) == 0 || slices.Contains(s.Species[species], "") {
			return errors.New(`each species needs a name and a column, as in cattle = "bovinos"`)
		}
		for _, column := range s.Species[species] {
			if seen[table.Fold(column)] {
				return fmt.Errorf("the column %q is named twice, so its animals would be counted twice", column)
			}
			seen[table.Fold(column)] = true
		}
	}
	return nil
}

// namedColumns lists the columns that the project names.
func (s *Spec) namedColumns() (names []string) {
	for _, name := range []*string{s.ID, s.Type, s.Animals, s.Lon, s.Lat, s.Status, s.DaysIn, s.DaysLeft, s.Area, s.Synthetic} {
		if name != nil && *name != "" {
			names = append(names, *name)
		}
	}
	for _, species := range slices.Sorted(maps.Keys(s.Species)) {
		names = append(names, s.Species[species]...)
	}
	return names
}
