package maps

import (
	"fmt"
	"math"
	"slices"
)

// A Layer is a value for each cell of a frame, or for each area.
type Layer struct {
	canvas *Canvas
	frame  *Frame // nil for areas
	// values are NaN where there is none. Cells off the coast have them too, so that colours reach the shore.
	values  []float64
	counted []bool // on land
	signed  bool   // classes mirror each other about zero

	method, noValue string // words for the page
}

// Areas returns a layer of values by area code. Areas that are left out have no value.
func (c *Canvas) Areas(values map[string]float64) (*Layer, error) {
	layer := &Layer{canvas: c, noValue: "No data", counted: slices.Repeat([]bool{true}, len(c.areas))}
	known := make(map[string]bool, len(c.areas))
	for _, area := range c.areas {
		value, given := values[area.Code]
		if !given {
			value = math.NaN()
		}
		if math.IsInf(value, 0) {
			return nil, fmt.Errorf("area %q has the value %g: give a finite number, or NULL", area.Code, value)
		}
		known[area.Code], layer.values, layer.signed = true, append(layer.values, value), layer.signed || value < 0
	}
	var unknown []string
	for code := range values {
		if !known[code] {
			unknown = append(unknown, code)
		}
	}
	if len(unknown) > 0 {
		return nil, fmt.Errorf("the boundaries have no area %q (unknown codes: %d): give the codes of the view areas, as text", slices.Min(unknown), len(unknown))
	}
	return layer, nil
}

// Minus subtracts a layer of the same frame.
func (l *Layer) Minus(other *Layer) *Layer {
	difference := *l
	difference.values, difference.counted, difference.signed = slices.Clone(l.values), slices.Clone(l.counted), true
	// Rounding error must neither show as a difference nor tell equal differences apart.
	const precision = 1e-10
	peak := slices.Max(slices.Concat([]float64{0}, l.magnitudes(), other.magnitudes()))
	for i, value := range other.values {
		if difference.values[i] -= value; math.Abs(difference.values[i]) < precision*peak {
			difference.values[i] = 0
		} else if l.frame == nil {
			difference.values[i] = roundTo(difference.values[i], 10)
		}
		difference.counted[i] = l.counted[i] || other.counted[i]
	}
	return &difference
}

// magnitudes returns the sizes of the values on land, zeros apart.
func (l *Layer) magnitudes() (sizes []float64) {
	for i, value := range l.values {
		if size := math.Abs(value); l.counted[i] && size > 0 {
			sizes = append(sizes, size)
		}
	}
	return sizes
}

func (l *Layer) hasGaps() bool {
	for i, value := range l.values {
		if l.counted[i] && math.IsNaN(value) {
			return true
		}
	}
	return false
}

// valueAt interpolates between cells. Beside a cell that has no value, it takes the nearest.
func (l *Layer) valueAt(xKm, yKm float64) float64 {
	value := l.frame.grid.Interpolate(l.values, xKm, yKm)
	if math.IsNaN(value) {
		if cell, found := l.frame.grid.Cell(xKm, yKm); found {
			return l.values[cell]
		}
	}
	return value
}
