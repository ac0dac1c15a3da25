package pipeline

import (
	"fmt"
	"hash/fnv"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/engine/costs"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/network"
	"github.com/hato-epi/hato/population"
)

// notResults only label or check results, or choose farms and prices through files and SQL, which have tests of their own.
var notResults = []string{
	"caveats", "types", "costs.caveats", "costs.currency", "zone.1.name", "costs.compensation.path", "costs.compensation.region",
	"preventive_testing.farms", "preventive_testing.most_infected_in", "preventive_testing.where", "preventive_testing.path",
}

// A parameter is a key, with values to try for it.
type parameter struct {
	key    string
	values []string
}

func parametersOf(t reflect.Type, key string, tag reflect.StructTag) (all []parameter) {
	one := func(values ...string) []parameter { return []parameter{{key, values}} }
	switch kind := t.Kind(); {
	case kind == reflect.Pointer:
		return parametersOf(t.Elem(), key, tag)
	case t == reflect.TypeFor[params.Chart]():
		return one("0.05", "3", "[[0, 0.5], [1, 0.01]]")
	case t == reflect.TypeFor[params.Season]():
		return one("[3, 3, 3, 3, 3, 3, 0, 0, 0, 0, 0, 0]")
	case t == reflect.TypeFor[params.Order]():
		return one("['wait', 'type', 'reason']")
	case t == reflect.TypeFor[[]float64]():
		return one("[0.5, 0.7]")
	case t == reflect.TypeFor[[]string]():
		return one("['pigs']", "['cattle']")
	case t == reflect.TypeFor[map[string]string]():
		return one("{ goats = 'pigs' }")
	case kind == reflect.Slice:
		return parametersOf(t.Elem(), key+".1", tag)
	case kind == reflect.Map && key == "costs.zone_surveillance":
		return parametersOf(t.Elem(), key+".inner", tag)
	case kind == reflect.Map && (t.Elem().Kind() == reflect.Map || t.Elem() == reflect.TypeFor[params.SizeTerm]()):
		return parametersOf(t.Elem(), key+".default", tag)
	case kind == reflect.Map:
		return parametersOf(t.Elem(), key, tag)
	case kind == reflect.Bool:
		return one("false", "true")
	case kind == reflect.String:
		return one(strings.Split("'"+strings.ReplaceAll(tag.Get("oneof"), ",", "','")+"'", ",")...)
	case kind != reflect.Struct || t == reflect.TypeFor[params.Distribution]():
		return one("0.9", "5", "0", "2", "200")
	}
	for _, field := range reflect.VisibleFields(t) {
		if name, _, _ := strings.Cut(field.Tag.Get("toml"), ","); name != "" && name != "-" {
			all = append(all, parametersOf(field.Type, strings.TrimPrefix(key+"."+name, "."), field.Tag)...)
		}
	}
	return all
}

// A smallCountry has 150 farms of three types, which trade among themselves and through a market.
type smallCountry struct {
	farms     *population.Population
	movements *network.Network
	world     *engine.World
}

func newSmallCountry() smallCountry {
	const farms = 150
	types, stream := []string{"cattle", "pigs", "goats"}, random.New(1, "country")
	pop := &population.Population{Types: types, Species: types, Categories: []string{"all"}}
	net := &network.Network{Species: []string{""}, Purposes: []string{""}, Vehicles: []string{""}}
	for i := range int32(farms) {
		farm := population.Farm{ID: fmt.Sprint(i), XKm: 9 * stream.Float64(), YKm: 9 * stream.Float64(), Animals: 10 + int32(stream.IntN(60)), Type: uint16(i % 3)}
		pop.Farms, pop.Herds = append(pop.Farms, farm), append(pop.Herds, population.Herd{Farm: i, Animals: farm.Animals, Species: farm.Type})
		net.Holdings = append(net.Holdings, network.Holding{ID: farm.ID, Farm: i})
	}
	pop.Initial = []params.InitialState{{Farm: 0, State: params.Latent}}
	net.Holdings = append(net.Holdings, network.Holding{ID: "market", Farm: network.NoFarm, Role: network.Market})
	place := func() int32 { return int32(min(stream.IntN(farms*5/4), farms)) }
	for i := range int32(600) {
		net.Shipments = append(net.Shipments, network.Shipment{Day: i / 20, Origin: place(), Destination: place(), Animals: 4})
	}
	return smallCountry{pop, net, engine.NewWorld(pop, net)}
}

