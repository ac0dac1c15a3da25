package naadsm

import (
	"cmp"
	"math"
	"time"

	"github.com/hato-epi/hato/engine"
)

func (all catalogue) addMilestones() {
	for name, t := range map[string]*topic{"firstDetection": detections, "firstDestruction": destructions, "firstVaccination": vaccinations} {
		all[name] = func(s *sheet, r request) {
			s.eachTally(r, t, func(label string, tally *tally) { s.addDay(r, name+label, &tally.firstDay) })
		}
	}
	all["lastDetection"] = func(s *sheet, r request) {
		s.eachTally(r, detections, func(label string, tally *tally) { s.addDay(r, r.name+label, &tally.lastDay) })
	}
	for name, t := range map[string]*topic{"detOccurred": detections, "destrOccurred": destructions, "vaccOccurred": vaccinations} {
		all[name] = func(s *sheet, r request) {
			total := &s.counter(t).tallies[0][0].total[units]
			s.addNumber(r, name, func() float64 { return float64(min(*total, 1)) })
		}
	}
	all["firstDetUInf"] = infectedAtFirstDetection(units)
	all["firstDetAInf"] = infectedAtFirstDetection(animals)
	all["ratio"] = infectionRatio
	all["diseaseDuration"] = diseaseDuration
	all["outbreakDuration"] = outbreakDuration
	all["clock-time"] = clockTime
}

func infectedAtFirstDetection(m measure) variable {
	return func(s *sheet, r request) {
		detected := &s.counter(detections).tallies[0][0]
		s.eachTally(r, infections, func(label string, infected *tally) {
			var count float64
			s.onEvening = append(s.onEvening, func() {
				switch detected.firstDay {
				case 0:
					count = math.NaN()
				case s.day:
					count = float64(infected.total[m])
				}
			})
			s.addNumber(r, r.name+cmp.Or(label, "All"), func() float64 { return count })
		})
	}
}

// infectionRatio divides the last period's infections, the initial ones included, by those of the period before.
func infectionRatio(s *sheet, r request) {
	const defaultDays = 7
	period := int32(cmp.Or(s.parameters.RatioDays, defaultDays))
	var upTo []int // infections by the end of each day
	s.onRun = append(s.onRun, func() { upTo = append(upTo[:0], 0) })
	s.onMorning = append(s.onMorning, func() { upTo = append(upTo, upTo[s.day-1]) })
	s.follow(infections, func(*engine.Event) { upTo[s.day]++ })
	s.addNumber(r, r.name, func() float64 {
		if period < 1 || s.day/2 < period || upTo[s.day-period] == upTo[s.day-2*period] {
			return math.NaN()
		}
		return float64(upTo[s.day]-upTo[s.day-period]) / float64(upTo[s.day-period]-upTo[s.day-2*period])
	})
}

// diseaseDuration is the last day with an infected farm, shown from the day after.
func diseaseDuration(s *sheet, r request) {
	var last int32
	s.onRun = append(s.onRun, func() {
		last = 0
		for _, day := range s.outbreak.Days {
			if day.Latent+day.Subclinical+day.Clinical > 0 {
				last = day.Day
			}
		}
	})
	s.addNumber(r, r.name, func() float64 {
		if s.day <= last {
			return math.NaN()
		}
		return float64(last)
	})
}

// outbreakDuration is known on the first day with no disease and nothing left to do.
func outbreakDuration(s *sheet, r request) {
	s.addNumber(r, r.name, s.onLastDay(func() float64 {
		if s.outbreak.Totals.Ended != engine.Extinct {
			return math.NaN()
		}
		return float64(s.lastDay - 1)
	}))
}

// clockTime is the seconds since the sheet's last run ended: with one worker, what this run took.
func clockTime(s *sheet, r request) {
	since := time.Now()
	s.addNumber(r, r.name, s.onLastDay(func() float64 {
		seconds := time.Since(since).Seconds()
		since = time.Now()
		return seconds
	}))
}
