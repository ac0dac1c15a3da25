package ingest

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hato-epi/hato/internal/gis"
	"github.com/hato-epi/hato/internal/table"
)

// A RegisterSpec names a file of known farms. A column that is not named is found by its usual names;
// one that is named "" is not read.
type RegisterSpec struct {
	Path string `toml:"path,required"`
	TableFormat
	Layer string `toml:"layer"`
	CRS   string `toml:"crs"`

	ID       *string `toml:"id"`
	Type     *string `toml:"type"`
	Animals  *string `toml:"animals"`
	Lon      *string `toml:"lon"`
	Lat      *string `toml:"lat"`
	Status   *string `toml:"status"`
	DaysIn   *string `toml:"days_in"`
	DaysLeft *string `toml:"days_left"`
	Area     *string `toml:"area"`
	// Species gives each species the columns whose sum is its head.
	Species map[string][]string `toml:"species"`
}

// Check refuses keys that would count animals twice, or not at all.
func (s *RegisterSpec) Check() error {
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

// RegisterFiles lists the files that the register is read from: a Shapefile has several.
func (p *Project) RegisterFiles() []string {
	path := p.Register.Path
	files := []string{path}
	for _, ending := range gis.Sidecars(p.Resolve(path)) {
		files = append(files, strings.TrimSuffix(path, filepath.Ext(path))+ending)
	}
	return files
}

// namedColumns lists the columns that the project names.
func (s *RegisterSpec) namedColumns() (names []string) {
	for _, name := range []*string{s.ID, s.Type, s.Animals, s.Lon, s.Lat, s.Status, s.DaysIn, s.DaysLeft, s.Area} {
		if name != nil && *name != "" {
			names = append(names, *name)
		}
	}
	for _, species := range slices.Sorted(maps.Keys(s.Species)) {
		names = append(names, s.Species[species]...)
	}
	return names
}
