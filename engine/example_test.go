package engine_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/population"
)

type indexPrinter struct{}

func (indexPrinter) Observe(outbreak *engine.Outbreak) error {
	_, err := fmt.Println("iteration", outbreak.Iteration, "starts with a farm", outbreak.Events[0].Kind, "on day", outbreak.Events[0].Day)
	return err
}

func (indexPrinter) Close(bool) error { return nil }

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// From the made-up demo's project file to outbreaks, with no movements.
func Example() {
	project, err := ingest.ReadProject("../data/examples/demo/hato.toml")
	check(err)
	areas, _, err := ingest.ReadAreas(project)
	check(err)
	counts, _, err := ingest.ReadCensus(project, areas)
	check(err)
	farms, _, err := population.Build(population.Inputs{Areas: areas, Counts: counts, Spec: project.Population, Seed: project.Seed})
	check(err)
	simulation, err := engine.New(engine.NewWorld(farms, nil), project.Scenarios[0].Model, engine.Index{Count: 1})
	check(err)
	open := func(engine.Batch) (engine.Observer, error) { return indexPrinter{}, nil }
	check(simulation.Run(context.Background(), project.Seed, []engine.Batch{{First: 1, Count: 2}}, 1, open))
	// Output:
	// iteration 1 starts with a farm infected on day 0
	// iteration 2 starts with a farm infected on day 0
}
