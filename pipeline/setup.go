package pipeline

import (
	"context"
	"fmt"
	"strings"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/network"
	"github.com/hato-epi/hato/population"
	"github.com/hato-epi/hato/sql"
)

// A setup is what a scenario's conditions select. Variants of the scenario that change only its parameters share it.
type setup struct {
	world      *engine.World
	farms      *population.Population
	movements  *network.Network
	areas      *ingest.Areas
	candidates []int32
	weights    []float64
	tested     []int32
	// byArea is set only for a scenario's stored outbreaks: studies take plain means of theirs, and so draw nationally.
	byArea     bool
	indexCycle int // the iterations that it then takes to visit every area
}

func (j *job) setUp(ctx context.Context, scenario *ingest.Scenario) (s *setup, err error) {
	defer func() { err = j.inScenario(scenario, err) }()
	if scenario.Posterior != "" && j.scenario == nil && (j.stage.study == nil || j.stage.study.Posterior == "") {
		j.label(fmt.Sprintf("The %s study uses the own values of scenario %q, not its posterior.", j.stage.Name, scenario.Name))
	}
	s = &setup{}
	if s.world, err = theWorld.get(j.session); err != nil {
		return nil, err
	}
	if s.farms, err = thePopulation.get(j.session); err != nil {
		return nil, err
	}
	if s.movements, err = theNetwork.get(j.session); err != nil {
		return nil, err
	}
	if s.areas, err = theAreas.get(j.session); err != nil {
		return nil, err
	}
	if where := scenario.Index.Where; strings.TrimSpace(where) != "" {
		if s.candidates, err = sql.SelectFarms(ctx, j.store.Root, j.store.Fresh(), where); err != nil {
			return nil, fmt.Errorf("index.where = %.300q: %w", where, err)
		}
	}
	if scenario.Index.From != "" {
		if s.weights, err = registry[scenario.Index.From].study.IndexWeights(j.forStudy(), j.setupForStudy(s)); err != nil {
			return nil, err
		}
	}
	s.tested, err = chooseTestedFarms(ctx, j, scenario, s.farms)
	return s, err
}

func (j *job) inScenario(scenario *ingest.Scenario, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s, scenario %q: %w", j.options.Project, scenario.Name, err)
}

// simulation costs a few bytes of zeroed memory for each farm, so make one for each variant, not each iteration.
func (s *setup) simulation(scenario *ingest.Scenario) (*engine.Simulation, error) {
	index := engine.Index{Candidates: s.candidates, Count: scenario.Index.Count, Weights: s.weights, ByArea: s.byArea}
	if !scenario.HasIndex && s.farms.StartsInfected() {
		index.Count = 0
	}
	return engine.New(s.world, scenario.Model, index, engine.TestFarms(s.tested))
}

// observeEach simulates some iterations without storing them. Workers call observe concurrently.
func observeEach(ctx context.Context, simulation *engine.Simulation, seed uint64, iterations engine.Batch, workers int, observe func(*engine.Outbreak)) error {
	batches := make([]engine.Batch, iterations.Count)
	for i := range batches {
		batches[i] = engine.Batch{First: iterations.First + i, Count: 1}
	}
	return simulation.Run(ctx, seed, batches, workers, func(engine.Batch) (engine.Observer, error) { return observerFunc(observe), nil })
}

type observerFunc func(*engine.Outbreak)

func (f observerFunc) Observe(outbreak *engine.Outbreak) error {
	f(outbreak)
	return nil
}

func (observerFunc) Close(bool) error { return nil }

// A scenarioKey is all that a scenario's outbreaks depend on, apart from the farms, their movements and its files.
type scenarioKey struct {
	Seed       uint64 `json:"seed"`
	IndexWhere string `json:"index_where,omitempty"`
	IndexFrom  string `json:"index_from,omitempty"`
	IndexCount int    `json:"index_count"`
	HasIndex   bool   `json:"index_given"`
	NAADSM     string `json:"naadsm,omitempty"`
	Preset     string `json:"preset,omitempty"`
	Parameters string `json:"parameters"`
}

// keyOf returns a scenario's part of a task's settings and inputs.
func keyOf(project *ingest.Project, scenario *ingest.Scenario) (key scenarioKey, inputs []string) {
	if scenario.NAADSM != "" {
		inputs = append(inputs, scenario.NAADSM)
	}
	if testing := scenario.PreventiveTesting(); testing != nil && testing.Path != "" {
		inputs = append(inputs, testing.Path)
	}
	return scenarioKey{
		project.Seed, scenario.Index.Where, scenario.Index.From, scenario.Index.Count, scenario.HasIndex, scenario.NAADSM, scenario.Preset, withoutPrices(*scenario.Model).TOML(),
	}, inputs
}
