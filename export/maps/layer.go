package maps

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// A Layer is a value for each cell of a frame, or for each area or province.
type Layer struct {
	canvas     *Canvas
	frame      *Frame // nil for areas and provinces
	byProvince bool
	// values are NaN where there is none. Cells off the coast have them too, so that colours reach the shore.
	values  []float64
	counted []bool // on land
	signed  bool   // classes mirror each other about zero

	method, noValue string // words for the page
}

// Areas returns a layer of values by area code. Areas that are left out have no value.
func (c *Canvas) Areas(values map[string]float64) (*Layer, error) {
	return (&Layer{canvas: c}).fill(values, "area", "codes")
}

// fill gives the layer's places their values. The words are for errors.
func (l *Layer) fill(values map[string]float64, kind, keys string) (*Layer, error) {
	l.noValue, l.counted = "No data", slices.Repeat([]bool{true}, len(l.places()))
	known := make(map[string]bool, len(l.places()))
	for _, place := range l.places() {
		value, given := values[place.Code]
		if !given {
			value = math.NaN()
		}
		if math.IsInf(value, 0) {
			return nil, fmt.Errorf("%s %q has the value %g: give a finite number, or NULL", kind, place.Code, value)
		}
		known[place.Code], l.values, l.signed = true, append(l.values, value), l.signed || value < 0
	}
	var unknown []string
	for code := range values {
		if !known[code] {
			unknown = append(unknown, code)
		}
	}
	if len(unknown) > 0 {
		return nil, fmt.Errorf("the boundaries have no %s %q (unknown %s: %d): give the %[3]s of the view areas, as text",
			kind, slices.Min(unknown), keys, len(unknown))
	}
	return l, nil
}

// Correlation is Pearson's, with a layer of the same frame or places, over the land where both have a value.
// It is NaN with fewer than three such cells or places, or if either layer is the same in all of them.
func (l *Layer) Correlation(other *Layer) float64 {
	var a, b []float64
	for i, value := range l.values {
		if (l.counted[i] || other.counted[i]) && !math.IsNaN(value) && !math.IsNaN(other.values[i]) {
			a, b = append(a, value), append(b, other.values[i])
		}
	}
	isFlat := func(values []float64) bool {
		return slices.Max(values)-slices.Min(values) <= 1e-9*math.Abs(slices.Max(values))
	}
	if len(a) < 3 || isFlat(a) || isFlat(b) {
		return math.NaN()
	}
	return min(max(stat.Correlation(a, b, nil), -1), 1)
}

// Minus subtracts a layer of the same frame.
func (l *Layer) Minus(other *Layer) *Layer {
	difference := *l
	difference.values, difference.counted, difference.signed = slices.Clone(l.values), slices.Clone(l.counted), true
	// Rounding error must neither show as a difference nor tell equal differences apart.
	const precision = 1e-10
	sizes, _ := l.magnitudes()
	otherSizes, _ := other.magnitudes()
	peak := slices.Max(slices.Concat([]float64{0}, sizes, otherSizes))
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

// magnitudes returns the sizes of the values on land, zeros apart, and how much land has each.
func (l *Layer) magnitudes() (sizes, km2 []float64) {
	for i, value := range l.values {
		switch size := math.Abs(value); {
		case !l.counted[i] || !(size > 0):
		case l.frame == nil:
			sizes, km2 = append(sizes, size), append(km2, l.places()[i].Km2)
		default:
			sizes, km2 = append(sizes, size), append(km2, l.frame.grid.CellKm*l.frame.grid.CellKm)
		}
	}
	return sizes, km2
}

func (l *Layer) hasGaps() bool {
	if l.byProvince && slices.Contains(l.canvas.provinceOf, noProvince) {
		return true
	}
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
