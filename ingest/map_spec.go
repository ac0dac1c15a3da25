package ingest

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/hato-epi/hato/internal/tomlx"
)

// A MapSpec is the [map] table of the project file. Zero values are chosen from the data.
type MapSpec struct {
	Layers      []string  `toml:"layers"`
	Formats     []string  `toml:"formats"`
	By          string    `toml:"by"`
	BandwidthKm float64   `toml:"bandwidth_km" min:"0.001"`
	CellKm      float64   `toml:"cell_km" min:"0.001"`
	MinFarms    float64   `toml:"min_farms" min:"0.001"`
	Classes     int       `toml:"classes" min:"2" max:"9"`
	Method      string    `toml:"method"`
	Breaks      MapBreaks `toml:"breaks"`
	Palette     string    `toml:"palette"`
	Title       string    `toml:"title"`
}

// MapBreaks are fixed limits between classes, by layer. A lone list is for the layer "infections".
type MapBreaks map[string][]float64

// TakesLoneValue lets a list stand in place of the table.
func (MapBreaks) TakesLoneValue() {}

// Of returns a layer's breaks, if it has any.
func (b MapBreaks) Of(layer string) []float64 {
	if b[layer] == nil && layer == "infections" {
		return b[tomlx.DefaultKey]
	}
	return b[layer]
}

// Check refuses names that mean nothing and breaks that make no classes.
func (m *MapSpec) Check() error {
	layers := []string{
		"infections", "onward", "relative", "areas", "per_farm", "origin", "reproduction", "reproduction_alert",
		"reproduction_distance", "reproduction_trade", "hot_spots", "farms", "farms_SPECIES", "centrality",
	}
	var faults []error
	choose := func(key, value string, choices ...string) {
		ofSpecies := slices.Contains(choices, "farms_SPECIES") && strings.HasPrefix(value, "farms_")
		if !ofSpecies && !slices.Contains(choices, value) {
			faults = append(faults, fmt.Errorf("%s: %q is not a choice; write one of: %s", key, value, strings.Join(choices, ", ")))
		}
	}
	for _, layer := range m.Layers {
		choose("layers", layer, append(layers, "species", "all")...)
	}
	for _, format := range m.Formats {
		choose("formats", format, "png", "svg", "geotiff", "geojson", "geoparquet", "all")
	}
	if m.By != "" {
		choose("by", m.By, "area", "province")
	}
	if m.Method != "" {
		choose("method", m.Method, "fisher-jenks", "quantile", "fixed")
	}
	if m.Palette != "" {
		choose("palette", m.Palette, "heat", "viridis", "blues", "purples", "blue-red", "purple-orange")
	}
	if m.Method == "fixed" && len(m.Breaks) == 0 {
		faults = append(faults, errors.New("method: fixed classes need breaks, the limits between them"))
	}
	for _, layer := range slices.Sorted(maps.Keys(m.Breaks)) {
		if layer != tomlx.DefaultKey {
			choose("breaks", layer, layers...)
		}
		if !makesClasses(m.Breaks[layer]) {
			faults = append(faults, fmt.Errorf("breaks: %v makes no classes; give from 1 to 8 numbers above zero, each larger than the last", m.Breaks[layer]))
		}
	}
	return errors.Join(faults...)
}

func makesClasses(breaks []float64) bool {
	last := 0.0
	for _, limit := range breaks {
		if !(limit > last) || math.IsInf(limit, 0) {
			return false
		}
		last = limit
	}
	return len(breaks) >= 1 && len(breaks) <= 8
}
