package calibrate

import (
	"math"
	"reflect"
	"testing"

	"github.com/hato-epi/hato/engine"
)

func TestSummariesAndDistancesByHand(t *testing.T) {
	o := &engine.Outbreak{
		Totals: engine.Totals{FirstDetectionDay: 2, Ended: engine.Extinct},
		Days:   []engine.Day{{NewInfected: 1}, {NewInfected: 9}, {NewDetected: 1}, {NewDetected: 3}, {}, {NewInfected: 5}, {NewDetected: 9}, {}},
	}
	target := Target{Summary: Summary{DetectedFarms: 26, Curve: []float64{9, 1}}, PeriodDays: 2}
	s, comparable := target.Summarise(o)
	if !comparable || !reflect.DeepEqual(s, Summary{15, 13, 5, []float64{4, 0, 9}}) {
		t.Fatalf("%+v", s)
	}
	if got, want := target.Distance(s), math.Sqrt((math.Ln2*math.Ln2+(1+1+9)/10.0)/2); math.Abs(got-want) > 1e-12 {
		t.Errorf("distance %g, want %g", got, want)
	}
	o.Totals.Ended = engine.MaxInfected
	for days, want := range map[int]bool{0: false, 3: true, 7: false} {
		target.OngoingDays = days
		if s, comparable := target.Summarise(o); comparable != want || want && (s.DetectedFarms != 4 || s.InfectedFarms != 10) {
			t.Errorf("cut short, and watched for %d days: %v, %+v", days, comparable, s)
		}
	}
}
