package density

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestQuantilesOfWorkedExamples(t *testing.T) {
	for _, c := range []struct {
		values  []float64
		classes int
		want    []float64
	}{
		{[]float64{8, 1, 7, 2, 6, 3, 5, 4}, 4, []float64{2, 4, 6, 8}},
		{[]float64{1, 2, 3, 4, 5}, 2, []float64{3, 5}},
		{[]float64{1, 1, 1, 1, 1, 1, 2, 9}, 4, []float64{1, 9}},
		{[]float64{3, -2}, 5, []float64{-2, 3}},
		{nil, 5, nil},
	} {
		if got := Quantiles(c.values, c.classes); !slices.Equal(got, c.want) {
			t.Errorf("%v in %d classes: got %v, want %v", c.values, c.classes, got, c.want)
		}
	}
}

func TestQuantileClassesDifferInSizeByOneAtMost(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfNDistinct(rapid.Float64Range(-9, 9), 9, 80, rapid.ID).Draw(t, "values")
		sizes := make([]int, rapid.IntRange(1, 9).Draw(t, "classes"))
		limits := Quantiles(values, len(sizes))
		for _, value := range values {
			sizes[Class(limits, value)]++
		}
		if slices.Max(sizes)-slices.Min(sizes) > 1 {
			t.Fatalf("class sizes %v", sizes)
		}
	})
}

// Evenly spaced values are best cut into equal parts. There are enough for the search to use several cores.
func TestFisherJenksCutsManyEvenValuesEvenly(t *testing.T) {
	values := make([]float64, 5*sharedValues)
	for i := range values {
		values[i] = float64(i + 1)
	}
	if got, want := FisherJenks(values, 5), Quantiles(values, 5); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
