package ingest

import (
	"path/filepath"
	"strings"

	"github.com/hato-epi/hato/internal/gis"
)

// A BoundariesSpec is the [boundaries] table of the project file.
type BoundariesSpec struct {
	Path string `toml:"path,required"`
	Code string `toml:"code,required"`
	Name string `toml:"name"`
	// Province names the property, or the column of an [[area_table]], that says which larger unit an area lies in.
	Province string `toml:"province"`
	// Filter keeps the features that have one of the listed values in each of its properties.
	Filter *map[string][]string `toml:"filter"`

	Layer    string `toml:"layer"`
	CRS      string `toml:"crs"`
	Encoding string `toml:"encoding"`
}

// WithSidecars lists a file and, for a Shapefile, those beside it that are read with it.
func (p *Project) WithSidecars(path string) []string {
	paths := []string{path}
	for _, ending := range gis.Sidecars(p.Resolve(path)) {
		paths = append(paths, strings.TrimSuffix(path, filepath.Ext(path))+ending)
	}
	return paths
}
