// Package maps draws density maps over a country's boundaries.
package maps

import (
	"errors"
	"fmt"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/geo"
)

// A Canvas is a country's boundaries in an equal-area plane. Any number of maps can share it.
type Canvas struct {
	projection *geo.Projection
	land       []orb.Polygon // km
	bound      orb.Bound
}

// NewCanvas projects the areas with a population's PROJ definition. Areas without a shape are left out.
func NewCanvas(areas []ingest.Area, projection string) (*Canvas, error) {
	plane, err := geo.ParseProjection(projection)
	if err != nil {
		return nil, err
	}
	c := &Canvas{projection: plane}
	for _, area := range areas {
		for _, polygon := range area.Shape.Clone() {
			if len(polygon) == 0 || len(polygon[0]) < 3 {
				continue
			}
			for _, ring := range polygon {
				if err := plane.ToKm(ring); err != nil {
					return nil, fmt.Errorf("area %q: %w", area.Code, err)
				}
			}
			c.land = append(c.land, polygon)
		}
	}
	c.bound = orb.MultiPolygon(c.land).Bound()
	if len(c.land) == 0 || c.widthKm() == 0 || c.heightKm() == 0 {
		return nil, errors.New("no area has a shape to draw a map on: check the [boundaries] file")
	}
	return c, nil
}

// NewCanvasAround is for a study without boundaries: its land is a rectangle a little larger than the places' extent.
func NewCanvasAround(lonLat []orb.Point, projection string) (*Canvas, error) {
	plane, err := geo.ParseProjection(projection)
	if err != nil {
		return nil, err
	}
	places := orb.MultiPoint(lonLat).Clone()
	if len(places) == 0 {
		return nil, errors.New("there are no farms to draw a map around")
	}
	if err := plane.ToKm(places); err != nil {
		return nil, err
	}
	c := &Canvas{projection: plane, bound: places.Bound()}
	const leastMarginKm = 1
	c.bound = c.bound.Pad(max(c.extentKm()/10, leastMarginKm))
	c.land = []orb.Polygon{c.bound.ToPolygon()}
	return c, nil
}

// Projection returns the PROJ definition of the plane.
func (c *Canvas) Projection() string { return c.projection.Definition() }

func (c *Canvas) widthKm() float64  { return c.bound.Max[0] - c.bound.Min[0] }
func (c *Canvas) heightKm() float64 { return c.bound.Max[1] - c.bound.Min[1] }
func (c *Canvas) extentKm() float64 { return max(c.widthKm(), c.heightKm()) }
