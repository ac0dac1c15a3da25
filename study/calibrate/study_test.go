package calibrate

import (
	"fmt"
	"testing"

	"github.com/hato-epi/hato/study/internal/studytest"
)

// Each is fitted with the other known: in one small outbreak, faster spread and faster detection cancel out.
func TestCalibrationRecoversKnownParameters(t *testing.T) {
	const truth = "index.count = 100\ntracing.enabled = false\nlocal_spread.scale = 0.4\nclinical_detection.after_first = 0.1\n"
	for key, known := range map[string]float64{"local_spread.scale": 0.4, "clinical_detection.after_first": 0.1} {
		s := studytest.Demo(t, studytest.QuickScenario+truth)
		s.Options.Iterations = 1
		s.Run("simulate").Says()
		s.Write("observed.csv", s.SQL("SELECT day, new_detected FROM daily").Says().Text)
		s.Edit(truth, truth+fmt.Sprintf(`
[[scenario]]
name = "fitted"
extends = "base"
posterior = "calibrate"

[calibrate]
simulations = 400
keep = 20
curve = { path = "observed.csv", day = "day", farms = "new_detected" }
parameter = [{ key = %q, min = 0.02, max = 1 }]`, key))
		s.Options.Iterations = 5
		s.Run("simulate").Says("from the 20 rows of posterior.csv")
		const priorSD = 0.28
		s.WantRows(fmt.Sprintf("SELECT %g BETWEEN min(value) AND max(value), stddev(value) < %g FROM posterior", known, priorSD/2), "true,true")
		s.Run("calibrate").Says("calibrate: up to date", "calibrate-curve.svg")
	}
	studytest.Demo(t, studytest.QuickScenario).Run("calibrate").Refuses("[[calibrate.parameter]]")
}
