package spatial

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hato-epi/hato/internal/random"
)

func TestDiscDrawsEvenlyFromThePointsWithin(t *testing.T) {
	stream := random.New(1, "disc")
	points := make([]Point, 2000)
	for i := range points {
		points[i] = Point{X: 10 * stream.Normal(), Y: 10 * stream.Normal(), ID: int32(i)}
	}
	centre := points[0]
	tree := NewTree(points)
	var disc Disc
	for _, radiusKm := range []float64{0, 2, 6, 100} {
		inside := slices.DeleteFunc(tree.Within(nil, centre.X, centre.Y, radiusKm), func(id int32) bool { return id == centre.ID })
		disc.Centre(tree, centre.X, centre.Y, radiusKm)
		if _, found := disc.Draw(&stream, centre.ID); found != (len(inside) > 0) {
			t.Fatalf("%g km: found is %v among %d points", radiusKm, found, len(inside))
		}
		const each = 50
		drawn, chi2 := map[int32]float64{}, 0.0
		for range each * len(inside) {
			id, _ := disc.Draw(&stream, centre.ID)
			drawn[id]++
		}
		for _, id := range inside {
			chi2 += (drawn[id] - each) * (drawn[id] - each) / each
		}
		if len(drawn) != len(inside) || len(inside) > 1 && (distuv.ChiSquared{K: float64(len(inside) - 1)}).Survival(chi2) < 0.001 {
			t.Errorf("%g km: drew %d of %d points, χ² = %.0f", radiusKm, len(drawn), len(inside), chi2)
		}
	}
}
