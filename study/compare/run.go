package compare

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/engine/costs"
	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/export/report"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/page"
	"github.com/hato-epi/hato/internal/words"
	"github.com/hato-epi/hato/pipeline"
	"github.com/hato-epi/hato/sql"
)

// comparedScenarios lists the baseline first.
func comparedScenarios(project *ingest.Project) ([]*ingest.Scenario, error) {
	names := append([]string{project.Compare.Baseline}, project.Compare.Scenarios...)
	if len(names) == 1 {
		for _, scenario := range project.Scenarios {
			names = append(names, scenario.Name)
		}
	}
	var scenarios []*ingest.Scenario
	for _, name := range names {
		scenario, err := project.ScenarioNamed("compare", name)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(scenarios, scenario) {
			scenarios = append(scenarios, scenario)
		}
	}
	if len(scenarios) < 2 {
		return nil, fmt.Errorf("%s: compare needs two scenarios: add one with extends = %q and what differs", project.Path, scenarios[0].Name)
	}
	return scenarios, nil
}

// The measures, as the table names them.
const (
	majorEpidemic   = "major_epidemic"
	infectedFarms   = "infected_farms"
	infectedAnimals = "infected_animals"
	durationDays    = "duration_days"
	cost            = "cost"
)

// sharedCurrency is empty unless all the scenarios have prices in one currency, counted to one horizon.
func sharedCurrency(scenarios []*ingest.Scenario) string {
	base := scenarios[0].Model.Costs
	for _, scenario := range scenarios {
		if c := scenario.Model.Costs; c == nil || c.Currency != base.Currency || c.HorizonDays != base.HorizonDays {
			return ""
		}
	}
	return base.Currency
}

func runCompare(ctx context.Context, j *pipeline.Job) error {
	scenarios, err := comparedScenarios(j.Project)
	if err != nil {
		return err
	}
	measures, currency := []string{majorEpidemic, infectedFarms, infectedAnimals, durationDays}, sharedCurrency(scenarios)
	if currency != "" {
		measures = append(measures, cost)
	}
	all, gaps, pairs := make([][]outbreak, len(scenarios)), make([][]costs.Gap, len(scenarios)), math.MaxInt
	err = j.Query(ctx, func(db *sql.DB) error {
		reader := page.NewBuilder(ctx, db, "")
		for i, scenario := range scenarios {
			all[i], gaps[i] = readOutbreaks(reader, scenario.Name, currency != ""), report.Unpriced(reader, scenario)
			pairs = min(pairs, len(all[i]))
		}
		return reader.Err
	})
	if err != nil {
		return err
	}
	if pairs < 2 {
		return fmt.Errorf("%s: compare needs at least 2 iterations of each scenario; a few hundred are better", j.Project.Path)
	}
	method := method{j.Project.Compare.Confidence, len(measures) * (len(scenarios) - 1), j.Project.Seed}
	var rows []export.Comparison
	for _, measure := range measures {
		samples := make([]sample, len(scenarios))
		for i := range samples {
			if samples[i] = newSample(all[i][:pairs], measure); measure == cost {
				samples[i].unpriced = gaps[i]
			}
		}
		for i, row := range method.compare(samples) {
			row.Scenario, row.Baseline, row.Measure = scenarios[i].Name, scenarios[0].Name, measure
			if measure == cost {
				row.Unit = currency
			}
			rows = append(rows, row)
		}
	}
	j.Summarize(words.Count(len(scenarios), "scenario", "scenarios") + " on " + words.Count(pairs, "paired iteration", "paired iterations"))
	return j.Out.WriteComparisons(rows)
}

// An outbreak holds the totals of one iteration. Its kind is that of the view outcomes.
type outbreak struct {
	farms, animals, days, cost, weight float64
	ended                              engine.Ending
	kind                               string
}

// measure gives a value, and whether it could have been higher without the stop rules.
func (o outbreak) measure(name string) (value float64, cut bool) {
	stopped := o.ended != engine.Extinct
	switch name {
	case majorEpidemic:
		if o.kind == "major" {
			return 1, false
		}
		return 0, o.kind == "undecided"
	case infectedFarms:
		return o.farms, stopped && o.ended != engine.DiseaseEnd
	case infectedAnimals:
		return o.animals, stopped && o.ended != engine.DiseaseEnd
	case durationDays:
		return o.days, stopped
	}
	return o.cost, stopped
}

func readOutbreaks(reader *page.Builder, scenario string, priced bool) (all []outbreak) {
	total := "0"
	if priced {
		total = "(SELECT sum(amount ORDER BY item) FROM costs WHERE scenario = $1 AND costs.iteration = i.iteration)"
	}
	var o outbreak
	reader.Each(`SELECT infected_farms, infected_animals, duration_days, `+total+`, i.weight, ended, kind
		FROM iterations AS i JOIN outcomes USING (scenario, iteration) WHERE scenario = $1 ORDER BY iteration`,
		[]any{scenario}, []any{&o.farms, &o.animals, &o.days, &o.cost, &o.weight, &o.ended, &o.kind},
		func() { all = append(all, o) })
	return all
}
