package engine

import (
	"bufio"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/hato-epi/hato/ingest/naadsm"
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/population"
)

// clusteredHerds makes up about one farm per km², in villages of a hundred. The first five are latent.
func clusteredHerds(farms int) *population.Population {
	pop := &population.Population{Types: []string{"Cattle", "Sheep", "Pigs"}, Farms: make([]population.Farm, farms)}
	s, side := random.New(1, "herds"), math.Sqrt(float64(farms))
	centres := make([][2]float64, farms/100)
	for i := range centres {
		centres[i] = [2]float64{side * s.Float64(), side * s.Float64()}
	}
	for i := range pop.Farms {
		centre, kind := centres[s.IntN(len(centres))], max(s.IntN(4)-1, 0)
		logAnimals := []float64{3.2, 3.8, 3.5}[kind] + []float64{0.9, 0.8, 1.2}[kind]*s.Normal()
		pop.Farms[i] = population.Farm{
			XKm: centre[0] + 4*s.Normal(), YKm: centre[1] + 4*s.Normal(), Animals: 1 + int32(math.Exp(logAnimals)), Type: uint16(kind),
		}
	}
	for farm := range int32(5) {
		pop.Initial = append(pop.Initial, params.InitialState{Farm: farm, State: latent})
	}
	return pop
}

// All these parameters are made up.
const (
	contactAndControl = `
		stop.max_days = 365
		disease = { latent_days = "gamma(3, 1.2)", subclinical_days = 2, clinical_days = "triangular(5, 9, 18)", immune_days = 300 }
		contact = [
			{ kind = "direct", rate = 0.04, distance_km = "triangular(0, 10, 60)", probability = 0.6, multiplier = [[0, 1], [10, 0.5]] },
			{ kind = "indirect", rate = 0.3, distance_km = "triangular(0, 6, 25)", probability = 0.1 }]
		reporting = { signs = [[0, 0.1], [5, 0.4]], report = [[0, 0.2], [15, 0.6]] }
		on_detection = { quarantine = true, zone_focus = true }
		trace_out_direct = { period_days = 10, success = 0.75, delay_days = 1, quarantine = true, exam_multiplier = 2 }
		trace_out_indirect = { period_days = 10, success = 0.5, delay_days = 2, quarantine = true, exam_multiplier = 2 }
		zone = [{ name = "inner", radius_km = 3 }, { name = "outer", radius_km = 10 }]
		culling = { probability = 1, delay_days = 2 }`
	vaccinationRings = `
		vaccine = { delay_days = 6, immune_days = 200 }
		ring_vaccination = [{ radius_km = 2 }]`
	byWind     = "airborne = [{ decay = 'exponential', probability = 0.01, bearing_start = 0, bearing_end = 180 }]"
	byNearness = "local_area = [{ probability = 1e-5, source_animals = 40, target_animals = 40, distance_km = 1 }]"
)

// naadsmScenario reads a reference scenario if HATO_SHARED is set, and otherwise makes up one of its kind.
func naadsmScenario(b *testing.B, name string) *params.Model {
	if shared := os.Getenv("HATO_SHARED"); shared != "" {
		parameters, err := naadsm.ReadModel(filepath.Join(shared, "bench", name+".xml"), int(name[1]-'0'))
		if err != nil {
			b.Fatal(err)
		}
		return parameters.Model
	}
	more := map[string][]string{"v3-airborne": {byWind, vaccinationRings}, "v4-area": {byNearness, vaccinationRings}}
	return layered(b, append([]string{contactAndControl}, more[name]...)...)
}

func registerTrial(tb testing.TB, pop *population.Population, model *params.Model) trial {
	s, err := New(NewWorld(pop, nil), model, Index{})
	if err != nil {
		tb.Fatal(err)
	}
	return trial{tb, s.spare.Load()}
}

func perIteration(b *testing.B, t trial, iterations int) {
	t.outbreak(1)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	var farms int32
	for b.Loop() {
		for i := range iterations {
			farms += t.outbreak(i + 1).Totals.InfectedFarms
		}
	}
	runtime.ReadMemStats(&after)
	runs := float64(b.N * iterations)
	b.ReportMetric(1000*b.Elapsed().Seconds()/runs, "ms/iteration")
	b.ReportMetric(float64(after.Mallocs-before.Mallocs)/runs, "allocs/iteration")
	b.ReportMetric(float64(farms)/runs, "farms/outbreak")
}

