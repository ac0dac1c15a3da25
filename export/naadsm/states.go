package naadsm

import (
	"math"
	"slices"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/prodtype"
)

var stateLabels = [...]string{"Susc", "Lat", "Subc", "Clin", "NImm", "VImm", "Dest", "Dead"}

type byState [len(stateLabels)]amount

// A census follows every farm's state.
type census struct {
	states  []params.State
	changed []int32
	byType  []byState
	// onChange is called before a farm's state is changed.
	onChange []func(farm int32, next params.State)
}

func (s *sheet) census() *census {
	return share(s, "census", func() *census {
		c := &census{states: make([]params.State, len(s.pop.Farms)), byType: make([]byState, len(s.types)+1)}
		for farm := range s.pop.Farms {
			c.count(s, int32(farm), 1)
		}
		start := slices.Clone(c.byType)
		s.onRun = append(s.onRun, func() {
			for _, farm := range c.changed {
				c.states[farm] = params.Susceptible
			}
			c.changed = c.changed[:0]
			copy(c.byType, start)
		})
		for kind := range s.onEvent {
			if next, isState := engine.Kind(kind).State(); isState {
				s.on(engine.Kind(kind), func(event *engine.Event) { c.set(s, event.Farm, next) })
			}
		}
		return c
	})
}

func (c *census) set(s *sheet, farm int32, next params.State) {
	for _, notify := range c.onChange {
		notify(farm, next)
	}
	c.count(s, farm, -1)
	c.states[farm] = next
	c.count(s, farm, 1)
	c.changed = append(c.changed, farm)
}

func (c *census) count(s *sheet, farm int32, step int64) {
	typeIndex, head := s.describe(farm)
	c.byType[0][c.states[farm]].add(step, head)
	c.byType[typeIndex][c.states[farm]].add(step, head)
}

// prevalences holds today's prevalences, and those of the days to come.
type prevalences struct{ today, later []engine.Prevalence }

func (s *sheet) prevalences() *prevalences {
	return share(s, "prevalences", func() *prevalences {
		s.needsPrevalences = true
		p := new(prevalences)
		s.onRun = append(s.onRun, func() { p.later = s.outbreak.Prevalences })
		model := s.parameters.Model
		types := prodtype.New(s.pop.Types, model.Types, model.TreatAs)
		charts := prodtype.Optional(types, "disease.prevalence", model.Disease.Prevalence)
		shedding := prodtype.Optional(types, "disease.shedding", model.Disease.Shedding)
		s.onMorning = append(s.onMorning, func() {
			for p.today = p.today[:0]; len(p.later) > 0 && p.later[0].Day == s.day; p.later = p.later[1:] {
				next := p.later[0]
				// A lone chart of shedding stands for the infected animals too.
				if kind := s.pop.Farms[next.Farm].Type; shedding[kind] != nil && charts[kind] == nil {
					if next.Shedding < 0 {
						next.Shedding = next.Infected
					}
					next.Infected = next.Shedding
				}
				p.today = append(p.today, next)
			}
		})
		return p
	})
}

// splitsFarms reports whether a farm's animals can be in different states, as in version 4.
func (s *sheet) splitsFarms() bool { return s.parameters.Version >= 4 }

// split divides an infected farm's animals into the susceptible, the latent, and the infectious.
func split(p engine.Prevalence, state params.State, head int64) (counts [params.Clinical + 1]int64) {
	// At least one animal bears out the farm's state.
	animalsIn := func(share float64) int64 { return min(max(int64(math.Round(share*float64(head))), 1), head) }
	infected := animalsIn(p.Infected)
	if state == params.Latent && p.Shedding > 0 {
		// Those that already shed are subclinical.
		counts[params.Subclinical] = min(int64(math.Round(p.Shedding*float64(head))), head-1)
		counts[params.Latent] = max(infected-counts[params.Subclinical], 1)
		counts[params.Susceptible] = head - counts[params.Subclinical] - counts[params.Latent]
		return counts
	}
	inState := infected
	if state.Infectious() && p.Shedding >= 0 {
		inState = min(animalsIn(p.Shedding), infected)
	}
	counts[params.Susceptible], counts[params.Latent] = head-infected, infected-inState
	counts[state] += inState
	return counts
}

func (all catalogue) addStates() {
	all["tsdU"] = func(s *sheet, r request) { s.addStateColumns(r, s.census().byType, units) }
	all["tsdA"] = animalsByState
	all["average-prevalence"] = averagePrevalence
}

func (s *sheet) addStateColumns(r request, byType []byState, m measure) {
	s.eachType(r, func(i int, typeLabel string) {
		for state, stateLabel := range stateLabels {
			if params.State(state) != params.Dead || s.parameters.Version >= 4 {
				s.addCount(r, r.name+typeLabel+stateLabel, &byType[i][state][m])
			}
		}
	})
}

func animalsByState(s *sheet, r request) {
	c := s.census()
	if !s.splitsFarms() {
		s.addStateColumns(r, c.byType, animals)
		return
	}
	byType, prevalent := slices.Clone(c.byType), s.prevalences()
	s.onEvening = append(s.onEvening, func() {
		copy(byType, c.byType)
		for _, p := range prevalent.today {
			state := c.states[p.Farm]
			if !state.Infected() {
				continue
			}
			typeIndex, head := s.describe(p.Farm)
			counts := split(p, state, head)
			counts[state] -= head
			for other, change := range counts {
				byType[0][other][animals] += change
				byType[typeIndex][other][animals] += change
			}
		}
	})
	s.addStateColumns(r, byType, animals)
}

// averagePrevalence is the share of the animals on infected farms that are infected.
func averagePrevalence(s *sheet, r request) {
	c, prevalent := s.census(), s.prevalences()
	s.addNumber(r, r.name, func() float64 {
		counts := &c.byType[0]
		head := float64(counts[params.Latent][animals] + counts[params.Subclinical][animals] + counts[params.Clinical][animals])
		if head == 0 {
			return 0
		}
		infected := head
		for _, p := range prevalent.today {
			if c.states[p.Farm].Infected() {
				infected -= (1 - p.Infected) * float64(s.pop.Farms[p.Farm].Animals)
			}
		}
		return infected / head
	})
}
