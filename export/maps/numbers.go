package maps

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// roundDown returns the largest of ... 0.5, 1, 2, 5, 10 ... that is at most v.
func roundDown(v float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(v)))
	for _, step := range []float64{5, 2} {
		if step*power <= v {
			return roundTo(step*power, 1)
		}
	}
	return roundTo(power, 1)
}

// roundTo rounds to so many significant digits.
func roundTo(v float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64)
	return rounded
}

func formatNumber(v float64, digits int) string {
	if v = roundTo(v, digits); v < 1e-9 || v >= 1e12 {
		return strconv.FormatFloat(v, 'g', -1, 64)
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}

// readableUnits restates small densities per km² over a larger area, so that the legend is not all zeros.
func readableUnits(units string, limits []float64) (string, []float64) {
	const perKm2 = "per km²"
	if len(limits) == 0 || limits[0] >= 0.01 || strings.Count(units, perKm2) != 1 {
		return units, limits
	}
	km2, per := 1e3, "per 1,000 km²"
	if limits[0] < 1e-6 {
		km2, per = 1e6, "per million km²"
	}
	scaled := make([]float64, len(limits))
	for i, limit := range limits {
		scaled[i] = limit * km2
	}
	return strings.Replace(units, perKm2, per, 1), scaled
}

// classLabels gives each class's range, with the fewest digits that tell the limits apart.
func classLabels(limits []float64) []string {
	texts := make([]string, len(limits))
	for digits := 2; digits <= 17; digits++ {
		for i, limit := range limits {
			texts[i] = formatNumber(limit, digits)
		}
		if len(slices.Compact(slices.Clone(texts))) == len(texts) {
			break
		}
	}
	labels, from := make([]string, len(texts)), "> 0"
	for i, to := range texts {
		labels[i], from = from+" – "+to, to
	}
	return labels
}
