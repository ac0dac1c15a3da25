package maps

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/hato-epi/hato/ingest"
)

// layerOf gives each value an area of 100 km².
func layerOf(values ...float64) *Layer {
	c := &Canvas{areas: slices.Repeat([]ingest.Area{{Km2: 100}}, len(values))}
	return &Layer{canvas: c, values: values, counted: slices.Repeat([]bool{true}, len(values))}
}

func TestAThresholdPartsCoolColoursFromWarm(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfN(rapid.Float64Range(0.001, 3), 1, 30).Draw(t, "values")
		style := Style{
			Threshold: 1, Classes: rapid.IntRange(2, 9).Draw(t, "classes"), Quantile: rapid.Bool().Draw(t, "quantile"),
			Breaks: rapid.SampledFrom([][]float64{nil, nil, {0.5}, {1}, {0.2, 2}}).Draw(t, "breaks"),
		}
		m := layerOf(values...).Map(style, Labels{})
		if _, legend := m.legend(); !slices.Contains(m.limits, 1) || legend[0].colour.A != 0 {
			t.Fatalf("the limits %v or the legend %v do not mark 1", m.limits, legend)
		}
		for _, value := range values {
			if c := m.colourOf(value); (c.R > c.B) != (value > 1) || value > m.limits[m.class(value)-1] {
				t.Fatalf("%g is coloured %v, with limits %v", value, c, m.limits)
			}
		}
	})
}

func TestASpeckDoesNotOwnTheTopClass(t *testing.T) {
	layer := layerOf(1, 2, 3, 4, 5, 6, 1000)
	if got := layer.Map(Style{Classes: 2}, Labels{}).limits; !slices.Equal(got, []float64{6, 1000}) {
		t.Errorf("a large area should stand alone, but the limits are %v", got)
	}
	layer.canvas.areas[6].Km2 = 0.1
	if got := layer.Map(Style{Classes: 2}, Labels{}).limits; !slices.Equal(got, []float64{3, 1000}) {
		t.Errorf("with a speck the limits are %v", got)
	}
}

func TestCountsAreNamedAsCounts(t *testing.T) {
	for want, style := range map[string]Style{
		"[1 of 3 2 of 3 3 of 3]":  {OutOf: 3},
		"[1 – 2 of 5 3 – 5 of 5]": {OutOf: 5, Classes: 2},
	} {
		if got := fmt.Sprint(layerOf(0, 1).Map(style, Labels{}).classLabels(1)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestCorrelationSkipsPlacesWithoutAValue(t *testing.T) {
	// The deviations are −1, 0, 1 and −1, 1, 0.
	if got := layerOf(1, 2, 3, 9).Correlation(layerOf(1, 3, 2, math.NaN())); math.Abs(got-0.5) > 1e-12 {
		t.Errorf("got %g, want 0.5", got)
	}
	if got := layerOf(1, 2, 3).Correlation(layerOf(0.1, 0.1, 0.1)); !math.IsNaN(got) {
		t.Errorf("a flat layer gives %g", got)
	}
}

func TestALegendBelowTheThresholdEndsAtTheHighestValue(t *testing.T) {
	_, legend := layerOf(0.1, 0.2).Map(Style{Threshold: 1}, Labels{}).legend()
	if legend[0].label != "Nowhere above 1" || legend[1].label != "0.1 – 0.2" {
		t.Errorf("the legend is %v", legend)
	}
}
