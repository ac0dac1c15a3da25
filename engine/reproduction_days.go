package engine

import (
	"math"
	"slices"

	"github.com/hato-epi/hato/ingest/params"
)

// A dayChance is one value of a distribution of whole days.
type dayChance struct {
	days   int32
	chance float64
}

// negligibleChance is where the tail of a distribution is cut.
const negligibleChance = 1e-7

// wholeDays lists the values of a distribution as the engine rounds them. A negative draw is 0, or else is drawn
// again. All from most up count as most, as does a period without end.
func wholeDays(d *params.Distribution, negativeIsZero bool, most int32) (list []dayChance) {
	if d == nil {
		return []dayChance{{most, 1}}
	}
	if low, high := d.Bounds(); low == high {
		return []dayChance{{int32(min(max(math.Round(low), 0), float64(most))), 1}}
	}
	upTo := func(days int32) float64 {
		low, high := 0.0, 1.0
		for range 36 {
			if middle := (low + high) / 2; math.Round(d.Quantile(middle)) <= float64(days) {
				low = middle
			} else {
				high = middle
			}
		}
		return low
	}
	negative := 0.0
	if !negativeIsZero {
		negative = upTo(-1)
	}
	for days, before := int32(0), negative; before < 1; days++ {
		soFar := upTo(days)
		if days == most || 1-soFar < negligibleChance*(1-negative) || 1-negative < negligibleChance {
			soFar = 1
		}
		if soFar > before {
			list = append(list, dayChance{days, (soFar - before) / (1 - negative)})
		}
		before = soFar
	}
	return list
}

// thinned shares out every second one of the rare values to its neighbours, in a way that keeps the mean.
func thinned(list []dayChance, rare float64) (kept []dayChance) {
	list = slices.Clone(list)
	for i, value := range list {
		if i == 0 || i == len(list)-1 || value.chance >= rare || kept[len(kept)-1].days != list[i-1].days {
			kept = append(kept, value)
			continue
		}
		before, next := &kept[len(kept)-1], &list[i+1]
		up := value.chance * float64(value.days-before.days) / float64(next.days-before.days)
		before.chance, next.chance = before.chance+value.chance-up, next.chance+up
	}
	return kept
}

// A calendar is a season's multiplier on each day of an outbreak, for one day of the year on which it may start.
type calendar struct {
	chance      float64
	multipliers []float64
}

// calendars takes at most so many start days; beyond that, evenly spaced quantiles of them.
func (e *epidemic) calendars(season *params.Season, lastDay int32, most int) (list []calendar) {
	var starts []dayChance
	switch {
	case season == nil:
		starts = []dayChance{{1, 1}}
	case e.model.StartDay != nil:
		starts = wholeDays(e.model.StartDay, true, 10*daysInYear)
	default:
		for day := range int32(daysInYear) {
			starts = append(starts, dayChance{day + 1, 1.0 / daysInYear})
		}
	}
	year, soFar, taken := new(epidemic), 0.0, 0.0
	for _, start := range starts {
		if soFar += start.chance; len(starts) > most {
			start.chance = math.Round(soFar*float64(most))/float64(most) - taken
			if taken += start.chance; start.chance < negligibleChance {
				continue
			}
		}
		c := calendar{start.chance, make([]float64, lastDay+1)}
		year.startOfYear = (start.days + daysInYear - 1) % daysInYear
		for day := range c.multipliers {
			c.multipliers[day] = year.inSeason(season, int32(day))
		}
		list = append(list, c)
	}
	return list
}

// meanSeason averages a season's multiplier on each day of an outbreak over the start days.
func (e *epidemic) meanSeason(season *params.Season) []float64 {
	mean := make([]float64, horizon(e)+1)
	for _, c := range e.calendars(season, horizon(e), daysInYear) {
		for day, multiplier := range c.multipliers {
			mean[day] += c.chance * multiplier
		}
	}
	return mean
}

// A herdClock reads the model of prevalence on any day of a farm that was infected on day 0. It is for one goroutine.
type herdClock struct{ withinFarm }

func newHerdClock(e *epidemic) *herdClock {
	c := &herdClock{*e.within}
	c.epidemic = new(epidemic)
	return c
}

// daily lists prevalence or shedding by day.
func (c *herdClock) daily(share func(*withinFarm, *record) float64, kind int,
	animals, courseDays, lastDay int32,
) []float64 {
	r := &record{kind: uint16(kind), animals: animals, firstAnimals: 1, courseDay: 1, courseDays: max(courseDays, 1)}
	shares := make([]float64, lastDay+1)
	for c.day = 1; c.day <= lastDay; c.day++ {
		shares[c.day] = share(&c.withinFarm, r)
	}
	return shares
}

// bySize reports whether a type's prevalence depends on the size of the herd.
func (w *withinFarm) bySize(kind int) bool {
	return w.beta[kind] != nil && w.infectedChart[kind] == nil
}
