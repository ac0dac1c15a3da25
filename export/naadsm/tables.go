// Package naadsm writes simulated outbreaks as NAADSM's tables: each farm's state, and the output variables.
// Every cell derives from an outbreak's events.
package naadsm

import (
	"context"
	"errors"
	"io"
	"slices"
	"sync"

	"github.com/hato-epi/hato/engine"
	scenario "github.com/hato-epi/hato/ingest/naadsm"
	"github.com/hato-epi/hato/population"
)

// Tables are the tables that a parameter file asks for.
type Tables struct {
	parameters *scenario.Parameters
	pop        *population.Population
	requests   []request
	showStates bool
	// types labels the population's types, then those that only the parameters name.
	types   []string
	options []engine.Option
}

// New checks the variables that the parameters ask for.
func New(parameters *scenario.Parameters, pop *population.Population) (*Tables, error) {
	t := &Tables{parameters: parameters, pop: pop}
	var err error
	if t.requests, t.showStates, err = resolve(parameters.Outputs); err != nil {
		return nil, err
	}
	t.showStates = t.showStates || parameters.StateTable
	for _, name := range pop.Types {
		t.types = append(t.types, label(name))
	}
	for _, name := range parameters.Model.Types {
		if !slices.Contains(t.types, label(name)) {
			t.types = append(t.types, label(name))
		}
	}
	trial := t.newSheet(true, t.showStates)
	if trial.needsExposures {
		t.options = append(t.options, engine.RecordExposures())
	}
	if trial.needsPrevalences {
		t.options = append(t.options, engine.RecordPrevalences())
	}
	return t, trial.err
}

// Options returns what the simulation must record for these tables.
func (t *Tables) Options() []engine.Option { return slices.Clone(t.options) }

// Write simulates the runs and writes them in order as CSV. The state table goes to states;
// if that is nil, its columns follow the variables in out.
func (t *Tables) Write(ctx context.Context, simulation *engine.Simulation, seed uint64, workers int, out, states io.Writer) error {
	outputs := []*output{t.newOutput(out, true, t.showStates && states == nil)}
	if states != nil {
		outputs = append(outputs, t.newOutput(states, false, true))
	}
	runs := make([]engine.Batch, t.parameters.Runs)
	for i := range runs {
		runs[i] = engine.Batch{First: i + 1, Count: 1}
	}
	err := simulation.Run(ctx, seed, runs, workers, func(engine.Batch) (engine.Observer, error) { return observer(outputs), nil })
	for _, o := range outputs {
		if flushed := o.rows.flush(); !errors.Is(err, flushed) && flushed != nil {
			err = errors.Join(err, flushed)
		}
	}
	return err
}

// An output is one CSV stream. Workers borrow its sheets, which are too large to make for each run.
type output struct {
	rows  *orderedWriter
	build func() *sheet
	mutex sync.Mutex
	idle  []*sheet
}

func (t *Tables) newOutput(w io.Writer, variables, states bool) *output {
	build := func() *sheet { return t.newSheet(variables, states) }
	first := build()
	return &output{rows: newOrderedWriter(w, first.header()), build: build, idle: []*sheet{first}}
}

func (o *output) borrow() *sheet {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	if len(o.idle) == 0 {
		return o.build()
	}
	s := o.idle[len(o.idle)-1]
	o.idle = o.idle[:len(o.idle)-1]
	return s
}

func (o *output) write(outbreak *engine.Outbreak) error {
	s := o.borrow()
	err := s.write(outbreak, o.rows)
	o.mutex.Lock()
	defer o.mutex.Unlock()
	o.idle = append(o.idle, s)
	return err
}

type observer []*output

func (outputs observer) Observe(outbreak *engine.Outbreak) error {
	for _, o := range outputs {
		if err := o.write(outbreak); err != nil {
			return err
		}
	}
	return nil
}

func (observer) Close(bool) error { return nil }
