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

// firstDigit rounds down to one significant digit.
func firstDigit(v float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(v)))
	return roundTo(math.Floor(roundTo(v/power, 12))*power, 1)
}

// roundTo rounds to so many significant digits.
func roundTo(v float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64)
	return rounded
}

func formatNumber(v float64, digits int) string {
	if v < 0 {
		return "−" + formatNumber(-v, digits)
	}
	if v = roundTo(v, digits); v < 1e-9 || v >= 1e12 {
		return strconv.FormatFloat(v, 'g', -1, 64)
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}

// readableScale returns the factor that keeps a legend of small values from being all zeros, and its units.
func readableScale(units string, smallest float64) (string, float64) {
	if strings.Contains(units, "%") {
		return units, 100
	}
	for _, per := range [][3]string{
		{"per km²", "per 1,000 km²", "per million km²"},
		{"per farm", "per 1,000 farms", "per million farms"},
	} {
		if smallest >= 0.01 || strings.Count(units, per[0]) != 1 {
			continue
		}
		if smallest < 1e-5 {
			return strings.Replace(units, per[0], per[2], 1), 1e6
		}
		return strings.Replace(units, per[0], per[1], 1), 1e3
	}
	return units, 1
}

// limitTexts writes limits with the fewest digits, from least up, that tell them apart.
func limitTexts(limits []float64, least int) []string {
	texts, distinct := make([]string, len(limits)), len(slices.Compact(slices.Clone(limits)))
	for digits := least; digits <= 17; digits++ {
		for i, limit := range limits {
			texts[i] = formatNumber(limit, digits)
		}
		if len(slices.Compact(slices.Clone(texts))) == distinct {
			break
		}
	}
	return texts
}
