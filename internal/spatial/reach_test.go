package spatial

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hato-epi/hato/internal/random"
)

// stepped is certain nearby, and falls to nothing at 12 km.
type stepped struct{ share float64 }

func (stepped) full(km float64) float64 { return []float64{1, 0.2, 0.03, 0.01, 0}[min(int(km/3), 4)] }

func (k stepped) Probability(_ *Point, km float64) float64 { return k.share * k.full(km) }

func (k stepped) Bound(km float64) float64 { return -math.Log1p(-k.full(km)) }

func TestReachHitsEachOpenPointWithItsProbability(t *testing.T) {
	stream := random.New(2, "reach")
	points := make([]Point, 1500)
	for i := range points {
		points[i] = Point{X: 9 * stream.Normal(), Y: 9 * stream.Normal(), ID: int32(i)}
	}
	tree := NewTree(slices.Clone(points))
	for _, kernel := range []stepped{{1}, {0.3}} {
		open, half := NewReach(tree, kernel.Bound), NewReach(tree, kernel.Bound)
		for _, p := range points {
			open.SetClosed(p.ID, true)
			half.SetClosed(p.ID, p.X > 0)
		}
		open.Reset()
		openSpan, halfSpan := open.Around(1, 2), half.Around(1, 2)
		const days = 4000
		hits := make([]float64, len(points))
		for day := range uint64(days) {
			all := open.Sample(openSpan, 1, 2, kernel.share, kernel, stream.Sub(day))
			for _, id := range all {
				hits[id]++
			}
			west := slices.DeleteFunc(all, func(id int32) bool { return points[id].X > 0 })
			if !slices.Equal(west, half.Sample(halfSpan, 1, 2, kernel.share, kernel, stream.Sub(day))) {
				t.Fatal("closing some points changed what happens to the others")
			}
		}
		var chi2, free float64
		for i := range points {
			p := kernel.Probability(nil, math.Hypot(points[i].X-1, points[i].Y-2))
			if p > 0 && p < 1 {
				chi2, free = chi2+(hits[i]-days*p)*(hits[i]-days*p)/(days*p*(1-p)), free+1
			} else if hits[i] != days*p {
				t.Fatalf("point %d was hit %g times at probability %g", i, hits[i], p)
			}
		}
		if tail := (distuv.ChiSquared{K: free}).Survival(chi2); tail < 0.001 || tail > 0.999 {
			t.Errorf("share %g: χ² = %.0f on %.0f points", kernel.share, chi2, free)
		}
	}
}
