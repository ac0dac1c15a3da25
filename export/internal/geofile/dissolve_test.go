package geofile

import (
	"math"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"pgregory.net/rapid"
)

// Any choice of a chessboard's squares keeps its land, and has a border only where a square has no neighbour.
func TestDissolveKeepsTheLandAndDropsInnerBorders(t *testing.T) {
	const side = 6
	rapid.Check(t, func(t *rapid.T) {
		chosen := rapid.SliceOfN(rapid.Bool(), side*side, side*side).Draw(t, "squares")
		has := func(x, y int) bool { return x >= 0 && y >= 0 && x < side && y < side && chosen[y*side+x] }
		var squares orb.MultiPolygon
		border := 0.0
		for i := range chosen {
			x, y := i%side, i/side
			if !has(x, y) {
				continue
			}
			corner := orb.Point{float64(x), float64(y)}
			squares = append(squares, corner.Bound().Extend(orb.Point{corner[0] + 1, corner[1] + 1}).ToPolygon())
			for _, neighbour := range []bool{has(x-1, y), has(x+1, y), has(x, y-1), has(x, y+1)} {
				if !neighbour {
					border++
				}
			}
		}
		joined := Dissolve(squares)
		if math.Abs(planar.Area(joined)-float64(len(squares))) > 1e-9 || planar.Length(joined) != border {
			t.Fatalf("%d squares with a border of %g became %v", len(squares), border, joined)
		}
		for i, want := range chosen {
			if planar.MultiPolygonContains(joined, orb.Point{float64(i%side) + 0.5, float64(i/side) + 0.5}) != want {
				t.Fatalf("square %d is wrong in %v", i, joined)
			}
		}
	})
}
