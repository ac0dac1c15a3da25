// Package maps draws densities and areas' values over a country's boundaries.
package maps

import (
	"errors"
	"fmt"
	"sync"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/geo"
)

// A Canvas is a country's boundaries in an equal-area plane. Any number of maps can share it.
type Canvas struct {
	projection *geo.Projection
	areas      []ingest.Area
	land       []orb.Polygon // km
	owners     []int32       // the area of each polygon
	bound      orb.Bound

	// These are nil when no province is known.
	provinces     []ingest.Area
	provinceOf    []int32  // by area
	provinceNames []string // by area

	framing sync.Mutex
	frames  []*Frame // the latest few, since scenarios often share one
	drawing sync.Once
	base    *basemap
}

// NewCanvas projects the areas with a population's PROJ definition. Areas without a shape are left out.
func NewCanvas(areas []ingest.Area, projection string) (*Canvas, error) {
	plane, err := geo.ParseProjection(projection)
	if err != nil {
		return nil, err
	}
	c := &Canvas{projection: plane, areas: areas}
	for i, area := range areas {
		for _, polygon := range area.Shape.Clone() {
			if len(polygon) == 0 || len(polygon[0]) < 3 {
				continue
			}
			for _, ring := range polygon {
				if err := plane.ToKm(ring); err != nil {
					return nil, fmt.Errorf("area %q: %w", area.Code, err)
				}
			}
			c.land, c.owners = append(c.land, polygon), append(c.owners, int32(i))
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
	c.land, c.owners = []orb.Polygon{c.bound.ToPolygon()}, []int32{0}
	return c, nil
}

// Projection returns the PROJ definition of the plane.
func (c *Canvas) Projection() string { return c.projection.Definition() }

func (c *Canvas) widthKm() float64  { return c.bound.Max[0] - c.bound.Min[0] }
func (c *Canvas) heightKm() float64 { return c.bound.Max[1] - c.bound.Min[1] }
func (c *Canvas) extentKm() float64 { return max(c.widthKm(), c.heightKm()) }
