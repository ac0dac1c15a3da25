package population_test

import (
	"math"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/population"
)

func box(west, south, east, north float64) orb.Bound {
	return orb.Bound{Min: orb.Point{west, south}, Max: orb.Point{east, north}}
}

func cells(list ...ingest.RasterCell) func(orb.Bound) []ingest.RasterCell {
	return func(orb.Bound) []ingest.RasterCell { return list }
}

func TestEveryPlacementKeepsToFreeGround(t *testing.T) {
	triangle := orb.Polygon{{{0, 0}, {1, 0}, {0, 1}, {0, 0}}}
	lake := box(0.1, 0.1, 0.4, 0.4)
	raster := cells(ingest.RasterCell{Bound: box(0, 0, 0.5, 1), Value: 1}, ingest.RasterCell{Bound: box(0.6, 0.6, 1, 1), Value: 1e30})
	clusters := ingest.PopulationSpec{Clusters: &ingest.ClustersSpec{MeanFarms: 20, SpreadKm: 30}}
	for name, in := range map[string]population.Inputs{
		"uniform": {}, "clusters": {Spec: clusters}, "raster": {Terrain: ingest.Terrain{CellsIn: raster}},
		"both": {Spec: clusters, Terrain: ingest.Terrain{CellsIn: raster}},
	} {
		in.Areas = &ingest.Areas{List: []ingest.Area{{Code: "0", Shape: orb.MultiPolygon{triangle}}}}
		in.Counts, in.Terrain.Excluded = row("0", "pigs", 2000, 2000), []orb.Polygon{lake.ToPolygon()}
		p, _ := build(t, in)
		for _, farm := range p.Farms {
			if at := (orb.Point{farm.Lon, farm.Lat}); !planar.PolygonContains(triangle, at) || lake.Contains(at) {
				t.Fatalf("%s: a farm is at %v", name, at)
			}
		}
	}
}

func TestFarmsFollowTheRaster(t *testing.T) {
	// Half of the second cell is outside the area, so the weights are 1 to 3.
	raster := cells(ingest.RasterCell{Bound: box(-75, -12, -74.5, -11), Value: 1}, ingest.RasterCell{Bound: box(-74.5, -11.5, -74, -10.5), Value: 6})
	p, issues := build(t, population.Inputs{
		Areas: squares(3), Terrain: ingest.Terrain{CellsIn: raster},
		Counts: append(row("0", "pigs", 10000, 10000), row("2", "pigs", 1, 1)...),
	})
	west := 0.0
	for _, farm := range p.Farms {
		if farm.Lon < -74.5 {
			west++
		}
	}
	if math.Abs(west-2500) > 150 {
		t.Errorf("%v farms in the west", west)
	}
	wantIssue(t, issues, "area 2: the raster has no positive cell", "without the raster")
}

func TestAClusterHasItsSpread(t *testing.T) {
	in := population.Inputs{Areas: squares(1), Counts: row("0", "pigs", 5000, 5000)}
	in.Spec.Clusters = &ingest.ClustersSpec{MeanFarms: 5000, SpreadKm: 0.5}
	p, _ := build(t, in)
	squared := 0.0
	for i := 1; i < len(p.Farms); i++ {
		east, north := p.Farms[i].XKm-p.Farms[i-1].XKm, p.Farms[i].YKm-p.Farms[i-1].YKm
		squared += east*east + north*north
	}
	// The mean squared distance between two farms is 4σ².
	if sigma := math.Sqrt(squared / 4999 / 4); math.Abs(sigma-0.5) > 0.02 {
		t.Errorf("the spread is %v km", sigma)
	}
}

func TestAnAreaWithNoRoomCanIgnoreExclusions(t *testing.T) {
	_, issues := build(t, population.Inputs{
		Areas: squares(1), Counts: row("0", "pigs", 5, 5), Spec: ingest.PopulationSpec{NoRoom: "ignore_exclusions"},
		Terrain: ingest.Terrain{Excluded: []orb.Polygon{box(-80, -20, -70, 0).ToPolygon()}},
	})
	wantIssue(t, issues, "leave no room", "as if nothing were excluded")
}
