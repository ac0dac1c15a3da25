// Package surveillance chooses where routine testing would find outbreaks earliest.
//
// Until it is detected an outbreak does not depend on the testing, so one set of undetected outbreaks scores every
// plan, as an exact expectation over the days of the visits and the results of the tests.
package surveillance

import (
	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/internal/countsort"
)

// An Outbreak is an epidemic up to the day on which it is reported, dies out or is stopped.
type Outbreak struct {
	spells []spell
	// newInfections is by day, to the last.
	newInfections []int32
}

// A spell is the days on which a test could find a farm infected.
type spell struct{ farm, first, last int32 }

// Undetected keeps what matters of an outbreak that was simulated until its first detection.
func Undetected(o *engine.Outbreak) Outbreak {
	end := o.Totals.DurationDays
	kept := Outbreak{newInfections: make([]int32, end+1)}
	open := map[int32]int{}
	for _, event := range o.Events {
		if event.Day > end {
			continue
		}
		if event.Kind == engine.Infected {
			if kept.newInfections[event.Day]++; event.Day+1 < end {
				open[event.Farm], kept.spells = len(kept.spells), append(kept.spells, spell{event.Farm, event.Day + 1, end - 1})
			}
		} else if state, changed := event.Kind.State(); changed && !state.Infected() {
			if i, found := open[event.Farm]; found {
				kept.spells[i].last = event.Day - 1
				delete(open, event.Farm)
			}
		}
	}
	return kept
}

// A Design says how sites are tested. A site is a farm, or an area of which some farms are tested.
type Design struct {
	Sensitivity float64
	EveryDays   int32
	// SiteOf gives each farm's site, or -1.
	SiteOf []int32
	Sites  []Site
}

// A Site can be put under surveillance.
type Site struct {
	// Share is the part of its farms that are tested, and Price what that takes of the budget.
	Share, Price float64
}

// A Trial is a set of outbreaks under a growing plan.
type Trial struct {
	design    *Design
	outbreaks []Outbreak
	// hits lists the spells of site s, in the order of their outbreaks, as hits[first[s]:first[s+1]].
	first []int32
	hits  []hit
	// hidden is, by outbreak and day, the probability that no test has found it yet.
	hidden [][]float64
	// missed is, by days infected, the probability that a tested farm has not been found.
	missed  []float64
	scratch []float64
}

type hit struct{ outbreak, first, last int32 }

// NewTrial starts with no site tested.
func NewTrial(design *Design, outbreaks []Outbreak) *Trial {
	t := &Trial{design: design, outbreaks: outbreaks}
	longest, bySite := 0, countsort.New(len(design.Sites))
	for _, o := range outbreaks {
		longest = max(longest, len(o.newInfections))
		t.hidden = append(t.hidden, make([]float64, len(o.newInfections)-1))
		for _, s := range o.spells {
			if site := design.SiteOf[s.farm]; site >= 0 {
				bySite.Count(site)
			}
		}
	}
	t.hits = make([]hit, bySite.Total())
	for i, o := range outbreaks {
		for _, s := range o.spells {
			if site := design.SiteOf[s.farm]; site >= 0 {
				t.hits[bySite.Place(site)] = hit{int32(i), s.first, s.last}
			}
		}
	}
	t.first = bySite.Starts()
	t.missed, t.scratch = make([]float64, longest+1), make([]float64, longest)
	for days, allMissed := 0, 1.0; days <= longest; days++ {
		rest := days % int(design.EveryDays)
		if days > 0 && rest == 0 {
			allMissed *= 1 - design.Sensitivity
		}
		t.missed[days] = allMissed * (1 - design.Sensitivity*float64(rest)/float64(design.EveryDays))
	}
	t.Clear()
	return t
}

// Clear takes every site out of the plan.
func (t *Trial) Clear() {
	for _, days := range t.hidden {
		for day := range days {
			days[day] = 1
		}
	}
}

// Infections counts the spells of a site.
func (t *Trial) Infections(site int32) int { return int(t.first[site+1] - t.first[site]) }

// Add puts a site in the plan.
func (t *Trial) Add(site int32) { t.weigh(site, nil) }

// weigh adds the days that a site would gain in each outbreak to gains or, without them, the site to the plan.
func (t *Trial) weigh(site int32, gains []float64) {
	share := t.design.Sites[site].Share
	for hits := t.hits[t.first[site]:t.first[site+1]]; len(hits) > 0; {
		outbreak := hits[0].outbreak
		before := t.hidden[outbreak]
		after := t.scratch[:copy(t.scratch, before)]
		for ; len(hits) > 0 && hits[0].outbreak == outbreak; hits = hits[1:] {
			for h, day := hits[0], hits[0].first; int(day) < len(after); day++ {
				after[day] *= 1 - share*(1-t.missed[min(day, h.last)-h.first+1])
			}
		}
		if gains == nil {
			copy(before, after)
			continue
		}
		for day := range after {
			gains[outbreak] += before[day] - after[day]
		}
	}
}

// Scores hold what a plan does for each outbreak.
type Scores struct {
	// Found is the probability that a test comes first, and Days how much sooner, counting 0 if it does not.
	// Spared is how many fewer farms have been infected by then.
	Found, Days, Spared []float64
}

// AddScores adds those of the plan so far, times a weight.
func (t *Trial) AddScores(s *Scores, weight float64) {
	if s.Found == nil {
		*s = Scores{make([]float64, len(t.hidden)), make([]float64, len(t.hidden)), make([]float64, len(t.hidden))}
	}
	for i, hidden := range t.hidden {
		s.Found[i] += weight * (1 - hidden[len(hidden)-1])
		for day, p := range hidden {
			s.Days[i] += weight * (1 - p)
			s.Spared[i] += weight * (1 - p) * float64(t.outbreaks[i].newInfections[day+1])
		}
	}
}
