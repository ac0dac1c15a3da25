package engine

import (
	"fmt"
	"testing"
	"time"
)

// perInfectedFarm reports the time of some outbreaks, after one that sizes the buffers.
func perInfectedFarm(b *testing.B, t trial, outbreaks int) {
	t.outbreak(1)
	b.ReportAllocs()
	var farms int32
	for b.Loop() {
		for i := range outbreaks {
			farms += t.outbreak(i + 1).Totals.InfectedFarms
		}
	}
	b.ReportMetric(float64(b.Elapsed()/time.Microsecond)/float64(farms), "µs/infected-farm")
	b.ReportMetric(float64(farms)/float64(b.N*outbreaks), "farms/outbreak")
}

// An outbreak that sweeps its country is mostly spent farms. One that is stopped while it grows is mostly latent ones.
func BenchmarkSpeedBeFASTByOutbreakSize(b *testing.B) {
	for _, size := range []int{10_000, 100_000} {
		for i, name := range []string{"sweeping", "stopped"} {
			b.Run(fmt.Sprint(name, "/", size), func(b *testing.B) {
				country := villages([]int{size * 101 / 100, 1_000_000}[i], 5)
				perInfectedFarm(b, newTrial(b, country, nil, preset("fmd-peru"), fmt.Sprint("stop.max_infected = ", size)), 200_000/size)
			})
		}
	}
}

func BenchmarkSpeedBeFASTAgainstEachPair(b *testing.B) {
	for _, eachPair := range []bool{false, true} {
		b.Run(fmt.Sprint("each-pair=", eachPair), func(b *testing.B) {
			t := newTrial(b, villages(100_000, 5), nil, preset("fmd-peru"))
			t.options.eachPair = eachPair
			perInfectedFarm(b, t, 2)
		})
	}
}

type discard struct{}

func (discard) Observe(*Outbreak) error { return nil }

func (discard) Close(bool) error { return nil }

func BenchmarkSpeedBeFASTByWorkers(b *testing.B) {
	s, err := New(NewWorld(villages(500_000, 3), nil), layered(b, preset("fmd-peru")), Index{Count: 1})
	if err != nil {
		b.Fatal(err)
	}
	var batches []Batch
	for first := 1; first <= 300; first += 5 {
		batches = append(batches, Batch{first, 5})
	}
	for workers := 1; workers <= 2; workers++ {
		b.Run(fmt.Sprint(workers), func(b *testing.B) {
			for b.Loop() {
				if err := s.Run(b.Context(), 1, batches, workers, func(Batch) (Observer, error) { return discard{}, nil }); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(300*b.N)/b.Elapsed().Seconds(), "iterations/s")
		})
	}
}