func BenchmarkSpeedNAADSM(b *testing.B) {
	for _, row := range []struct {
		scenario          string
		farms, iterations int
	}{
		{"v4-contact", 5000, 500}, {"v4-contact", 100_000, 300}, {"v4-contact", 2_000_000, 200},
		{"v3-airborne", 100_000, 80}, {"v4-area", 5000, 300}, {"v4-area", 100_000, 10},
	} {
		b.Run(fmt.Sprint(row.scenario, "/", row.farms), func(b *testing.B) {
			perIteration(b, registerTrial(b, clusteredHerds(row.farms), naadsmScenario(b, row.scenario)), row.iterations)
		})
	}
}

func BenchmarkSpeedNAADSMAgainstEachPair(b *testing.B) {
	for _, eachPair := range []bool{false, true} {
		b.Run(fmt.Sprint("each-pair=", eachPair), func(b *testing.B) {
			t := registerTrial(b, clusteredHerds(5000), naadsmScenario(b, "v4-area"))
			t.options.eachPair = eachPair
			perInfectedFarm(b, t, 10)
		})
	}
}

// Control is too slow for this outbreak, which is stopped on the day when it has enough foci.
func BenchmarkSpeedNAADSMByZoneFoci(b *testing.B) {
	const unchecked = `
		disease = { latent_days = 2, subclinical_days = 4, clinical_days = 5 }
		reporting = { signs = 1, report = 1 }
		contact = [{ kind = "indirect", rate = 0.5, distance_km = "triangular(0, 30, 90)", probability = 0.45 }]`
	pop := clusteredHerds(500_000)
	for _, foci := range []int{1000, 10_000} {
		b.Run(fmt.Sprint(foci), func(b *testing.B) {
			t := registerTrial(b, pop, layered(b, contactAndControl, unchecked))
			t.on.settle = append(t.on.settle, func() {
				if t.model.Stop.MaxDays = 365; t.everDetected >= foci {
					t.model.Stop.MaxDays = int(t.day)
				}
			})
			perInfectedFarm(b, t, 20_000/foci)
			b.ReportMetric(float64(t.everDetected), "foci")
		})
	}
}

func BenchmarkSpeedNAADSMByWorkers(b *testing.B) {
	s, err := New(NewWorld(clusteredHerds(100_000), nil), naadsmScenario(b, "v4-contact"), Index{})
	if err != nil {
		b.Fatal(err)
	}
	batches := make([]Batch, 500)
	for i := range batches {
		batches[i] = Batch{i + 1, 1}
	}
	for workers := 1; workers <= 2; workers++ {
		b.Run(fmt.Sprint(workers), func(b *testing.B) {
			for b.Loop() {
				if err := s.Run(b.Context(), 1, batches, workers, func(Batch) (Observer, error) { return discard{}, nil }); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(len(batches)*b.N)/b.Elapsed().Seconds(), "iterations/s")
		})
	}
}

func writeHerds(b *testing.B, pop *population.Population) string {
	file, err := os.Create(filepath.Join(b.TempDir(), "herds.xml"))
	if err != nil {
		b.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	w := bufio.NewWriter(file)
	fmt.Fprintln(w, "<herds>")
	for i, farm := range pop.Farms {
		fmt.Fprintf(w, "<herd><id>%d</id><production-type>%s</production-type><size>%d</size><location><latitude>%f</latitude>"+
			"<longitude>%f</longitude></location><status>Susceptible</status></herd>\n",
			i, pop.Types[farm.Type], farm.Animals, farm.YKm/111, farm.XKm/111)
	}
	fmt.Fprintln(w, "</herds>")
	if err := w.Flush(); err != nil {
		b.Fatal(err)
	}
	return file.Name()
}

// Loading is all that comes before the first iteration: reading, projecting and indexing.
func BenchmarkSpeedNAADSMLoadingTwoMillionHerds(b *testing.B) {
	path, model := writeHerds(b, clusteredHerds(2_000_000)), naadsmScenario(b, "v4-contact")
	var loaded trial
	for b.Loop() {
		pop, _, err := population.FromHerdFile(path)
		if err != nil {
			b.Fatal(err)
		}
		loaded = registerTrial(b, pop, model)
	}
	var memory runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&memory)
	runtime.KeepAlive(loaded)
	b.ReportMetric(b.Elapsed().Seconds()/float64(b.N), "s/load")
	b.ReportMetric(float64(memory.HeapAlloc)/1e6, "MB-kept")
}
