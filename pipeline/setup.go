package pipeline

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/words"
	"github.com/hato-epi/hato/network"
	"github.com/hato-epi/hato/population"
	"github.com/hato-epi/hato/sql"
)

// A setup is what a scenario's conditions select. Variants of the scenario share it.
type setup struct {
	world     *engine.World
	farms     *population.Population
	movements *network.Network
	areas     *ingest.Areas
	selection
	// others are the latest selections of variants.
	others       []selection
	selectOthers func(variant *ingest.Scenario) (selection, error)
	selecting    sync.Mutex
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
	if s.selection, err = j.selectFarms(ctx, s, scenario); err != nil {
		return nil, err
	}
	// Its notes would be repeated for every sample of a study.
	quiet := &job{session: j.session, step: newStep(j.stage, task{}), original: j.original}
	s.selectOthers = func(variant *ingest.Scenario) (selection, error) { return quiet.selectFarms(ctx, s, variant) }
	j.warn(s.unused(scenario))
	return s, nil
}

// A selection is the farms that a scenario's conditions choose.
type selection struct {
	conditions conditions
	candidates []int32
	weights    []float64
	tested     []int32
}

type conditions struct {
	where, from string
	testing     params.PreventiveTesting
}

func conditionsOf(scenario *ingest.Scenario) conditions {
	c := conditions{where: scenario.Index.Where, from: scenario.Index.From}
	if testing := scenario.PreventiveTesting(); testing != nil {
		c.testing = *testing
		c.testing.EveryDays = 0
	}
	return c
}

func (j *job) selectFarms(ctx context.Context, s *setup, scenario *ingest.Scenario) (chosen selection, err error) {
	chosen.conditions = conditionsOf(scenario)
	if where := scenario.Index.Where; strings.TrimSpace(where) != "" {
		if chosen.candidates, err = sql.SelectFarms(ctx, j.store.Root, j.store.Fresh(), where); err != nil {
			return chosen, fmt.Errorf("index.where = %.300q: %w", where, err)
		}
	}
	if scenario.Index.From != "" {
		partial := j.setupForStudy(s)
		partial.Candidates = chosen.candidates
		if chosen.weights, err = registry[scenario.Index.From].study.IndexWeights(j.forStudy(), partial); err != nil {
			return chosen, err
		}
	}
	chosen.tested, err = chooseTestedFarms(ctx, j, scenario, s.farms)
	return chosen, err
}

// selectionFor selects again for a variant that changes a condition. Workers may call it together.
func (s *setup) selectionFor(variant *ingest.Scenario) (selection, error) {
	const kept = 32
	wanted := conditionsOf(variant)
	if wanted == s.conditions {
		return s.selection, nil
	}
	s.selecting.Lock()
	defer s.selecting.Unlock()
	if at := slices.IndexFunc(s.others, func(other selection) bool { return other.conditions == wanted }); at >= 0 {
		return s.others[at], nil
	}
	chosen, err := s.selectOthers(variant)
	if err == nil {
		s.others = append(s.others[max(0, len(s.others)-kept):], chosen)
	}
	return chosen, err
}

// warn shows notes beside the results, and under `hato check`.
func (j *job) warn(notes []string) {
	for _, note := range notes {
		if j.checking && !slices.Contains(j.Record.Labels, note) {
			fmt.Fprintf(j.options.Results, "warning: %s: %s\n", j.step, note)
		}
	}
	j.Record.Labels = words.AppendNew(j.Record.Labels, notes)
}

// unused names the keys of a scenario or variant that can have no effect on these farms.
func (s *setup) unused(scenario *ingest.Scenario) []string {
	return scenario.Unused(s.farms.Types, s.farms.Species, s.movements != nil)
}

func (j *job) inScenario(scenario *ingest.Scenario, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s, scenario %q: %w", j.options.Project, scenario.Name, err)
}

// simulation costs a few bytes of zeroed memory for each farm, so make one for each variant, not each iteration.
func (s *setup) simulation(scenario *ingest.Scenario) (*engine.Simulation, error) {
	chosen, err := s.selectionFor(scenario)
	if err != nil {
		return nil, err
	}
	index := engine.Index{Candidates: chosen.candidates, Count: scenario.Index.Count, Weights: chosen.weights, ByArea: s.byArea}
	if !scenario.HasIndex && s.farms.StartsInfected() {
		index.Count = 0
	}
	return engine.New(s.world, scenario.Model, index, engine.TestFarms(chosen.tested))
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
