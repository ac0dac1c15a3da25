// Package calibrate measures how far a simulated outbreak is from an observed one, for approximate Bayesian computation.
package calibrate

import (
	"math"

	"github.com/hato-epi/hato/engine"
)

// A Summary is what can be seen of an outbreak. In an observed one, what is not known is zero.
type Summary struct {
	InfectedFarms, DetectedFarms float64
	// Days run from the first detection to the last, both included.
	Days float64
	// Curve counts detections in periods of days, from the first.
	Curve []float64
}

// A Target is an observed outbreak.
type Target struct {
	Summary
	PeriodDays int
	// OngoingDays, if above 0, says that the outbreak is not over, and was watched for so many days from its first detection.
	OngoingDays int
}

// Summarise reports false for an outbreak that cannot be the observed one: never detected, or cut short too soon to tell.
func (t *Target) Summarise(o *engine.Outbreak) (s Summary, comparable bool) {
	first := int(o.Totals.FirstDetectionDay)
	days := o.Days[first:]
	if t.OngoingDays > 0 && len(days) >= t.OngoingDays {
		days = days[:t.OngoingDays]
	} else if o.Totals.Ended != engine.Extinct {
		return s, false
	}
	for _, day := range o.Days[:first+len(days)] {
		s.InfectedFarms += float64(day.NewInfected)
	}
	for i, day := range days {
		if day.NewDetected > 0 {
			s.Add(i, t.PeriodDays, float64(day.NewDetected))
		}
	}
	return s, first > 0
}

// Add counts detections on a day, the first being 0.
func (s *Summary) Add(day, periodDays int, farms float64) {
	for len(s.Curve) <= day/periodDays {
		s.Curve = append(s.Curve, 0)
	}
	s.Curve[day/periodDays] += farms
	s.DetectedFarms, s.Days = s.DetectedFarms+farms, max(s.Days, float64(day+1))
}

// Distance is the root mean square, over what was observed, of the log ratios of sizes and durations and of the gap
// between the curves. That gap compares square roots of counts, whose noise is alike at every height.
func (t *Target) Distance(s Summary) float64 {
	var squares, terms float64
	for _, pair := range [][2]float64{{t.InfectedFarms, s.InfectedFarms}, {t.DetectedFarms, s.DetectedFarms}, {t.Days, s.Days}} {
		if pair[0] > 0 {
			ratio := math.Log(pair[1] / pair[0])
			squares, terms = squares+ratio*ratio, terms+1
		}
	}
	if len(t.Curve) > 0 {
		var gaps, total float64
		for period := range max(len(t.Curve), len(s.Curve)) {
			gap := math.Sqrt(t.At(period)) - math.Sqrt(s.At(period))
			gaps, total = gaps+gap*gap, total+t.At(period)
		}
		squares, terms = squares+gaps/total, terms+1
	}
	return math.Sqrt(squares / terms)
}

// At returns the detections of a period; there are none after the last.
func (s *Summary) At(period int) float64 {
	if period >= len(s.Curve) {
		return 0
	}
	return s.Curve[period]
}
