package pipeline

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/engine/costs"
	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/runner"
	"github.com/hato-epi/hato/internal/tomlx"
	"github.com/hato-epi/hato/internal/weighted"
	"github.com/hato-epi/hato/internal/words"
	"github.com/hato-epi/hato/population"
)

func init() {
	register(&Stage{
		Name:    "costs",
		Purpose: "Price each scenario's outbreaks",
		needs:   "a [[scenario]] with [scenario.costs]",
		after:   []string{"population", "simulate"},
		tasks:   costsTasks,
		trial: func(_ context.Context, j *job) error {
			_, err := newPrices(j, j.scenario)
			return err
		},
		summarize: summarizeCosts,
	})
}

func costsTasks(project *ingest.Project) []task {
	var tasks []task
	for i := range project.Scenarios {
		if scenario := &project.Scenarios[i]; scenario.Model.Costs != nil {
			settings := struct {
				Prices string `json:"prices"`
			}{tomlx.Encode(scenario.Model.Costs).Document("")}
			var inputs []string
			if c := scenario.Model.Costs.Compensation; c != nil && c.Path != "" {
				inputs = []string{c.Path}
			}
			tasks = append(tasks, task{scenario: scenario, settings: settings, inputs: inputs, run: runCosts})
		}
	}
	return tasks
}

// withoutPrices is the part of a model that a simulation's files depend on. The burdens depend on the horizon.
func withoutPrices(model params.Model) *params.Model {
	horizon := costs.HorizonDays(&model)
	if model.Costs = nil; horizon != costs.HorizonDays(&model) {
		model.Costs = &params.Costs{HorizonDays: horizon}
	}
	return &model
}

// A priceList is all the prices of a scenario.
type priceList struct {
	usage   *costs.Prices
	burdens *costs.BurdenPrices
	farms   *population.Population
	areas   *ingest.Areas
	issues  []ingest.Issue
}

func newPrices(j *job, scenario *ingest.Scenario) (p priceList, err error) {
	if p.farms, err = thePopulation.get(j.session); err != nil {
		return p, err
	}
	if p.areas, err = theAreas.get(j.session); err != nil {
		return p, err
	}
	model := scenario.Model
	var table []params.HerdPrice
	if c := model.Costs.Compensation; c != nil && c.Path != "" {
		if table, p.issues, err = ingest.ReadPrices(j.project, c, p.areas); err != nil {
			return p, err
		}
	}
	var problems [2]error
	p.usage, problems[0] = costs.NewPrices(model, p.farms.Types)
	p.burdens, problems[1] = costs.NewBurdenPrices(model, p.farms, table)
	return p, j.inScenario(scenario, errors.Join(problems[:]...))
}

func (p priceList) bills(j *job, batch engine.Batch, used *costs.Used) ([][]costs.Line, error) {
	usage, err := j.in.ReadUsage(j.scenario.Name, j.scenario.Model, p.farms.Types, batch)
	if err != nil {
		return nil, err
	}
	burdens, err := j.in.ReadBurdens(j.scenario.Name, p.farms, p.areas, batch)
	if err != nil {
		return nil, err
	}
	bills := make([][]costs.Line, batch.Count)
	for i := range bills {
		for _, u := range usage[i] {
			if u.Item == costs.VaccinatedFarms {
				used.VaccinatedTypes = words.AppendNew(used.VaccinatedTypes, p.farms.Types[u.Type:][:1])
			}
		}
		bills[i] = p.burdens.Bill(p.usage.Bill(usage[i]), burdens[i], j.project.Seed, batch.First+i)
	}
	return bills, nil
}