// results hashes every event and every cost of a few outbreaks.
func (c smallCountry) results(t *testing.T, scenario *ingest.Scenario) (hash uint64, err error) {
	model, sum := scenario.Model, fnv.New64()
	simulation, err := engine.New(c.world, model, engine.Index{Count: 3, Candidates: []int32{1, 3, 4, 6, 7, 9, 10, 12}}, engine.TestFarms([]int32{1, 2, 3, 4, 5, 6}))
	if err != nil {
		return 0, err
	}
	bill := func(*engine.Outbreak) []costs.Line { return nil }
	if model.Costs != nil {
		prices, err := costs.NewPrices(model, c.farms.Types)
		if err != nil {
			return 0, err
		}
		burdenPrices, err := costs.NewBurdenPrices(model, c.farms, nil)
		if err != nil {
			return 0, err
		}
		usage, burdens := costs.NewMeter(model, c.farms), costs.NewBurdenMeter(model, c.farms, c.movements)
		bill = func(o *engine.Outbreak) []costs.Line {
			return burdenPrices.Bill(prices.Bill(usage.Measure(o)), burdens.Measure(nil, o), 1, o.Iteration)
		}
	}
	must(t, observeEach(t.Context(), simulation, 1, engine.Batch{First: 1, Count: 6}, 1, func(o *engine.Outbreak) {
		for _, e := range o.Events {
			_, _ = sum.Write([]byte{byte(e.Day), byte(e.Farm), byte(e.Kind), byte(e.Cause)})
		}
		fmt.Fprint(sum, o.Totals, bill(o))
	}))
	return sum.Sum64(), nil
}

func everyParameter(t *testing.T) *ingest.Project {
	project, err := ingest.ReadProject("testdata/every-parameter.toml")
	must(t, err)
	return project
}

// changes reports whether some value of a parameter changes a scenario's results, in any item of its list.
func (c smallCountry) changes(t *testing.T, scenario *ingest.Scenario, before uint64, p parameter) bool {
	for _, key := range slices.Compact([]string{p.key, strings.Replace(p.key, ".1.", ".2.", 1)}) {
		for _, value := range p.values {
			if variant, err := scenario.With("the test", ingest.Setting{Key: key, Value: value}); err == nil {
				if after, err := c.results(t, variant); err == nil && after != before {
					return true
				}
			}
		}
	}
	return false
}

func TestEveryParameterChangesTheResults(t *testing.T) {
	country, left := newSmallCountry(), parametersOf(reflect.TypeFor[params.Model](), "", "")
	if len(left) < 200 {
		t.Fatalf("only %d parameters were found", len(left))
	}
	left = slices.DeleteFunc(left, func(p parameter) bool { return slices.Contains(notResults, p.key) })
	for _, scenario := range everyParameter(t).Scenarios[1:] {
		before, err := country.results(t, &scenario)
		must(t, err)
		left = slices.DeleteFunc(left, func(p parameter) bool { return country.changes(t, &scenario, before, p) })
	}
	for _, p := range left {
		t.Errorf("no value of %s changes any result: mend it, or use it in testdata/every-parameter.toml", p.key)
	}
}

func TestKeysSaidToHaveNoEffectHaveNone(t *testing.T) {
	country, compared := newSmallCountry(), 0
	for _, scenario := range everyParameter(t).Scenarios[1:] {
		for _, p := range parametersOf(reflect.TypeFor[params.Model](), "", "") {
			var results []uint64
			for _, value := range p.values[:min(2, len(p.values))] {
				variant, err := scenario.With("the test", ingest.Setting{Key: p.key, Value: value})
				if err != nil || !slices.ContainsFunc(variant.Unused(country.farms.Types, country.farms.Species, true),
					func(note string) bool { return strings.Contains(note, "from "+p.key+":") }) {
					break
				}
				if hash, err := country.results(t, variant); err == nil {
					results = append(results, hash)
				}
			}
			if len(results) == 2 {
				if compared++; results[0] != results[1] {
					t.Errorf("%s: %s is said to have no effect, and yet it changes the results", scenario.Name, p.key)
				}
			}
		}
	}
	if compared < 50 {
		t.Errorf("only %d keys were said to have no effect", compared)
	}
}
