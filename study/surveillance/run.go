package surveillance

import (
	"cmp"
	"context"
	"math"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/engine/surveillance"
	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/internal/words"
	"github.com/hato-epi/hato/pipeline"
)

func runSurveillance(ctx context.Context, j *pipeline.Job, scenario *ingest.Scenario) error {
	spec := j.Project.Surveillance
	untested, err := scenario.Undetected()
	if err != nil {
		return err
	}
	setup, err := j.SetUp(ctx, untested)
	if err != nil {
		return err
	}
	notes, err := setup.Notes(untested)
	if err != nil {
		return err
	}
	sites, err := newSites(j, setup, scenario.Model.Serology)
	if err != nil {
		return err
	}
	if j.Checking {
		return j.Out.WriteSurveillance(nil, nil, nil, "")
	}
	j.Label(notes...)
	wanted := cmp.Or(spec.Outbreaks, 20_000)
	if spec.Outbreaks == 0 && len(setup.Farms.Farms) < 100_000 { // their outbreaks are quick
		wanted = 100_000
	}
	j.Progress.Expect(2 * wanted)
	// Streams of their own keep both sets apart from the scenarios' iterations, on which the plan may be tried again.
	outbreaks := func(purpose string) (all []surveillance.Outbreak, cutShort int, err error) {
		var stopped atomic.Int64
		all = make([]surveillance.Outbreak, wanted)
		err = setup.Simulate(ctx, untested, j.SeedFor(purpose), engine.Batch{First: 1, Count: len(all)}, j.Workers, func(o *engine.Outbreak) {
			all[o.Iteration-1] = surveillance.Undetected(o)
			if o.Totals.Ended != engine.Extinct && o.Totals.FirstDetectionDay == 0 {
				stopped.Add(1)
			}
			j.Progress.Advance()
		})
		return all, int(stopped.Load()), err
	}
	training, _, err := outbreaks("choosing surveillance")
	if err != nil {
		return err
	}
	plans := sites.strategies(surveillance.NewTrial(&sites.Design, training), random.New(j.Project.Seed, "surveillance plans"))
	fresh, cutShort, err := outbreaks("judging surveillance")
	if err != nil {
		return err
	}
	scores := sites.judge(plans, surveillance.NewTrial(&sites.Design, fresh))
	for i := range scores {
		scores[i].Outbreaks, scores[i].CutShort, scores[i].Currency = len(fresh), cutShort, spec.Currency
	}
	visits, farms, note := sites.fieldList(plans[0].plans[0], random.New(j.Project.Seed, "farms in areas"))
	if j.Project.MadeUp {
		note = "Made-up data. " + note
	}
	j.Summarize(words.Count(len(farms), "farm", "farms") + " to test")
	return j.Out.WriteSurveillance(scores, visits, farms, note)
}

// A strategy is judged by the mean of its plans.
type strategy struct {
	name  string
	plans [][]int32
}

// strategies lists the chosen one first.
func (s *sites) strategies(training *surveillance.Trial, stream random.Stream) []strategy {
	const randomPlans = 10
	order, infections := make([]int32, len(s.Sites)), make([]float64, len(s.Sites))
	for site := range order {
		order[site], infections[site] = int32(site), float64(training.Infections(int32(site)))
	}
	byChance, shuffler := strategy{name: "random"}, stream.Rand()
	for range randomPlans {
		shuffler.Shuffle(len(order), func(a, b int) { order[a], order[b] = order[b], order[a] })
		byChance.plans = append(byChance.plans, s.First(order, s.budget))
	}
	ranked := func(name string, merit []float64) strategy {
		return strategy{name, [][]int32{s.Ranked(order, merit, s.budget)}}
	}
	all := []strategy{{"chosen", [][]int32{training.Greedy(s.budget, 1, order, s.groupings())}}, byChance, ranked("largest", s.animals)}
	if s.degree != nil {
		all = append(all, ranked("highest_degree", s.degree))
	}
	return append(all, ranked("most_infected", infections))
}

// judge scores the beginning of each plan at each tenth of the budget.
func (s *sites) judge(strategies []strategy, trial *surveillance.Trial) (rows []export.SurveillanceScore) {
	const steps = 10
	var chosen [steps]surveillance.Scores
	for i, strategy := range strategies {
		var scores [steps]surveillance.Scores
		var farms, cost [steps]float64
		for _, plan := range strategy.plans {
			trial.Clear()
			weight, spent, planFarms, planCost := 1/float64(len(strategy.plans)), 0.0, 0.0, 0.0
			for step := range steps {
				for ; len(plan) > 0 && spent+s.Sites[plan[0]].Price <= s.budget*(float64(step+1)/steps+1e-9); plan = plan[1:] {
					trial.Add(plan[0])
					spent, planFarms, planCost = spent+s.Sites[plan[0]].Price, planFarms+s.tested[plan[0]], planCost+s.yearlyCost[plan[0]]
				}
				trial.AddScores(&scores[step], weight)
				farms[step], cost[step] = farms[step]+weight*planFarms, cost[step]+weight*planCost
			}
		}
		if i == 0 {
			chosen = scores
		}
		for step, score := range scores {
			rows = append(rows, export.SurveillanceScore{
				Strategy: strategy.name, BudgetShare: float64(step+1) / steps, Farms: math.Round(farms[step]*1e6) / 1e6, Cost: cost[step],
				Found: export.EstimateOf(score.Found), Days: export.EstimateOf(score.Days), Spared: export.EstimateOf(score.Spared),
				Behind: export.EstimateOf(floats.SubTo(make([]float64, len(score.Days)), chosen[step].Days, score.Days)),
			})
		}
	}
	return rows
}
