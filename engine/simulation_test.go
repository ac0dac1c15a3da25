package engine

import (
	"reflect"
	"slices"
	"strings"
	"testing"
)

// collector keeps each iteration's events in its own place, so that workers need no lock.
type collector [][]Event

func (c collector) Observe(o *Outbreak) error {
	c[o.Iteration-1] = slices.Clone(o.Events)
	return nil
}

func (collector) Close(bool) error { return nil }

func collect(t *testing.T, layers []string, workers int, batches ...Batch) collector {
	t.Helper()
	s, err := New(NewWorld(villages(3000, 0.5), nil), layered(t, layers...), Index{Count: 2})
	if err != nil {
		t.Fatal(err)
	}
	c := make(collector, 20)
	if err := s.Run(t.Context(), 1, batches, workers, func(Batch) (Observer, error) { return c, nil }); err != nil {
		t.Fatal(err)
	}
	return c
}

func TestOutbreaksDependOnlyOnSeedAndIteration(t *testing.T) {
	for _, model := range [][]string{{preset("fmd-peru")}, {preset("csf-spain"), "treat_as = { cattle = 'pigs', sheep = 'pigs' }"}} {
		alone := collect(t, model, 1, Batch{1, 20})
		if shared := collect(t, model, 2, Batch{14, 7}, Batch{1, 3}, Batch{4, 10}); !reflect.DeepEqual(alone, shared) {
			t.Error("workers and batches changed the outbreaks")
		}
		if reflect.DeepEqual(alone[0], alone[1]) {
			t.Error("two iterations are the same")
		}
	}
}

func TestScenariosShareTheirOutbreaksUntilControlDiffers(t *testing.T) {
	fast := collect(t, []string{preset("fmd-peru"), "stop.max_infected = 1000"}, 1, Batch{1, 20})
	slow := collect(t, []string{preset("fmd-peru"), "culling.delay_days = 9\nstop.max_infected = 1000"}, 1, Batch{1, 20})
	for i := range fast {
		cull := slices.IndexFunc(fast[i], func(e Event) bool { return e.Kind == Culled })
		if !slices.Equal(fast[i][:cull], slow[i][:cull]) {
			t.Errorf("iteration %d differs before its first cull", i+1)
		}
	}
}

func TestCountsAgreeWithTheStateOfTheFarms(t *testing.T) {
	trial := newTrial(t, villages(3000, 1), nil, preset("fmd-peru"), "stop.max_infected = 300")
	endings := map[Ending]bool{}
	for iteration := range 30 {
		o := trial.outbreak(iteration + 1)
		last := o.Days[len(o.Days)-1]
		if got := int(last.Latent + last.Subclinical + last.Clinical); got != len(trial.infected) {
			t.Errorf("events leave %d farms infected, the loop %d", got, len(trial.infected))
		}
		if int(o.Totals.InfectedFarms) != trial.everInfected || (o.Totals.Ended == MaxInfected) != (trial.everInfected >= 300) {
			t.Errorf("totals %+v, with %d farms infected", o.Totals, trial.everInfected)
		}
		endings[o.Totals.Ended] = true
	}
	if !endings[Extinct] || !endings[MaxInfected] {
		t.Errorf("endings: %v", endings)
	}
}

func TestProductionTypesAreMatchedOrRefused(t *testing.T) {
	pop := inRow(0)
	pop.Types = []string{"Swine", "buffalo"}
	build := func(override string) (*Simulation, error) {
		return New(NewWorld(pop, nil), layered(t, preset("fmd-peru"), override), Index{Count: 1})
	}
	s, err := build("")
	if err != nil || *s.spare.Load().within.beta[0] != 0.15 || len(s.Notes()) != 1 || !strings.Contains(s.Notes()[0], "buffalo") {
		t.Errorf("Swine should count as pigs, and buffalo be noted: %v", err)
	}
	if _, err := build("culling.probability.catle = 0"); err == nil || !strings.Contains(err.Error(), `did you mean "cattle"?`) {
		t.Errorf("a misspelt type: %v", err)
	}
	if _, err := New(NewWorld(pop, nil), layered(t, clinicalAtOnce), Index{Count: 2}); err == nil || !strings.Contains(err.Error(), "only 1 farms") {
		t.Errorf("too many index cases: %v", err)
	}
}
