package zones

import (
	"fmt"
	"testing"

	"github.com/hato-epi/hato/internal/random"
)

// BenchmarkLayer scatters foci over a square amid one farm per km², and includes Reset.
func BenchmarkLayer(b *testing.B) {
	s := random.New(1, "benchmark")
	farms := scatter(&s, 400*400, 400)
	tree := treeOf(farms)
	for _, c := range []struct{ foci, sideKm int }{{70, 40}, {70, 300}, {1000, 100}, {10000, 100}, {1000, 300}, {10000, 300}} {
		foci := scatter(&s, c.foci, float64(c.sideKm))
		for _, radiusKm := range []float64{3, 10} {
			b.Run(fmt.Sprintf("foci=%d/side=%d/radius=%g", c.foci, c.sideKm, radiusKm), func(b *testing.B) {
				layer := NewLayer(len(farms), radiusKm, tree)
				outbreak := func() {
					layer.Reset()
					for _, focus := range foci {
						layer.Add(50+focus.x, 50+focus.y)
					}
				}
				outbreak()
				b.ReportAllocs()
				for b.Loop() {
					outbreak()
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*c.foci), "ns/focus")
			})
		}
	}
}