func runCosts(ctx context.Context, j *job) error {
	prices, err := newPrices(j, j.scenario)
	if err != nil {
		return err
	}
	currency := j.scenario.Model.Costs.Currency
	var totals, weights []float64
	var used costs.Used
	anyCutShort := false
	simulated := j.After[slices.IndexFunc(j.After, func(s *runner.Step) bool { return s.Record.Stage == "simulate" })]
	for _, batch := range export.WholeBatches(j.scenario.Name, j.store.Reusable(simulated)) {
		if err := ctx.Err(); err != nil {
			return err
		}
		bills, err := prices.bills(j, batch, &used)
		if err != nil {
			return err
		}
		outbreaks, err := j.in.ReadTotals(j.scenario.Name, batch)
		if err != nil {
			return err
		}
		for _, outbreak := range outbreaks {
			weights = append(weights, outbreak.Weight)
			anyCutShort = anyCutShort || outbreak.Ended != engine.Extinct
			used.Detected, used.Culled = used.Detected || outbreak.DetectedFarms > 0, used.Culled || outbreak.Culls > 0
			used.Sampled = used.Sampled || outbreak.TracingTests+outbreak.PreventiveTests > 0
			used.Zoned = used.Zoned || outbreak.ZoneFarms > 0
		}
		for _, bill := range bills {
			totals = append(totals, costs.Total(bill))
		}
		if err := j.out.WriteCosts(j.scenario.Name, currency, batch, bills); err != nil {
			return err
		}
	}
	if len(totals) != simulated.Record.Iterations {
		return fmt.Errorf("the files of %s changed during the run: run it again", simulated)
	}
	said := j.Labels()
	notes := words.AppendNew(slices.Clone(prices.usage.Notes()), prices.burdens.Notes())
	j.label(slices.DeleteFunc(notes, func(note string) bool { return slices.Contains(said, note) })...)
	for _, issue := range prices.issues {
		j.label(fmt.Sprintf("%s: %s; %s.", issue.File, issue.Problem, issue.Action))
	}
	total := export.EstimateOf(weighted.Plain(totals, weights))
	j.Record.Summary = describeMeanCost(total, currency, anyCutShort)
	if gaps := costs.Unpriced(j.scenario.Model, &used); len(gaps) > 0 {
		j.Record.Summary += "; used but not priced: " + costs.NameGaps(gaps, false)
	}
	return nil
}

func summarizeCosts(_ context.Context, s *session, steps []*step) error {
	var labels []string
	for _, step := range steps {
		fmt.Fprintf(s.options.Results, "%s: %s\n", step, step.Record.Summary)
		labels = words.AppendNew(labels, step.Record.Labels)
	}
	for _, label := range labels {
		fmt.Fprintf(s.options.Results, "  Note: %s\n", label)
	}
	return nil
}

type opener = func(engine.Batch) (engine.Observer, error)

// withUsage adds the quantities behind costs to what a simulation writes, prices or none: they may be given later.
func withUsage(j *job, farms *population.Population, openOthers opener) (opener, error) {
	areas, err := theAreas.get(j.session)
	if err != nil {
		return nil, err
	}
	movements, err := theNetwork.get(j.session)
	if err != nil {
		return nil, err
	}
	name, model := j.scenario.Name, j.scenario.Model
	openBurdens := j.out.Burdens(name, costs.NewBurdenMeter(model, farms, movements), farms, areas)
	return both(openOthers, both(j.out.Usage(name, model, farms), openBurdens)), nil
}

func both(openFirst, openSecond opener) opener {
	return func(batch engine.Batch) (engine.Observer, error) {
		first, err := openFirst(batch)
		if err != nil {
			return nil, err
		}
		second, err := openSecond(batch)
		if err != nil {
			return nil, errors.Join(err, first.Close(false))
		}
		return observerPair{first, second}, nil
	}
}

type observerPair [2]engine.Observer

func (p observerPair) Observe(outbreak *engine.Outbreak) error {
	return errors.Join(p[0].Observe(outbreak), p[1].Observe(outbreak))
}

func (p observerPair) Close(complete bool) error {
	return errors.Join(p[0].Close(complete), p[1].Close(complete))
}
