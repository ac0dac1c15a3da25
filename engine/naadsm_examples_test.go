package engine

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/population"
)

// These are the worked examples of the NAADSM 4.0 and 3.1 model descriptions.

// typed gives the farms of a row their production types.
func typed(pop *population.Population, types ...string) *population.Population {
	pop.Types = nil
	for i, name := range types {
		if !slices.Contains(pop.Types, name) {
			pop.Types = append(pop.Types, name)
		}
		pop.Farms[i].Type = uint16(slices.Index(pop.Types, name))
	}
	return pop
}

func TestChoiceOfRecipient(t *testing.T) {
	const shipping = `
		stop.max_days = 2 # quarantine takes effect on day 2
		contact = [{ from = "beef", to = "dairy", kind = "direct", rate = 1, fixed = true, distance_km = 30, probability = 1 }]
		zone = [{ name = "control", radius_km = 20 }]`
	mixed, dairy := []string{"beef", "swine", "dairy", "dairy"}, []string{"beef", "dairy", "dairy", "dairy"}
	// The zone reaches from -5 km to 35 km, so farms at negative places are outside it.
	for i, example := range []struct {
		types       []string
		xKm         []float64
		second      state
		quarantined int32
		zone        bool
		want        int32
	}{
		{mixed, []float64{0, 25, 40, 300}, susceptible, NoFarm, false, 2},
		{mixed, []float64{0, 25, 40, 300}, immune, NoFarm, false, 2},
		{mixed, []float64{0, 25, 40, 300}, destroyed, NoFarm, false, 3},
		{mixed, []float64{0, 25, 40, 300}, destroyed, 3, false, NoFarm},
		{dairy, []float64{0, 30, 31, -25}, susceptible, 1, true, 2},
		{dairy, []float64{0, 30, 25, -31}, susceptible, 1, true, NoFarm},
		{dairy, []float64{0, 30, 30, -30}, susceptible, 1, true, 2},
	} {
		pop := typed(inRow(append(example.xKm, 15)...), append(example.types, "focus")...)
		pop.Initial = []params.InitialState{{Farm: 2, State: example.second}}
		trial := newTrial(t, pop, nil, clinicalAtOnce, shipping)
		trial.options.exposures = true
		trial.on.seed = append(trial.on.seed, func() {
			if example.quarantined != NoFarm {
				trial.day = 1
				trial.quarantine(trial.record(example.quarantined), NoCause)
			}
			if example.zone {
				trial.zones.addFocus(trial.record(4), NoCause)
			}
			trial.day = 0
		})
		for iteration := range 20 {
			got := int32(NoFarm)
			for _, event := range trial.outbreak(iteration + 1).Events {
				if event.Kind == Exposed && event.Day == 2 {
					got = event.Farm
				}
			}
			if got != example.want {
				t.Fatalf("example %d: the shipment went to %d, want %d", i+1, got, example.want)
			}
		}
	}
}

func TestCullingPriorities(t *testing.T) {
	type waiting struct {
		name  string
		cause Cause
		days  int32
	}
	farms := []waiting{{"A", ByDetection, 3}, {"B", ByTraceOutIndirect, 5}, {"C", ByTraceInDirect, 1}, {"D", ByRing, 5}}
	usual := []Cause{ByDetection, ByTraceOutDirect, ByTraceOutIndirect, ByRing, ByTraceInDirect, ByTraceInIndirect}
	ringSecond := []Cause{ByDetection, ByRing, ByTraceOutDirect, ByTraceOutIndirect, ByTraceInDirect, ByTraceInIndirect}
	for _, example := range []struct {
		order    params.Order
		reasons  []Cause
		priority func(reason, kind int) int // cattle are type 0, swine type 1
		want     string
	}{
		{params.Order{"wait", "type", "reason"}, usual, func(r, k int) int { return 6*(1-k) + r }, "DBAC"},
		{params.Order{"type", "reason", "wait"}, usual, func(r, k int) int { return 6*k + r }, "ABDC"},
		{params.Order{"type", "wait", "reason"}, usual, func(r, k int) int { return 6*k + r }, "BADC"},
		{params.Order{"reason", "type", "wait"}, ringSecond, func(r, k int) int { return 2*r + k }, "ADBC"},
	} {
		e := newTrial(t, typed(inRow(0, 1, 2, 3), "cattle", "cattle", "swine", "swine"), nil, clinicalAtOnce).epidemic
		q := newQueue(e, example.order)
		for reason, cause := range example.reasons {
			q.rank(cause, []*int{new(example.priority(reason, 0)), new(example.priority(reason, 1))})
		}
		for i, farm := range farms {
			e.day = 6 - farm.days
			q.add(e.record(int32(i)), farm.cause, example.priority(slices.Index(example.reasons, farm.cause), i/2), 6, 0)
		}
		var got strings.Builder
		e.day = 6
		q.serve(4, func(t *ticket) bool { got.WriteString(farms[t.record.farm].name); return true })
		if got.String() != example.want {
			t.Errorf("%v: culled %s, want %s", example.order, &got, example.want)
		}
	}
}

