package density

import "slices"

// Quantiles returns the largest value of each class, when the classes hold equal numbers of values.
// Equal values share a class, so there may be fewer classes than asked for.
func Quantiles(values []float64, classes int) []float64 {
	if len(values) == 0 || classes < 1 {
		return nil
	}
	sorted := slices.Clone(values)
	slices.Sort(sorted)
	limits := make([]float64, min(classes, len(sorted)))
	for i := range limits {
		limits[i] = sorted[((i+1)*len(sorted)-1)/len(limits)]
	}
	return slices.Compact(limits)
}
