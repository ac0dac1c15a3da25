package export

import (
	"fmt"
	"net/url"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"pgregory.net/rapid"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/network"
	"github.com/hato-epi/hato/population"
)

func roundTrip[T any](t *testing.T, want T, written error, read func() (T, error)) {
	t.Helper()
	if written != nil {
		t.Fatal(written)
	}
	if got, err := read(); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v, %v\nwant %+v", got, err, want)
	}
}

func TestValuesComeBackAsWritten(t *testing.T) {
	f := Folder{Root: t.TempDir()}
	areas := &ingest.Areas{
		List:    []ingest.Area{{Code: "01", Name: "Ñu", Km2: 2.5, Shape: orb.MultiPolygon{{{{0, 0}, {1, 0}, {1, 1}, {0, 0}}}}}, {Code: "02"}},
		Columns: []ingest.AreaColumn{{Name: "NAME", Text: []string{"x", ""}}, {Name: "height.m", Numbers: []float64{3, 4}}},
	}
	roundTrip(t, areas, f.WriteAreas(areas), f.ReadAreas)

	counts := []ingest.Count{{File: "c.csv", Row: 2, Area: "01", Species: "pigs", Measure: ingest.MeasureSizeClass, Label: "9+", MinHead: 9, Value: 1 << 40}}
	roundTrip(t, counts, f.WriteCensus(counts), f.ReadCensus)

	certificates := &ingest.Certificates{
		List:  []ingest.Certificate{{Day: 19000, Origin: 1, Animals: 4, Row: 2, Purpose: 1}, {Destination: 2, Owner: 1, Shipments: 3, MoreDays: 29}},
		Kinds: []ingest.HoldingKind{ingest.FarmHolding, ingest.MarketHolding, ingest.AreaHolding}, Owners: []string{"", "o"},
		Holdings: []string{"b", "a", "b"}, Species: []string{""}, Purposes: []string{"", "sale"}, Vehicles: []string{""}, Files: []string{"m.csv"},
	}
	roundTrip(t, certificates, f.WriteCertificates(certificates), f.ReadCertificates)

	farms := &population.Population{
		Farms: []population.Farm{
			{ID: "a", Lon: 1, Lat: 2, XKm: 3, YKm: 4, Animals: 5, Area: 1, Type: 1, Synthetic: true},
			{ID: "b", Area: population.NoArea},
		},
		Herds: []population.Herd{{Animals: 5, Species: 1}},
		Types: []string{"z", "y", "unused"}, Species: []string{"sheep", "pigs"}, Categories: []string{"all"}, Projection: "+proj=cea",
	}
	roundTrip(t, farms, f.WritePopulation(farms, areas), func() (*population.Population, error) { return f.ReadPopulation(areas) })

	movements := &network.Network{
		Holdings:  []network.Holding{{ID: "market", Farm: network.NoFarm}, {ID: "b", Farm: 1}},
		Shipments: []network.Shipment{{Day: -3, Origin: 1, Animals: 2, Vehicle: 1, Generated: true}},
		Species:   []string{"pigs"}, Purposes: []string{""}, Vehicles: []string{"lorry", ""},
	}
	roundTrip(t, movements, f.WriteNetwork(movements, farms), func() (*network.Network, error) { return f.ReadNetwork(farms) })
}

func TestBatchesCoverIterationsAndKeepTheirBounds(t *testing.T) {
	longest := Batches(100_000)
	if len(longest) != 64 {
		t.Errorf("100,000 iterations make %d batches", len(longest))
	}
	rapid.Check(t, func(t *rapid.T) {
		iterations := rapid.IntRange(1, 100_000).Draw(t, "iterations")
		batches, next := Batches(iterations), 1
		for _, batch := range batches {
			if batch.First != next || batch.Count < 1 {
				t.Fatalf("%v does not start at %d", batch, next)
			}
			next += batch.Count
		}
		if whole := len(batches) - 1; next != iterations+1 || !slices.Equal(batches[:whole], longest[:whole]) {
			t.Fatalf("got %v", batches)
		}
	})
}

func TestEscapedNamesAreOneFolderAndDecode(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		name := rapid.StringN(1, -1, 50).Draw(t, "name")
		escaped := escape(name)
		if decoded, err := url.PathUnescape(escaped); err != nil || decoded != name || strings.ContainsAny(escaped, `/\.=*?[ `) {
			t.Fatalf("%q became %q", name, escaped)
		}
	})
	long := strings.Repeat("ñ", 300)
	if a, b := escape(long+"a"), escape(long+"b"); a == b || len(a) > 210 || escape("NULL") != "%4EULL" {
		t.Errorf("got %s, %s and %s", a, b, escape("NULL"))
	}
}

func TestIncompleteBatchLeavesNoFile(t *testing.T) {
	f := Folder{Root: t.TempDir()}
	observer, err := f.Outbreaks("base", nil)(engine.Batch{First: 1, Count: 10})
	if err != nil {
		t.Fatal(err)
	}
	if err := observer.Close(false); err != nil {
		t.Fatal(err)
	}
	if left, _ := filepath.Glob(filepath.Join(f.Root, "*", "*", "*")); len(left) > 0 {
		t.Errorf("left %v", left)
	}
}

func BenchmarkSpeedPerEvent(b *testing.B) {
	const farmsInfected, eventsPerFarm, iterations = 5000, 4, 50
	country := &population.Population{Farms: make([]population.Farm, 600_000)}
	for i := range country.Farms {
		country.Farms[i].ID = fmt.Sprintf("%05d-%05d", i/500, i%500)
	}
	open := Folder{Root: b.TempDir()}.Outbreaks("base", country)
	outbreak := &engine.Outbreak{Events: make([]engine.Event, farmsInfected*eventsPerFarm)}
	for b.Loop() {
		observer, err := open(engine.Batch{First: 1, Count: iterations})
		if err != nil {
			b.Fatal(err)
		}
		for outbreak.Iteration = 1; outbreak.Iteration <= iterations; outbreak.Iteration++ {
			for i := range outbreak.Events {
				farm := int32(outbreak.Iteration*10_000 + i*7919%farmsInfected)
				outbreak.Events[i] = engine.Event{Day: int32(i / 200), Farm: farm, Source: engine.NoFarm}
				if i%eventsPerFarm == 0 {
					outbreak.Events[i].Source = farm + 1
				}
			}
			if err := observer.Observe(outbreak); err != nil {
				b.Fatal(err)
			}
		}
		if err := observer.Close(true); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*iterations*len(outbreak.Events)), "ns/event")
}
