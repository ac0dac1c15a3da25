package engine

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/prodtype"
)

// A course is every way in which the infection of a farm on day 0 may go, in one phase.
type course struct {
	histories []history
	// spells merges the histories by their infectious days, in order.
	spells  []history
	lastDay int32
	// days gives the chance of each standing, by day and by days since detection. It is made when first asked for.
	days func() [][]standings
}

type history struct {
	// courseDays is 0 unless a chart is stretched over it.
	courseDays, firstInfectious, lastDay int32
	firstClinical                        int32
	// detectedDay is lastDay for a farm that is never detected.
	detectedDay int32
	quarantined bool // from the next day
	chance      float64
}

// standings are by state, from latent to clinical. free is the part of all that is not in quarantine.
type standings [clinical + 1]struct{ all, free, prevalence float64 }

// horizon is the last day that counts.
func horizon(e *epidemic) int32 { return int32(min(e.model.Stop.MaxDays, 3*daysInYear)) }

// courseRules are all that a production type's course depends on.
type courseRules struct {
	periods       [clinical + 1]string
	reported      [phases]float64
	signs, report params.Chart
	culled        float64
	quarantine    bool
	charted       bool
	prevalence    params.Chart
}

func coursesOf(e *epidemic) []*[phases]course {
	var reported [phases][]float64
	if p := e.model.ClinicalDetection; p != nil && p.Enabled {
		reported[asIndex] = prodtype.Required(e.types, "clinical_detection.before_first", p.BeforeFirst)
		reported[onAlert] = prodtype.Required(e.types, "clinical_detection.after_first", p.AfterFirst)
	}
	quarantine := orZero(prodtype.Optional(e.types, "on_detection.quarantine", e.model.OnDetection.Quarantine))
	courses, known := make([]*[phases]course, len(e.world.types)), map[string]*[phases]course{}
	for kind := range courses {
		if e.disease.periods[latent][kind] == nil {
			continue
		}
		rules := courseRules{quarantine: quarantine[kind], prevalence: orZero(e.within.infectedChart)[kind]}
		rules.charted = rules.prevalence != nil || e.within.sheddingChart[kind] != nil
		for s := latent; s <= clinical; s++ {
			rules.periods[s] = fmt.Sprint(e.disease.periods[s][kind])
		}
		if reported[asIndex] != nil {
			rules.reported = [phases]float64{reported[asIndex][kind], reported[onAlert][kind]}
		}
		if p := e.model.Reporting; p != nil && p.Enabled {
			rules.signs, rules.report = e.reporting.signs[kind], e.reporting.report[kind]
		}
		if e.culling.p.Enabled {
			rules.culled = e.culling.probability[kind]
		}
		key := fmt.Sprint(rules)
		if known[key] == nil {
			known[key] = &[phases]course{rules.course(e, kind, asIndex), rules.course(e, kind, onAlert)}
		}
		courses[kind] = known[key]
	}
	return courses
}

// detection is the chance of being reported on a clinical day. On alert, day 0 is that of the first detection.
func (c *courseRules) detection(phase int, day, daysClinical int32) float64 {
	reported := min(c.signs.At(float64(daysClinical))*c.report.At(float64(int32(phase)*day)), 1)
	return 1 - (1-c.reported[phase])*(1-reported)
}

// firstCull is how many days after the first detection a team can first go out.
func firstCull(e *epidemic) int32 {
	p, teams := e.culling.p, 0.0
	for days := int32(p.StartDays); days < horizon(e); days++ {
		switch {
		case p.CapacityByDay != nil:
			teams += p.CapacityByDay.At(float64(days - 1))
		case p.Capacity != nil:
			teams += max(p.Capacity.Quantile(0.5), p.Capacity.Quantile(0.75))
		default:
			teams = 1
		}
		if teams > 1-1e-9 {
			return days
		}
	}
	return horizon(e)
}

// lengths lists the days of each state, and of the wait for culling, thinned until their combinations are few enough.
func (c *courseRules) lengths(e *epidemic, kind int) (lists [4][]dayChance) {
	const mostHistories = 300_000
	for s := latent; s <= clinical; s++ {
		lists[s-latent] = wholeDays(e.disease.periods[s][kind], e.model.Rules.NegativeDaysAreZero, horizon(e))
	}
	lists[3] = wholeDays(&e.culling.p.DelayDays, true, horizon(e))
	detectionDays := 1.0
	if c.signs != nil || c.reported != [phases]float64{} {
		detectionDays += float64(lists[2][len(lists[2])-1].days) / 2
	}
	for rare := 1e-5; rare < 1; rare *= 1.5 {
		if detectionDays*float64(len(lists[0])*len(lists[1]))*float64(len(lists[2])*len(lists[3])) <= mostHistories {
			break
		}
		for i := range lists {
			lists[i] = thinned(lists[i], rare)
		}
	}
	return lists
}

