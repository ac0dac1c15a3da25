package spatial

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"github.com/hato-epi/hato/internal/random"
)

// clustered scatters points around a few villages; every tenth shares the place of the one before.
func clustered(seed uint64, count int) []Point {
	s := random.New(seed, "points")
	points := make([]Point, count)
	for i := range points {
		village := float64(s.IntN(6))
		points[i] = Point{X: 4*village + s.Normal(), Y: village*village/2 + s.Normal(), ID: int32(i), Weight: float32(s.IntN(40))}
		if i%10 == 9 {
			points[i].X, points[i].Y = points[i-1].X, points[i-1].Y
		}
	}
	return points
}

// inverseDistance is unbounded at the source and never reaches zero.
type inverseDistance float64

func (k inverseDistance) Bound(km float64) float64 { return float64(k) / km }
func (k inverseDistance) Probability(p *Point, km float64) float64 {
	if p.Weight == 0 {
		return 0
	}
	return -math.Expm1(-k.Bound(km) * float64(p.Weight))
}

func TestSamplerHitsEachPointIndependentlyWithItsProbability(t *testing.T) {
	const trials = 40000
	points := clustered(1, 600)
	source := points[8]
	tree := NewTree(slices.Clone(points))
	for _, kernel := range []inverseDistance{0.0003, 0.01} {
		var sampler Sampler
		hits, totals := make([]float64, len(points)), make([]float64, trials)
		for i := range totals {
			for _, id := range sampler.Sample(tree, source.X, source.Y, kernel, random.New(uint64(i), "trial")) {
				hits[id]++
				totals[i]++
			}
		}
		var chiSquared, freedom, variance float64
		for i := range points {
			p := kernel.Probability(&points[i], math.Sqrt(points[i].squaredTo(source.X, source.Y)))
			if p == 0 || p == 1 {
				if hits[i] != p*trials {
					t.Errorf("point %d of probability %g was hit %g times", i, p, hits[i])
				}
				continue
			}
			chiSquared += (hits[i] - trials*p) * (hits[i] - trials*p) / (trials * p * (1 - p))
			freedom++
			variance += p * (1 - p)
		}
		if math.Abs(chiSquared-freedom) > 4*math.Sqrt(2*freedom) {
			t.Errorf("kernel %g: χ² = %.0f on %.0f degrees of freedom", kernel, chiSquared, freedom)
		}
		if got := stat.Variance(totals, nil); math.Abs(got/variance-1) > 0.04 {
			t.Errorf("kernel %g: hits vary by %g, independent ones by %g", kernel, got, variance)
		}
	}
}

func TestWithinAndCoverMatchBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		points := clustered(rapid.Uint64().Draw(t, "seed"), rapid.IntRange(0, 200).Draw(t, "points"))
		tree := NewTree(slices.Clone(points))
		cover := NewCover(tree)
		cover.Extend(0, 0, 50, 1, 30)
		cover.Clear()
		lastDays := make([]int32, len(points))
		for day := int32(1); day < 9; day++ {
			x, radius := rapid.Float64Range(0, 20).Draw(t, "x"), rapid.Float64Range(0, 9).Draw(t, "radius")
			last := day + rapid.Int32Range(0, 4).Draw(t, "days")
			var inside, entered []int32
			for _, p := range points {
				if p.squaredTo(x, 3) <= radius*radius {
					inside = append(inside, p.ID)
					if lastDays[p.ID] < day {
						entered = append(entered, p.ID)
					}
					lastDays[p.ID] = max(lastDays[p.ID], last)
				}
			}
			if got := slices.Sorted(slices.Values(tree.Within(nil, x, 3, radius))); !slices.Equal(got, inside) {
				t.Fatalf("within: %v, want %v", got, inside)
			}
			if got := slices.Sorted(slices.Values(cover.Extend(x, 3, radius, day, last))); !slices.Equal(got, entered) {
				t.Fatalf("entered: %v, want %v", got, entered)
			}
			for id, want := range lastDays {
				if got := cover.LastDay(int32(id)); got != want {
					t.Fatalf("point %d is covered until %d, want %d", id, got, want)
				}
			}
		}
	})
}

func TestRingSearchMatchesBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		points := clustered(rapid.Uint64().Draw(t, "seed"), rapid.IntRange(0, 200).Draw(t, "points"))
		wantedKm, every := rapid.Float64Range(0, 60).Draw(t, "km"), rapid.Int32Range(1, 50).Draw(t, "every")
		search := RingSearch{Eligible: func(id int32) bool { return id%every == every-1 }, TieKm: 0.05}
		miss := func(p Point) float64 { return math.Abs(math.Sqrt(p.squaredTo(5, 3)) - wantedKm) }
		eligible := slices.DeleteFunc(slices.Clone(points), func(p Point) bool { return !search.Eligible(p.ID) })
		best := math.Inf(1)
		for _, p := range eligible {
			best = min(best, miss(p))
		}
		var want []int32
		for _, p := range eligible {
			if miss(p) <= best+search.TieKm {
				want = append(want, p.ID)
			}
		}
		if got := slices.Sorted(slices.Values(search.Closest(NewTree(points), 5, 3, wantedKm))); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}
