package engine

import (
	"fmt"
	"math"
	"testing"

	"github.com/hato-epi/hato/data"
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/internal/tomlx"
	"github.com/hato-epi/hato/network"
	"github.com/hato-epi/hato/population"
)

// inRow puts cattle farms of 100 head along a line.
func inRow(xKm ...float64) *population.Population {
	pop := &population.Population{Types: []string{"cattle"}}
	for i, x := range xKm {
		pop.Farms = append(pop.Farms, population.Farm{ID: fmt.Sprint(i), XKm: x, Animals: 100})
	}
	return pop
}

// villages scatters farms of three types around centres, at about the given density overall.
func villages(farms int, perKm2 float64) *population.Population {
	pop := &population.Population{Types: []string{"cattle", "pigs", "sheep"}}
	s, side := random.New(7, "villages"), math.Sqrt(float64(farms)/perKm2)
	var x, y float64
	for i := range farms {
		if i%50 == 0 {
			x, y = side*s.Float64(), side*s.Float64()
		}
		pop.Farms = append(pop.Farms, population.Farm{
			ID: fmt.Sprint(i), XKm: x + 3*s.Normal(), YKm: y + 3*s.Normal(),
			Animals: 1 + int32(20*s.Exp()), Area: int32(i / 50), Type: uint16(s.IntN(3)),
		})
	}
	return pop
}

// shipping makes a network whose holdings are the population's farms.
func shipping(pop *population.Population, shipments ...network.Shipment) *network.Network {
	net := &network.Network{Shipments: shipments, Species: []string{""}, Purposes: []string{""}, Vehicles: []string{""}}
	for i, farm := range pop.Farms {
		net.Holdings = append(net.Holdings, network.Holding{ID: farm.ID, Farm: int32(i)})
	}
	return net
}

// layered builds a model from TOML texts, each laid over the one before.
func layered(tb testing.TB, layers ...string) *params.Model {
	tb.Helper()
	var merged *tomlx.Node
	for _, layer := range layers {
		node, err := tomlx.Parse("test", []byte(layer))
		if err != nil {
			tb.Fatal(err)
		}
		merged = tomlx.Merge(merged, node)
	}
	model := new(params.Model)
	if err := tomlx.Decode(merged, "", model); err != nil {
		tb.Fatal(err)
	}
	return model
}

func preset(name string) string {
	text, _ := data.Preset(name)
	return string(text)
}

// clinicalAtOnce is a disease that shows on the day after infection and never ends.
const clinicalAtOnce = "disease = { latent_days = 0, subclinical_days = 0 }"

// A trial runs iterations of a model that starts on farm 0.
type trial struct {
	tb testing.TB
	*epidemic
}

func newTrial(tb testing.TB, pop *population.Population, net *network.Network, layers ...string) trial {
	tb.Helper()
	s, err := New(NewWorld(pop, net), layered(tb, layers...), Index{Candidates: []int32{0}, Count: 1})
	if err != nil {
		tb.Fatal(err)
	}
	return trial{tb, s.spare.Load()}
}

func (t trial) outbreak(iteration int) *Outbreak { return t.run(random.New(1, "trial"), iteration) }

// expectRate checks how often something happens against its probability, to four standard errors.
func (t trial) expectRate(what string, want float64, happened func(*Outbreak) bool) {
	t.tb.Helper()
	const iterations = 5000
	got := 0.0
	for i := range iterations {
		if happened(t.outbreak(i + 1)) {
			got++
		}
	}
	if got /= iterations; math.Abs(got-want) > 4*math.Sqrt(want*(1-want)/iterations) {
		t.tb.Errorf("%s: in %.4f of iterations, want %.4f", what, got, want)
	}
}

// daysOf lists the days on which events of a kind befell a farm.
func daysOf(o *Outbreak, kind Kind, farm int32) (days []int32) {
	for _, event := range o.Events {
		if event.Kind == kind && event.Farm == farm {
			days = append(days, event.Day)
		}
	}
	return days
}

func befalls(kind Kind, farm int32) func(*Outbreak) bool {
	return func(o *Outbreak) bool { return daysOf(o, kind, farm) != nil }
}

// testing puts farms under the model's preventive testing.
func (t trial) testing(farms ...int32) trial {
	return trial{t.tb, newEpidemic(&Simulation{world: t.world, model: t.model, index: t.index, options: options{watched: farms}})}
}

func (t trial) recordingExposures() trial {
	t.options.exposures = true
	return t
}
