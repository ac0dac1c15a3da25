package maps

import (
	"cmp"
	"fmt"
	"math"
	"sync"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/density"
	"github.com/hato-epi/hato/internal/geo"
)

const (
	defaultClasses = 5
	maxClasses     = 9
	maxCells       = 25_000_000
	maxCellsAcross = 20_000
	// With fewer cells to a bandwidth, a kernel can fall between their centres.
	leastCellsPerBandwidth = 2
	mostCellsPerBandwidth  = 500
)

// A Point is a place and how much it counts.
type Point struct{ Lon, Lat, Weight float64 }

// A Cell is the centre of a grid cell and the density there, in weight per km².
type Cell struct{ Lon, Lat, Density float64 }

// A Surface is a density on a grid, with its classes.
type Surface struct {
	bandwidthKm float64
	grid        density.Grid
	values      []float64 // off the coast too, so that colours reach the shore
	cells       []Cell
	limits      []float64 // the largest value of each class; none when the surface is empty
}

// Cells returns the cells on land whose density is positive, from south-west to north-east.
func (s *Surface) Cells() []Cell { return s.cells }

// Density returns the quartic kernel density of the points. Each cell is divided by the share of
// its kernel that lies on land, so that coasts and borders do not look safer than they are.
func (c *Canvas) Density(points []Point, spec ingest.MapSpec) (*Surface, error) {
	classes := cmp.Or(spec.Classes, defaultClasses)
	if classes < 2 || classes > maxClasses {
		return nil, fmt.Errorf("[map] classes = %d: give from 2 to %d", classes, maxClasses)
	}
	projected, err := c.project(points)
	if err != nil {
		return nil, err
	}
	s := &Surface{bandwidthKm: spec.BandwidthKm}
	if s.bandwidthKm == 0 {
		s.bandwidthKm = max(chooseBandwidthKm(projected, c.extentKm()), leastCellsPerBandwidth*spec.CellKm)
	}
	cellKm := cmp.Or(spec.CellKm, roundDown(min(s.bandwidthKm/4, max(c.extentKm()/400, s.bandwidthKm/100))))
	if s.grid, err = c.newGrid(s.bandwidthKm, cellKm); err != nil {
		return nil, err
	}
	s.values = density.Quartic(s.grid, projected, s.bandwidthKm)
	density.CorrectEdges(s.grid, s.values, c.land, s.bandwidthKm)

	onLand := density.Inside(s.grid, c.land)
	for _, p := range projected { // an island may hold farms and yet no cell's centre
		if cell, found := s.grid.Cell(p.X, p.Y); found {
			onLand[cell] = true
		}
	}
	var centres []orb.Point
	var positive []float64
	for cell, value := range s.values {
		if onLand[cell] && value > 0 {
			x, y := s.grid.Centre(cell)
			centres, positive = append(centres, orb.Point{x, y}), append(positive, value)
		}
	}
	var classing sync.WaitGroup
	defer classing.Wait()
	classing.Go(func() { s.limits = density.FisherJenks(positive, classes) })
	if err := c.projection.ToLonLat(centres); err != nil {
		return nil, err
	}
	s.cells = make([]Cell, len(centres))
	for i, centre := range centres {
		s.cells[i] = Cell{centre.Lon(), centre.Lat(), positive[i]}
	}
	return s, nil
}

// project returns the points that count for something, in km.
func (c *Canvas) project(points []Point) ([]density.Point, error) {
	places := make([]orb.Point, 0, len(points))
	projected := make([]density.Point, 0, len(points))
	for i, p := range points {
		place := orb.Point{p.Lon, p.Lat}
		switch {
		case !geo.IsLonLat(place):
			return nil, fmt.Errorf("point %d of the map is at %g, %g: give a longitude and a latitude in degrees", i+1, p.Lon, p.Lat)
		case p.Weight < 0 || math.IsNaN(p.Weight) || math.IsInf(p.Weight, 0):
			return nil, fmt.Errorf("point %d of the map has weight %g: give a finite number that is not negative", i+1, p.Weight)
		case p.Weight > 0:
			places, projected = append(places, place), append(projected, density.Point{Weight: p.Weight})
		}
	}
	if err := c.projection.ToKm(places); err != nil {
		return nil, err
	}
	for i, place := range places {
		projected[i].X, projected[i].Y = place[0], place[1]
	}
	return projected, nil
}

// newGrid covers the land, with a cell to spare on each side.
func (c *Canvas) newGrid(bandwidthKm, cellKm float64) (density.Grid, error) {
	west, south := math.Floor(c.bound.Min[0]/cellKm)-1, math.Floor(c.bound.Min[1]/cellKm)-1
	cols, rows := math.Ceil(c.bound.Max[0]/cellKm)+2-west, math.Ceil(c.bound.Max[1]/cellKm)+2-south
	var fault string
	switch across := bandwidthKm / cellKm; {
	case !(bandwidthKm > 0 && cellKm > 0):
		fault = "both must be positive"
	case cols*rows > maxCells || max(cols, rows) > maxCellsAcross:
		fault = fmt.Sprintf("the grid would be %.0f by %.0f cells, and the limit is %d in all or %d a side: raise them", cols, rows, maxCells, maxCellsAcross)
	case across < leastCellsPerBandwidth:
		fault = "cells so large would miss farms: make cell_km at most half of bandwidth_km"
	case across > mostCellsPerBandwidth:
		fault = fmt.Sprintf("cells so small add no detail: make cell_km at least 1/%d of bandwidth_km", mostCellsPerBandwidth)
	default:
		return density.Grid{X0: west * cellKm, Y0: south * cellKm, CellKm: cellKm, Cols: int(cols), Rows: int(rows)}, nil
	}
	return density.Grid{}, fmt.Errorf("[map] bandwidth_km = %g and cell_km = %g: %s", bandwidthKm, cellKm, fault)
}

// chooseBandwidthKm is the rule of thumb 0.9 · standard distance · n^−1/5, where n is the effective
// number of weighted points, (Σw)²/Σw². It is kept wide enough to see and narrow enough to show a pattern.
func chooseBandwidthKm(points []density.Point, extentKm float64) float64 {
	var total, squares, meanX, meanY, spread, km float64
	for _, p := range points {
		total, squares = total+p.Weight, squares+p.Weight*p.Weight
		meanX, meanY = meanX+p.Weight*p.X, meanY+p.Weight*p.Y
	}
	for _, p := range points {
		dx, dy := p.X-meanX/total, p.Y-meanY/total
		spread += p.Weight / total * (dx*dx + dy*dy)
	}
	if squares > 0 {
		km = 0.9 * math.Sqrt(spread) * math.Pow(total*total/squares, -0.2)
	}
	return roundTo(min(max(km, extentKm/100), extentKm/15), 2)
}
