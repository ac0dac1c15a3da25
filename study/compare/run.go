package compare

import (
	"context"
	stdsql "database/sql"
	"fmt"
	"math"
	"slices"

	"github.com/hato-epi/hato/engine/compare"
	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/internal/weighted"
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

var comparedMeasures = []string{"infected_farms", "infected_animals", "duration_days", "cost"}

// outcomes are a scenario's totals by measure and iteration.
type outcomes struct {
	values  [4][]float64
	weights []float64
	stopped []bool
}

func runCompare(ctx context.Context, j *pipeline.Job) error {
	scenarios, err := comparedScenarios(j.Project)
	if err != nil {
		return err
	}
	measures, currency := comparedMeasures, ""
	if base := scenarios[0].Model.Costs; slices.ContainsFunc(scenarios, func(s *ingest.Scenario) bool {
		return base == nil || s.Model.Costs == nil || s.Model.Costs.Currency != base.Currency
	}) {
		measures = measures[:3]
	} else {
		currency = base.Currency
	}
	all, pairs := make([]outcomes, len(scenarios)), math.MaxInt
	err = j.Query(ctx, func(db *sql.DB) error {
		for i, scenario := range scenarios {
			if all[i], err = readOutcomes(ctx, db, scenario.Name, currency != ""); err != nil {
				return err
			}
			pairs = min(pairs, len(all[i].stopped))
		}
		return nil
	})
	if err != nil {
		return err
	}
	if pairs < 2 {
		return fmt.Errorf("%s: compare needs at least 2 iterations of each scenario; a few hundred are better", j.Project.Path)
	}
	var rows []export.Comparison
	for m, measure := range measures {
		var values, weights, series [][]float64
		for i := range all {
			values, weights = append(values, all[i].values[m][:pairs]), append(weights, all[i].weights[:pairs])
			series = append(series, weighted.Plain(values[i], weights[i]))
		}
		chance, _ := compare.Lowest(series, random.New(j.Project.Seed, "compare"))
		share := shareLowest(values, weights)
		for i, scenario := range scenarios {
			estimate := export.EstimateOf(series[i])
			row := export.Comparison{
				Scenario: scenario.Name, Baseline: scenarios[0].Name, Measure: measure, Pairs: pairs, Mean: estimate.Mean, MeanError: estimate.Error,
				CutShort:   len(slices.DeleteFunc(slices.Clone(all[i].stopped[:pairs]), func(stopped bool) bool { return !stopped })),
				Difference: compare.Paired(series[i], series[0], j.Project.Compare.Confidence, len(measures)*(len(scenarios)-1)),
				ChanceBest: chance[i], ShareBest: share[i], Verdict: "baseline",
			}
			if i > 0 {
				row.Verdict = verdict(row.Difference)
			}
			if measure == "cost" {
				row.Unit = currency
			}
			rows = append(rows, row)
		}
	}
	j.Summarize(words.Count(len(scenarios), "scenario", "scenarios") + " on " + words.Count(pairs, "paired iteration", "paired iterations"))
	return j.Out.WriteComparisons(rows)
}

func verdict(d compare.Difference) string {
	switch {
	case !d.Clear():
		return "no clear difference"
	case d.Mean < 0:
		return "lower"
	}
	return "higher"
}

func readOutcomes(ctx context.Context, db *sql.DB, scenario string, priced bool) (o outcomes, err error) {
	cost := "0"
	if priced {
		cost = "(SELECT sum(amount ORDER BY item) FROM costs WHERE scenario = $1 AND costs.iteration = iterations.iteration)"
	}
	query := "SELECT infected_farms, infected_animals, duration_days, " + cost + ", weight, ended <> 'extinct'" +
		" FROM iterations WHERE scenario = $1 ORDER BY iteration"
	err = db.Each(ctx, query, []any{scenario}, func(rows *stdsql.Rows) error {
		var values [4]float64
		var weight float64
		var stopped bool
		err := rows.Scan(&values[0], &values[1], &values[2], &values[3], &weight, &stopped)
		for m, value := range values {
			o.values[m] = append(o.values[m], value)
		}
		o.weights, o.stopped = append(o.weights, weight), append(o.stopped, stopped)
		return err
	})
	return o, err
}