func TestLocalAreaConstant(t *testing.T) {
	rule := params.AreaSpread{Probability: 0.25, SourceAnimals: 20000, TargetAnimals: 20000, DistanceKm: 1}
	if k := spreadConstant(&rule); math.Abs(k/7.19205e-10-1) > 1e-6 {
		t.Errorf("k = %g", k)
	}
}

func TestProbabilityOfDetection(t *testing.T) {
	e := newTrial(t, inRow(0), nil, clinicalAtOnce,
		"reporting = { signs = [[0, 0.2], [4, 1]], report = [[5, 0.1], [15, 0.5]] }").epidemic
	for _, example := range []struct {
		sinceDetection, dayOfSigns int32
		want                       float64
	}{{-1, 2, 0.04}, {5, 6, 0.1}, {15, 3, 0.3}} {
		e.day, e.firstDetection, e.states[0] = 50, 50-example.sinceDetection, clinical
		if example.sinceDetection < 0 {
			e.firstDetection = 0
		}
		e.record(0).stateDay = 51 - example.dayOfSigns
		if got, _ := e.reporting.probability(e.record(0)); math.Abs(got-example.want) > 1e-12 {
			t.Errorf("%+v: got %g", example, got)
		}
	}
}

func TestShipmentHoldsAnInfectedAnimal(t *testing.T) {
	// 1 − C(22, 5) / C(25, 5)
	if got := random.AnyMarked(5, 3, 25); math.Abs(got-(1-26334.0/53130)) > 1e-12 {
		t.Errorf("got %g", got)
	}
}

func TestEachDecayInfectsAtItsRate(t *testing.T) {
	pop := inRow(0, 4, -2)
	pop.Farms[0].Animals, pop.Farms[1].Animals = 50, 200 // size factors 1/3, 5/3 and 1
	for rule, want := range map[string]float64{
		"source_animals = 100, target_animals = 100, distance_km = 2": 1 - math.Pow(0.1, 0.5),
		"decay = 'linear', max_km = 10":                               0.9 * 6 / 9 * 5 / 9,
		"decay = 'exponential'":                                       0.9 * 0.9 * 0.9 * 0.9 * 5 / 9,
	} {
		trial := newTrial(t, pop, nil, clinicalAtOnce,
			fmt.Sprintf("stop.max_days = 1\nairborne = [{ probability = 0.9, bearing_start = 350, bearing_end = 100, %s }]", rule))
		trial.expectRate(rule, want, befalls(Infected, 1))
		trial.expectRate(rule+", upwind", 0, befalls(Infected, 2))
	}
}

func TestAreaKernelsStayBelowTheirBounds(t *testing.T) {
	e := newTrial(t, villages(300, 1), nil, clinicalAtOnce).epidemic
	for _, decay := range []string{params.InverseDecay, params.LinearDecay, params.ExponentialDecay} {
		rule := params.AreaSpread{Decay: decay, Probability: 0.4, SourceAnimals: 9, TargetAnimals: 9, DistanceKm: 1, MaxKm: 8, BearingEnd: 360}
		k := newAreaKernel(e, &rule, 0, ByAirborne)
		k.aim(1, 0.8)
		for _, p := range k.targets.Points() {
			for _, km := range []float64{0, 0.3, 2, 7} {
				if bound := -math.Expm1(-k.Bound(km) * float64(p.Weight)); !(min(k.Probability(&p, km), 1) <= bound) {
					t.Fatalf("%s at %g km, %+v: %g exceeds %g", decay, km, p, k.Probability(&p, km), bound)
				}
			}
		}
	}
}
