package naadsm

import (
	"io"
	"testing"

	"github.com/hato-epi/hato/engine"
	scenario "github.com/hato-epi/hato/ingest/naadsm"
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/population"
)

// BenchmarkRun prints a 100-day outbreak of 1,000 farms among 2,000,000.
func BenchmarkRun(b *testing.B) {
	var outputs []scenario.Output
	for _, name := range []string{"infcU", "detcU", "firstDetection", "descU", "vaccU", "tsdU"} {
		outputs = append(outputs, scenario.Output{Name: name, Frequency: "daily"})
	}
	tables, err := New(parametersFor(4, outputs...), &population.Population{Types: []string{"cattle"}, Farms: make([]population.Farm, 2_000_000)})
	if err != nil {
		b.Fatal(err)
	}
	outbreak := &engine.Outbreak{Totals: engine.Totals{DurationDays: 100}}
	for i := range int32(1000) {
		day, farm := 1+i/11, i*1999
		outbreak.Events = append(outbreak.Events, happened(day, farm, engine.Infected, engine.ByAirborne, 0), became(day+1, farm, params.Clinical),
			happened(day+3, farm, engine.Detected, engine.ByClinicalSigns, 0), happened(day+5, farm, engine.Culled, engine.ByDetection, 2))
	}
	out := tables.newOutput(io.Discard, true, false)
	for b.Loop() {
		outbreak.Iteration++
		if err := out.write(outbreak); err != nil {
			b.Fatal(err)
		}
	}
}
