package calibrate

import (
	"testing"

	"github.com/hato-epi/hato/export"
)

func TestEmptyPeriodsAfterTheOutbreakDoNotHideABadFit(t *testing.T) {
	var fit []export.FitValue
	for period, observed := range []float64{9, 0, 9, 9, 9, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 29: 0} {
		fit = append(fit, export.FitValue{Measure: "curve", Day: int32(1 + 14*period), Observed: observed, High: 5})
	}
	want := func(watchedDays, wantOutside, wantAll int) {
		t.Helper()
		if outside, all := misfit(fit, watchedDays); outside != wantOutside || all != wantAll {
			t.Errorf("%d of %d, want %d of %d", outside, all, wantOutside, wantAll)
		}
	}
	want(0, 4, 15)
	want(14*17, 4, 17) // two empty periods were watched
	fit[20].Low = 1    // the simulations go on
	want(0, 5, 16)
}
