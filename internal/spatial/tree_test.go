package spatial

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestEitherTreeAgainstEachPoint(t *testing.T) {
	draws := rand.New(rand.NewPCG(1, 2))
	for name, build := range map[string]func([]Point) *Tree{"k-d": NewTree, "Z order": NewZOrderTree} {
		for _, count := range []int{0, 1, 9, 17, 700} {
			// Whole kilometres put many points on one spot.
			points, near := make([]Point, count), []int32(nil)
			for i := range points {
				points[i] = Point{X: float64(draws.IntN(20) - 10), Y: float64(draws.IntN(9)), ID: int32(i), Weight: 2}
				if points[i].squaredTo(1, 3) <= 25 {
					near = append(near, int32(i))
				}
			}
			tree := build(points)
			if got := slices.Sorted(slices.Values(tree.Within(nil, 1, 3, 5))); !slices.Equal(got, near) {
				t.Errorf("%s of %d: within reach %v, want %v", name, count, got, near)
			}
			for i, n := range tree.Nodes() {
				first, end := n.Run()
				low, high := [2]float64{math.Inf(1), math.Inf(1)}, [2]float64{math.Inf(-1), math.Inf(-1)}
				for _, p := range tree.Points()[first:end] {
					low, high = [2]float64{min(low[0], p.X), min(low[1], p.Y)}, [2]float64{max(high[0], p.X), max(high[1], p.Y)}
				}
				if n.WidthKm() != max(high[0]-low[0], high[1]-low[1]) || n.KmFrom(high[0]+3, low[1]-4) != 5 ||
					n.weight != 2*float64(end-first) {
					t.Fatalf("%s of %d: node %+v, want from %v to %v", name, count, n, low, high)
				}
				if n.Right() != 0 {
					if a, b := tree.nodes[i+1], tree.nodes[n.Right()]; a.first != first || a.end != b.first || b.end != end {
						t.Fatalf("%s of %d: %+v and %+v do not make up %+v", name, count, a, b, n)
					}
				}
			}
		}
	}
}
