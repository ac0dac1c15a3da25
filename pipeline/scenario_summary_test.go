package pipeline

import (
	"math"
	"testing"

	"github.com/hato-epi/hato/export"
)

func TestMeanCostHasSensibleDigitsAndMarksALowerBound(t *testing.T) {
	for got, want := range map[string]string{
		describeMeanCost(export.Estimate{Mean: 20_256_556.82, Error: 1_874_940.74}, "USD", true): "" +
			"mean total at least 20,300,000 ± 1,900,000 USD an outbreak: a lower bound, as some were cut short",
		describeMeanCost(export.Estimate{Mean: 12.345, Error: math.NaN()}, "USD", false): "mean total 12.3 USD an outbreak",
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
