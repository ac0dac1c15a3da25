package maps

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/internal/density"
)

const (
	defaultClasses          = 5
	defaultSignedClasses    = 7
	defaultThresholdClasses = 6
)

// A Style says how values become colours. Zero values stand for five Fisher-Jenks classes from yellow to red.
type Style struct {
	Classes  int
	Quantile bool
	Breaks   []float64 // fixed limits between classes: positive and rising
	Palette  string
	// Threshold, if positive, is always a limit: colours are cool up to it and warm above. Differences have none.
	Threshold float64
	// OutOf, if positive, says that the values are counts from 0 to this.
	OutOf int
}

// A Map is a layer with its classes and its words.
type Map struct {
	*Layer
	labels  Labels
	style   Style
	limits  []float64 // the largest value of each class; none when all is zero
	floor   float64   // where the first class starts
	colours []color.NRGBA
}

// Map sorts the layer's values into classes. Where some may be negative, it sorts their sizes,
// and mirrors the classes about one that straddles zero.
func (l *Layer) Map(style Style, labels Labels) *Map {
	sizes, km2 := l.magnitudes()
	classes := cmp.Or(style.Classes, defaultClasses)
	if l.signed {
		classes, style.Threshold, style.OutOf = cmp.Or(style.Classes, defaultSignedClasses)/2+1, 0, 0
	}
	m := &Map{Layer: l, labels: labels, style: style}
	switch {
	case len(sizes) == 0:
		return m
	case len(style.Breaks) > 0:
		m.limits = append(slices.Clone(style.Breaks), max(slices.Max(sizes), slices.Max(style.Breaks), style.Threshold))
	case style.OutOf > 0:
		m.limits = style.limitsOfCounts()
	case style.Threshold > 0:
		m.limits = style.limitsAbout(sizes, km2)
	default:
		m.limits = style.visibleLimits(sizes, km2, classes)
	}
	if style.Threshold > 0 {
		m.limits = slices.Compact(slices.Sorted(slices.Values(append(m.limits, style.Threshold))))
		m.colours = thresholdPalette(style.Palette, m.classesUpToThreshold(), len(m.limits))
		return m
	}
	if l.signed {
		// With few distinct sizes, the least of them is a real difference, not the middle class.
		if len(style.Breaks) == 0 && len(m.limits) < classes {
			m.limits = slices.Insert(m.limits, 0, roundDown(slices.Min(sizes)/2))
		}
		var below []float64
		for _, limit := range slices.Backward(m.limits) {
			below = append(below, -limit)
		}
		m.floor, m.limits = below[0], append(below[1:], m.limits...)
	}
	m.colours = palette(ramp(style.Palette, l.signed), len(m.limits))
	return m
}

func (m *Map) classesUpToThreshold() int { return slices.Index(m.limits, m.style.Threshold) + 1 }

// class counts from 1. It is 0 for zero and for no value.
func (m *Map) class(value float64) int {
	switch {
	case value == 0 || math.IsNaN(value) || len(m.limits) == 0:
		return 0
	case value < 0: // a value on a limit falls on the same side of it, whatever its sign
		return len(m.limits) - density.Class(m.limits, -value)
	}
	return density.Class(m.limits, value) + 1
}

func (m *Map) colourOf(value float64) color.NRGBA {
	if class := m.class(value); class > 0 {
		return m.colours[class-1]
	}
	if math.IsNaN(value) {
		return noValue
	}
	return emptyLand
}

// Table returns the classes, and the cells on land whose value is positive, from south-west to north-east.
func (m *Map) Table(name string) (export.MapLayer, error) {
	table, low := export.MapLayer{Name: name}, m.floor
	for i, high := range m.limits {
		c := m.colours[i]
		table.Classes = append(table.Classes, export.MapClass{Low: low, High: high, Colour: fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)})
		low = high
	}
	if m.frame == nil {
		return table, nil
	}
	table.CellKm = m.frame.grid.CellKm
	var centres []orb.Point
	for cell, value := range m.values {
		if m.counted[cell] && value > 0 {
			x, y := m.frame.grid.Centre(cell)
			centres, table.Cells = append(centres, orb.Point{x, y}), append(table.Cells, export.GridCell{Density: value, Class: int32(m.class(value))})
		}
	}
	err := m.canvas.projection.ToLonLat(centres)
	for i, centre := range centres {
		table.Cells[i].Lon, table.Cells[i].Lat = centre.Lon(), centre.Lat()
	}
	return table, err
}
