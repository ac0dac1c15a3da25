package report

import (
	"fmt"
	"slices"

	"github.com/hato-epi/hato/engine/costs"
	"github.com/hato-epi/hato/ingest"
)

// A kind is what became of an introduction, as the view outcomes names it.
type kind string

const (
	diedOut   kind = "died_out"
	small     kind = "small"
	major     kind = "major"
	undecided kind = "undecided" // cut short before it was major
)

// An outbreak holds the totals of one iteration.
type outbreak struct {
	iteration, indexFarms      int
	kind                       kind
	ended                      string
	weight                     float64
	farms, animals, days, cost float64
	detectionDay               float64 // 0 if it was never detected
}

func (o outbreak) cutShort() bool { return o.ended != "extinct" }

// stillSpreading is false for an outbreak that was stopped with only its control left to finish.
func (o outbreak) stillSpreading() bool { return o.cutShort() && o.ended != "disease_end" }

// outbreaks are in order of size.
type outbreaks []outbreak

func (all outbreaks) where(meets func(outbreak) bool) outbreaks {
	return slices.DeleteFunc(slices.Clone(all), func(o outbreak) bool { return !meets(o) })
}

func (all outbreaks) ofKind(k kind) outbreaks {
	return all.where(func(o outbreak) bool { return o.kind == k })
}

func (all outbreaks) detected() outbreaks {
	return all.where(func(o outbreak) bool { return o.detectionDay > 0 })
}

func (all outbreaks) measure(of func(outbreak) (value float64, cut bool)) distribution {
	observations := make([]observation, len(all))
	for i, o := range all {
		value, cut := of(o)
		observations[i] = observation{value, o.weight, cut}
	}
	return newDistribution(observations)
}

func (all outbreaks) farms() distribution {
	return all.measure(func(o outbreak) (float64, bool) { return o.farms, o.stillSpreading() })
}

func (all outbreaks) animals() distribution {
	return all.measure(func(o outbreak) (float64, bool) { return o.animals, o.stillSpreading() })
}

func (all outbreaks) days() distribution {
	return all.measure(func(o outbreak) (float64, bool) { return o.days, o.cutShort() })
}

func (all outbreaks) costs() distribution {
	return all.measure(func(o outbreak) (float64, bool) { return o.cost, o.cutShort() })
}

// share is the part of the weight that meets a condition.
func (all outbreaks) share(meets func(outbreak) bool) float64 {
	return all.where(meets).farms().weight() / all.farms().weight()
}

// A chance is a probability and its Monte Carlo standard error.
type chance struct{ probability, standardError float64 }

// A scenario holds its settings and its results.
type scenario struct {
	*ingest.Scenario
	outbreaks  outbreaks
	chances    map[kind]chance
	majorFarms int
	currency   string // empty without prices
	unpriced   []costs.Gap
	// stopped counts the iterations that each stop rule cut short.
	stopped  map[string]int
	cutShort int
	// agreement is the correlation between the two halves of the iterations, for each map that has one.
	agreement map[mapKey]float64
	rankings  map[mapKey]ranking
}

func newScenario(settings *ingest.Scenario) *scenario {
	return &scenario{
		Scenario: settings, chances: map[kind]chance{}, stopped: map[string]int{},
		agreement: map[mapKey]float64{}, rankings: map[mapKey]ranking{},
	}
}

func (b *builder) scenario(name string) *scenario {
	if i := slices.IndexFunc(b.scenarios, func(s *scenario) bool { return s.Name == name }); i >= 0 {
		return b.scenarios[i]
	}
	b.Fail(fmt.Errorf("the results hold a scenario %q that the project does not: run again", name))
	return newScenario(&ingest.Scenario{})
}

func (b *builder) readScenarios() {
	for i := range b.Project.Scenarios {
		b.scenarios = append(b.scenarios, newScenario(&b.Project.Scenarios[i]))
	}
	bills := `SELECT '' AS scenario, 0 AS iteration, '' AS currency, 0 AS cost`
	if b.has("costs") {
		bills = `SELECT scenario, iteration, currency, sum(amount ORDER BY item) AS cost FROM costs GROUP BY ALL`
	}
	var name, currency string
	var o outbreak
	b.Each(`SELECT scenario, iteration, index_farms, kind, ended, outcomes.weight, i.infected_farms, infected_animals,
			duration_days, coalesce(first_detection_day, 0), coalesce(cost, 0), coalesce(currency, '')
		FROM iterations AS i JOIN (SELECT scenario, iteration, kind, weight FROM outcomes) AS outcomes
			USING (scenario, iteration)
		LEFT JOIN (`+bills+`) USING (scenario, iteration) ORDER BY infected_farms, iteration`, nil,
		[]any{
			&name, &o.iteration, &o.indexFarms, &o.kind, &o.ended, &o.weight, &o.farms, &o.animals,
			&o.days, &o.detectionDay, &o.cost, &currency,
		},
		func() { b.scenario(name).add(o, currency) })
	var c chance
	var majorFarms int
	b.Each(`SELECT scenario, kind, probability, coalesce(se, 'nan'), major_farms FROM chances`, nil,
		[]any{&name, &o.kind, &c.probability, &c.standardError, &majorFarms}, func() {
			s := b.scenario(name)
			s.chances[o.kind], s.majorFarms = c, majorFarms
		})
	b.readAgreement()
	b.scenarios = slices.DeleteFunc(b.scenarios, func(s *scenario) bool { return len(s.outbreaks) == 0 })
	for _, s := range b.scenarios {
		if s.currency != "" {
			s.unpriced = Unpriced(b.Builder, s.Scenario)
		}
	}
}

func (s *scenario) add(o outbreak, currency string) {
	s.outbreaks = append(s.outbreaks, o)
	if currency != "" {
		s.currency = currency
	}
	if o.cutShort() {
		s.stopped[o.ended]++
		s.cutShort++
	}
}

// fewestMajor is how many major epidemics it takes to describe them on their own.
const fewestMajor = 5

// notable returns the outbreaks worth drawing, and their name: most introductions come to nothing.
func (b *builder) notable(s *scenario) (chosen outbreaks, name string) {
	if chosen = s.outbreaks.ofKind(major); len(chosen) >= fewestMajor {
		return chosen, b.Say("major epidemics", "epidemias grandes")
	}
	if chosen = s.outbreaks.where(func(o outbreak) bool { return o.farms > float64(o.indexFarms) }); len(chosen) > 0 {
		return chosen, b.Say("outbreaks that spread", "brotes que se propagaron")
	}
	return s.outbreaks, b.Say("all outbreaks, none of which spread", "todos los brotes, de los que ninguno se propagó")
}
