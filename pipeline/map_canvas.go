package pipeline

import (
	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/export/maps"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/geo"
)

var theCanvas = &product[*maps.Canvas]{func(s *session) (*maps.Canvas, error) {
	areas, err := theAreas.get(s)
	if err != nil {
		return nil, err
	}
	if s.project.Register != nil {
		return registerCanvas(s, areas)
	}
	projection, err := s.in.ReadProjection()
	if err != nil {
		return nil, err
	}
	return maps.NewCanvasOf(areas, projection)
}}

// registerCanvas chooses a projection afresh, since a register's own need not be equal-area.
func registerCanvas(s *session, areas *ingest.Areas) (*maps.Canvas, error) {
	farms, err := thePopulation.get(s)
	if err != nil {
		return nil, err
	}
	places := make([]orb.Point, len(farms.Farms))
	for i, farm := range farms.Farms {
		places[i] = orb.Point{farm.Lon, farm.Lat}
	}
	projection, err := geo.NewEqualArea(geo.Extent(places))
	if err != nil {
		return nil, err
	}
	if areas == nil {
		return maps.NewCanvasAround(places, projection.Definition())
	}
	return maps.NewCanvasOf(areas, projection.Definition())
}
