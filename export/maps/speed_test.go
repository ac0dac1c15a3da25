package maps_test

import (
	"testing"

	"github.com/hato-epi/hato/export/maps"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/geo"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/internal/testenv"
)

// BenchmarkSpeedMapOfPeru times a whole surface: projection, kernel, edge correction, classes and back-projection.
// The points are made up, and spread evenly over each district's bounds.
func BenchmarkSpeedMapOfPeru(b *testing.B) {
	project := &ingest.Project{Boundaries: &ingest.BoundariesSpec{Path: testenv.Shared(b, "data/peru/districts.geojson"), Code: "IDDIST"}}
	areas, _, err := ingest.ReadAreas(project)
	if err != nil {
		b.Fatal(err)
	}
	extent, _ := areas.Extent()
	plane, err := geo.NewEqualArea(extent)
	if err != nil {
		b.Fatal(err)
	}
	const count = 2_000_000
	stream, points := random.New(1, "points"), make([]maps.Point, 0, count)
	for i := 0; len(points) < count; i++ {
		if shape := areas.List[i%len(areas.List)].Shape; len(shape) > 0 {
			box := shape.Bound()
			for range min(100, count-len(points)) {
				lon, lat := box.Left()+stream.Float64()*(box.Right()-box.Left()), box.Bottom()+stream.Float64()*(box.Top()-box.Bottom())
				points = append(points, maps.Point{Lon: lon, Lat: lat, Weight: 1})
			}
		}
	}
	for _, c := range []struct {
		name   string
		points int
		cellKm float64
	}{{"2M points on 1 km cells", count, 1}, {"1M points on 5 km cells", count / 2, 5}} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				b.StopTimer() // a canvas keeps its edge correction, so each round takes a new one
				canvas, err := maps.NewCanvas(areas.List, plane.Definition())
				if err != nil {
					b.Fatal(err)
				}
				b.StartTimer()
				if err := tabulateDensity(canvas, points[:c.points], ingest.MapSpec{BandwidthKm: 30, CellKm: c.cellKm}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func tabulateDensity(canvas *maps.Canvas, points []maps.Point, spec ingest.MapSpec) error {
	cloud, err := canvas.Project(points)
	if err != nil {
		return err
	}
	frame, err := canvas.Frame(spec, cloud)
	if err != nil {
		return err
	}
	_, err = frame.Density(cloud).Map(maps.Style{}, maps.Labels{}).Table("farms")
	return err
}
