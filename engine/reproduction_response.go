package engine

import (
	"math"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/spatial"
)

// A source is one kind of infected farm, as a route of spread sees it.
type source struct {
	courses *[phases]course
	season  *params.Season
	// shedding lists by day the share of animals that count, for a course of some length. Nil is all.
	shedding func(courseDays int32) []float64
	// open, if set, is the share of contacts that restrictions let through.
	open *[phases]openShare
}

func (s source) lastDay() int32 { return max(s.courses[asIndex].lastDay, s.courses[onAlert].lastDay) }

func (r *reproducer) sheddingSource(kind int, animals int32, season *params.Season) source {
	s, clock, known := source{courses: r.courses[kind], season: season}, newHerdClock(r.epidemic), map[int32][]float64{}
	s.shedding = func(courseDays int32) []float64 {
		if known[courseDays] == nil {
			known[courseDays] = clock.daily((*withinFarm).shedding, kind, animals, courseDays, s.lastDay())
		}
		return known[courseDays]
	}
	return s
}

// An effectiveDays is a sum of infectious days, each weighted by season, shedding and restrictions.
type effectiveDays struct{ days, chance float64 }

// effectiveDays pools sums that differ by less than 1 part in 64, at their mean.
func (r *reproducer) effectiveDays(s source, phase int) (list []effectiveDays) {
	const shift, firstBin, bins, mostTerms = 52 - 6, (1023 - 40) << 6, 64 << 6, 10_000_000
	histories, open := s.courses[phase].spells, openShare{1, 1}
	if s.open != nil {
		histories, open = s.courses[phase].histories, s.open[phase]
	}
	pooled, soFar := make([]effectiveDays, bins), make([]float64, s.lastDay()+1)
	for _, c := range r.calendars(s.season, s.lastDay(), max(mostTerms/(len(histories)+1), 24)) {
		courseDays := int32(-1)
		for _, h := range histories {
			if courseDays < 0 || s.shedding != nil && h.courseDays != courseDays {
				courseDays = h.courseDays
				s.addUp(soFar, c, courseDays)
			}
			if h.firstInfectious > h.lastDay {
				continue
			}
			days := open.hidden*(soFar[h.detectedDay]-soFar[h.firstInfectious-1]) +
				open.known*(soFar[h.lastDay]-soFar[h.detectedDay])
			bin := &pooled[min(max(int(math.Float64bits(days)>>shift)-firstBin, 0), bins-1)]
			bin.days, bin.chance = bin.days+c.chance*h.chance*days, bin.chance+c.chance*h.chance
		}
	}
	for _, bin := range pooled {
		if bin.days > 0 {
			list = append(list, effectiveDays{bin.days / bin.chance, bin.chance})
		}
	}
	return list
}

func (s source) addUp(soFar []float64, c calendar, courseDays int32) {
	copy(soFar, c.multipliers)
	if s.shedding != nil {
		for day, share := range s.shedding(courseDays) {
			soFar[day] *= share
		}
	}
	for day := 1; day < len(soFar); day++ {
		soFar[day] += soFar[day-1]
	}
}

// hazardResponse gives the chance that a daily hazard h ever infects a target: 1 − E[exp(−h × effective days)].
func (r *reproducer) hazardResponse(s source) *spatial.Response {
	var lists [phases][]effectiveDays
	var means [phases]float64
	for phase := range lists {
		lists[phase] = r.effectiveDays(s, phase)
		for _, d := range lists[phase] {
			means[phase] += d.chance * d.days
		}
	}
	return spatial.NewResponse(func(hazard float64) (infected [phases]float64) {
		for phase, list := range lists {
			for _, d := range list {
				infected[phase] -= d.chance * math.Expm1(-hazard*d.days)
			}
		}
		return infected
	}, max(means[asIndex], means[onAlert]))
}

// everInfects gives the chance that a daily probability p ever infects a target:
// 1 − E[Π (1 − p × shedding × season)].
func (r *reproducer) everInfects(s source) func(probability float64) [phases]float64 {
	const startDays = 24
	calendars := r.calendars(s.season, s.lastDay(), startDays)
	return func(probability float64) (infected [phases]float64) {
		for phase := range infected {
			for _, c := range calendars {
				var shedding []float64
				last, day, escapes := history{courseDays: -1}, int32(0), 1.0
				for _, h := range s.courses[phase].spells {
					if h.courseDays != last.courseDays || h.firstInfectious != last.firstInfectious {
						shedding, day, escapes, last = s.shedding(h.courseDays), h.firstInfectious, 1, h
					}
					for ; day <= h.lastDay && escapes > 1e-12; day++ {
						escapes *= max(1-probability*shedding[day]*c.multipliers[day], 0)
					}
					infected[phase] += c.chance * h.chance * (1 - escapes)
				}
			}
		}
		return infected
	}
}

func (r *reproducer) probabilityResponse(s source) *spatial.Response {
	const small = 1e-7
	infects := r.everInfects(s)
	first := infects(small)
	return spatial.NewResponse(infects, max(first[asIndex], first[onAlert])/small)
}
