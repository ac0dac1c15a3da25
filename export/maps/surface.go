package maps

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/density"
	"github.com/hato-epi/hato/internal/geo"
)

const (
	maxCells       = 25_000_000
	maxCellsAcross = 20_000
	// With fewer cells to a bandwidth, a kernel can fall between their centres.
	leastCellsPerBandwidth = 2
	mostCellsPerBandwidth  = 500
)

// A Point is a place and how much it counts.
type Point struct{ Lon, Lat, Weight float64 }

// A Cloud is points in a canvas's plane.
type Cloud struct{ points []density.Point }

// Weighted returns the cloud's places with other weights, one for each, without projecting them again.
// Only positive weights count.
func (c *Cloud) Weighted(weights []float64) *Cloud {
	points := make([]density.Point, 0, len(c.points))
	for i, p := range c.points {
		if p.Weight = weights[i]; p.Weight > 0 {
			points = append(points, p)
		}
	}
	return &Cloud{points}
}

// A Frame is a grid and a bandwidth. Layers on one frame can be divided and subtracted. It is safe for concurrent use.
type Frame struct {
	canvas      *Canvas
	bandwidthKm float64
	grid        density.Grid
	onLand      func() []bool
	edgeFactors func() []float64 // 1 over the share of each cell's kernel that lies on land

	summing sync.Mutex
	atRisk  *Cloud
	farms   []float64 // the density of atRisk, with no edge correction
}

// Frame returns the frame that the settings ask for. What they leave out is chosen to suit the clouds together.
func (c *Canvas) Frame(spec ingest.MapSpec, clouds ...*Cloud) (*Frame, error) {
	bandwidthKm := spec.BandwidthKm
	if bandwidthKm == 0 {
		var points []density.Point
		for _, cloud := range clouds {
			points = append(points, cloud.points...)
		}
		bandwidthKm = max(chooseBandwidthKm(points, c.extentKm()), leastCellsPerBandwidth*spec.CellKm)
		if spec.CellKm > 0 { // so that whether settings are refused never depends on the points
			bandwidthKm = min(bandwidthKm, mostCellsPerBandwidth*spec.CellKm)
		}
	}
	grid, err := c.newGrid(bandwidthKm, cmp.Or(spec.CellKm, firstDigit(min(bandwidthKm/4, max(c.extentKm()/250, bandwidthKm/100)))))
	if err != nil {
		return nil, err
	}
	c.framing.Lock()
	defer c.framing.Unlock()
	for _, f := range c.frames {
		if f.bandwidthKm == bandwidthKm && f.grid == grid {
			return f, nil
		}
	}
	f := &Frame{canvas: c, bandwidthKm: bandwidthKm, grid: grid}
	f.onLand = sync.OnceValue(func() []bool { return density.Inside(grid, c.land) })
	f.edgeFactors = sync.OnceValue(func() []float64 {
		factors := slices.Repeat([]float64{1}, grid.Cols*grid.Rows)
		density.CorrectEdges(grid, factors, c.land, bandwidthKm)
		return factors
	})
	const keptFrames = 3
	c.frames = slices.Insert(c.frames[:min(len(c.frames), keptFrames-1)], 0, f)
	return f, nil
}

// Density returns the quartic kernel density of the points, in weight per km². Each cell is divided by
// the share of its kernel that lies on land, so that coasts and borders do not look safer than they are.
func (f *Frame) Density(cloud *Cloud) *Layer {
	layer := f.sum(cloud)
	for cell, factor := range f.edgeFactors() {
		layer.values[cell] *= factor
	}
	layer.method = "Quartic kernel density with edge correction"
	return layer
}

// Ratio returns the cloud's weight per farm. It has no value where the farms around a cell,
// each counting 1 at its centre and 0 at the kernel's rim, add up to less than minFarms.
func (f *Frame) Ratio(cloud, farms *Cloud, minFarms float64) *Layer {
	layer := f.sum(cloud)
	f.summing.Lock()
	defer f.summing.Unlock()
	if f.atRisk != farms {
		f.atRisk, f.farms = farms, density.Quartic(f.grid, farms.points, f.bandwidthKm)
	}
	least := minFarms * 3 / (math.Pi * f.bandwidthKm * f.bandwidthKm)
	for cell, perKm2 := range f.farms {
		if layer.values[cell] /= perKm2; perKm2 < least {
			layer.values[cell] = math.NaN()
		}
	}
	layer.method, layer.noValue = "Ratio of two quartic kernel densities", fmt.Sprintf("Under %g farms nearby", minFarms)
	return layer
}

func (f *Frame) sum(cloud *Cloud) *Layer {
	layer := &Layer{canvas: f.canvas, frame: f, values: density.Quartic(f.grid, cloud.points, f.bandwidthKm), counted: slices.Clone(f.onLand())}
	for _, p := range cloud.points { // an island may hold farms and yet no cell's centre
		if cell, found := f.grid.Cell(p.X, p.Y); found {
			layer.counted[cell] = true
		}
	}
	return layer
}

// Beyond counts the points that lie outside the rectangle around the land.
func (c *Canvas) Beyond(cloud *Cloud) (points int) {
	for _, p := range cloud.points {
		if !c.bound.Contains(orb.Point{p.X, p.Y}) {
			points++
		}
	}
	return points
}

// Project returns the points that count for something.
func (c *Canvas) Project(points []Point) (*Cloud, error) {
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
	return &Cloud{projected}, nil
}

// newGrid covers the land, with a cell to spare on each side.
func (c *Canvas) newGrid(bandwidthKm, cellKm float64) (density.Grid, error) {
	west, south := math.Floor(c.bound.Min[0]/cellKm)-1, math.Floor(c.bound.Min[1]/cellKm)-1
	cols, rows := math.Ceil(c.bound.Max[0]/cellKm)+2-west, math.Ceil(c.bound.Max[1]/cellKm)+2-south
	var fault string
	switch {
	case !(bandwidthKm > 0 && cellKm > 0):
		fault = "both must be positive"
	case cols*rows > maxCells || max(cols, rows) > maxCellsAcross:
		fault = fmt.Sprintf("the grid would be %.0f by %.0f cells, and the limit is %d in all or %d a side: raise them", cols, rows, maxCells, maxCellsAcross)
	case bandwidthKm < leastCellsPerBandwidth*cellKm:
		fault = "cells so large would miss farms: make cell_km at most half of bandwidth_km"
	case bandwidthKm > mostCellsPerBandwidth*cellKm:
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
