package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/hato-epi/hato/export"
)

// A scenario holds the totals of its iterations.
type scenario struct {
	name                       string
	farms, animals, days, cost sample
	currency                   string
	// stopped counts the iterations that each stop rule cut short.
	stopped  map[string]int
	cutShort int
	// The least of each total among the iterations cut short. Percentiles from there up are lower bounds.
	stoppedFarms, stoppedDays, stoppedCost float64
	// typical and severe are the iterations at the median and the 95th percentile of size.
	typical, severe int
	areaRisk        map[string]float64
}

// A sample is in ascending order.
type sample []float64

func (s sample) at(p float64) float64 { return s[s.rank(p)] }

func (s sample) rank(p float64) int { return max(int(math.Ceil(p*float64(len(s))-1e-9))-1, 0) }

func (b *builder) scenario(name string) *scenario {
	if i := slices.IndexFunc(b.scenarios, func(s *scenario) bool { return s.name == name }); i >= 0 {
		return b.scenarios[i]
	}
	b.fail(fmt.Errorf("the results hold a scenario %q that the project does not: run again", name))
	return &scenario{stopped: map[string]int{}, areaRisk: map[string]float64{}}
}

func (b *builder) readScenarios() {
	for _, s := range b.Project.Scenarios {
		b.scenarios = append(b.scenarios, &scenario{name: s.Name, stopped: map[string]int{}, areaRisk: map[string]float64{}})
	}
	var name, ended, currency string
	var iteration int
	var farms, animals, days, cost float64
	bySize := map[string][]int{}
	b.each(`SELECT scenario, iteration, infected_farms, infected_animals, duration_days, ended FROM iterations ORDER BY infected_farms, iteration`,
		nil, []any{&name, &iteration, &farms, &animals, &days, &ended}, func() {
			s := b.scenario(name)
			s.farms, s.animals, s.days, bySize[name] = append(s.farms, farms), append(s.animals, animals), append(s.days, days), append(bySize[name], iteration)
			if ended != "extinct" {
				if s.cutShort == 0 {
					s.stoppedFarms, s.stoppedDays, s.stoppedCost = farms, days, math.Inf(1)
				}
				s.stoppedDays = min(s.stoppedDays, days)
				s.stopped[ended]++
				s.cutShort++
			}
		})
	if b.has("costs") {
		b.each(`SELECT scenario, currency, ended, sum(amount ORDER BY item) AS total FROM costs JOIN iterations USING (scenario, iteration)
			GROUP BY scenario, currency, ended, iteration ORDER BY total`,
			nil, []any{&name, &currency, &ended, &cost}, func() {
				s := b.scenario(name)
				s.cost, s.currency = append(s.cost, cost), currency
				if ended != "extinct" {
					s.stoppedCost = min(s.stoppedCost, cost)
				}
			})
	}
	b.scenarios = slices.DeleteFunc(b.scenarios, func(s *scenario) bool { return len(s.farms) == 0 })
	for _, s := range b.scenarios {
		slices.Sort(s.animals)
		slices.Sort(s.days)
		s.typical, s.severe = bySize[s.name][s.farms.rank(0.5)], bySize[s.name][s.farms.rank(0.95)]
	}
}

// meanWithError writes a mean and its Monte Carlo standard error.
func (b *builder) meanWithError(s sample) string {
	estimate := export.EstimateOf(s)
	return b.plusMinus(estimate.Mean, estimate.Error)
}

func (b *builder) interval(low, high string) string { return b.say("%s to %s", "%s a %s", low, high) }

func (b *builder) plusMinus(mean, standardError float64) string {
	if math.IsNaN(standardError) {
		return b.short(mean)
	}
	return b.short(mean) + " ± " + b.short(significant(standardError, 2))
}