func (c *courseRules) course(e *epidemic, kind, phase int) course {
	const negligible = 1e-11
	periods, lastDay, earliestCull := c.lengths(e, kind), horizon(e), int32(0)
	if phase == asIndex {
		earliestCull = firstCull(e)
	}
	var list []history
	add := func(h history, chance float64, end int32) {
		if h.chance, h.lastDay = chance, min(h.lastDay, end); chance > negligible {
			list = append(list, h)
		}
	}
	follow := func(h history, hidden float64) {
		for day := h.firstClinical; day < h.lastDay && hidden > negligible; day++ {
			found, spared := hidden*c.detection(phase, day, day-h.firstClinical), h
			hidden, spared.detectedDay, spared.quarantined = hidden-found, day, c.quarantine
			add(spared, found*(1-c.culled), lastDay)
			culled := spared
			culled.quarantined = c.quarantine || !e.culling.p.QueueWithoutQuarantine
			for _, wait := range periods[3] {
				add(culled, found*c.culled*wait.chance, day+max(wait.days, earliestCull))
			}
		}
		add(h, hidden, lastDay)
	}
	for _, l := range periods[0] {
		for _, s := range periods[1] {
			for _, ill := range periods[2] {
				h := history{firstInfectious: l.days + 1, firstClinical: l.days + s.days + 1}
				h.lastDay = min(l.days+s.days+ill.days, lastDay)
				if h.detectedDay = h.lastDay; c.charted {
					h.courseDays = l.days + s.days + ill.days
					if e.disease.periods[clinical][kind] == nil {
						h.courseDays = forEver
					}
				}
				follow(h, l.chance*s.chance*ill.chance)
			}
		}
	}
	return newCourse(e, kind, list)
}

func newCourse(e *epidemic, kind int, histories []history) course {
	c, places := course{histories: histories}, map[[3]int32]int{}
	for _, h := range histories {
		c.lastDay = max(c.lastDay, h.lastDay)
		key := [3]int32{h.courseDays, h.firstInfectious, h.lastDay}
		if at, seen := places[key]; seen {
			c.spells[at].chance += h.chance
		} else if h.firstInfectious <= h.lastDay {
			places[key], h.detectedDay = len(c.spells), h.lastDay
			c.spells = append(c.spells, h)
		}
	}
	slices.SortFunc(c.spells, func(a, b history) int {
		return int(cmp.Or(a.courseDays-b.courseDays, a.firstInfectious-b.firstInfectious, a.lastDay-b.lastDay))
	})
	c.days = sync.OnceValue(func() [][]standings { return c.listDays(e, kind) })
	return c
}

// listDays leaves out the last days, on which hardly any farm is still infected.
func (c *course) listDays(e *epidemic, kind int) [][]standings {
	const negligible = 1e-6
	days, charts, clock := make([][]standings, c.lastDay+1), map[int32][]float64{}, newHerdClock(e)
	infected := make([]float64, len(days))
	for _, h := range c.histories {
		prevalence := charts[h.courseDays]
		if prevalence == nil {
			prevalence = clock.daily((*withinFarm).prevalence, kind, 1, h.courseDays, c.lastDay)
			charts[h.courseDays] = prevalence
		}
		for day := int32(1); day <= h.lastDay; day++ {
			since, now := int(max(day-h.detectedDay, 0)), latent
			if day >= h.firstClinical {
				now = clinical
			} else if day >= h.firstInfectious {
				now = subclinical
			}
			if since >= len(days[day]) {
				days[day] = append(days[day], make([]standings, since+1-len(days[day]))...)
			}
			s := &days[day][since][now]
			infected[day], s.all = infected[day]+h.chance, s.all+h.chance
			if since == 0 || !h.quarantined {
				s.free, s.prevalence = s.free+h.chance, s.prevalence+h.chance*prevalence[day]
			}
		}
	}
	for len(days) > 1 && infected[len(days)-1] < negligible {
		days = days[:len(days)-1]
	}
	return days
}
