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
	return maps.NewCanvas(areas.List, projection)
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
	return maps.NewCanvas(areas.List, projection.Definition())
}

// theFarmsAtRisk are the farms that have animals.
var theFarmsAtRisk = &product[*maps.Cloud]{func(s *session) (*maps.Cloud, error) {
	farms, err := thePopulation.get(s)
	if err != nil {
		return nil, err
	}
	points := make([]maps.Point, 0, len(farms.Farms))
	for _, farm := range farms.Farms {
		if farm.Animals > 0 {
			points = append(points, maps.Point{Lon: farm.Lon, Lat: farm.Lat, Weight: 1})
		}
	}
	return s.projectPoints(points)
}}

func (s *session) projectPoints(points []maps.Point) (*maps.Cloud, error) {
	canvas, err := theCanvas.get(s)
	if err != nil {
		return nil, err
	}
	return canvas.Project(points)
}

// densityOf smooths a cloud on the frame that suits it.
func (s *session) densityOf(cloud *maps.Cloud) (*maps.Layer, error) {
	canvas, err := theCanvas.get(s)
	if err != nil {
		return nil, err
	}
	frame, err := canvas.Frame(s.project.Map, cloud)
	if err != nil {
		return nil, err
	}
	return frame.Density(cloud), nil
}
