package random

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/combin"
)

func TestLargeHypergeometricDrawsInvertTheClosedForm(t *testing.T) {
	choose := combin.LogGeneralizedBinomial
	for _, c := range [][3]int{
		{20_000, 30_000, 100_000}, {15_000, 11_000, 50_000_000}, {99_990, 60_000, 100_000}, {40_000, 40_000, 40_000},
	} {
		drawn, marked, total := float64(c[0]), float64(c[1]), float64(c[2])
		for _, u := range []float64{0.001, 0.3, 0.5, 0.97} {
			want := max(drawn+marked-total, 0)
			for sum := 0.0; ; want++ {
				if sum += math.Exp(choose(marked, want) + choose(total-marked, drawn-want) - choose(total, drawn)); sum > u {
					break
				}
			}
			if s := Fixed(u); s.Hypergeometric(c[0], c[1], c[2]) != int(want) {
				t.Errorf("%v at %g: %d, want %g", c, u, s.Hypergeometric(c[0], c[1], c[2]), want)
			}
		}
	}
	if s := Fixed(0.5); s.Hypergeometric(1e9, 1e9, 2e9) != 5e8 {
		t.Error("the median of a symmetric law is not its middle")
	}
}

func TestAnyMarkedIsOneLessTheProductOfMisses(t *testing.T) {
	for _, c := range [][3]float64{
		{5, 3, 25}, {1001, 1001, 1e6}, {1001, 1001, 2e5}, {1001, 1001, 26000}, {3000, 50_000, 2e9}, {5000, 5000, 6000},
	} {
		none := 1.0
		for i := range int(c[0]) {
			none *= max(1-c[1]/(c[2]-float64(i)), 0)
		}
		if got := AnyMarked(c[0], c[1], c[2]); math.Abs(got-(1-none)) > 1e-12 {
			t.Errorf("%v: %.15f, want %.15f", c, got, 1-none)
		}
	}
}

func BenchmarkHypergeometricOfAMillion(b *testing.B) {
	s := New(1, "benchmark")
	for b.Loop() {
		s.Hypergeometric(500_000, 500_000, 1_000_000)
	}
}
