package raster

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/internal/geo"
)

const (
	mostCells   = 25_000_000 // of a window
	longestSide = 10_000_000 // of a grid
)

// A window is the part of a grid that is read. A country may lie at both ends of a global grid.
type window struct {
	firstRow, endRow int
	kept             []int // columns, in order
}

func (g *grid) setSize(columns, rows float64) error {
	if !(columns >= 1 && rows >= 1) {
		return errors.New("the raster lacks its size; check that the file is whole")
	}
	if columns > longestSide || rows > longestSide {
		return fmt.Errorf("the raster has %.0f × %.0f cells, over the limits of 10 million on a side and 25 million "+
			"to read; name one with larger cells", columns, rows)
	}
	g.columns, g.rows = int(columns), int(rows)
	return nil
}

// chooseWindow finds the cells that a range of longitude and latitude needs, and makes room for their values.
func (g *grid) chooseWindow(within *orb.Bound) error {
	if !(g.wide > 0 && math.Abs(g.tall) > 0) || math.IsNaN(g.left+g.top) {
		return errors.New("the raster has no cell size, or no place on the map; keep its .tfw or .aux.xml beside it")
	}
	if g.fault != nil {
		return fmt.Errorf(`%w; give its coordinate system with the crs key, as in crs = "EPSG:32718"`, g.fault)
	}
	g.window = window{endRow: g.rows}
	needed := slices.Repeat([]bool{within == nil}, g.columns)
	if within != nil {
		boxes, err := g.boxesAround(*within)
		if err != nil {
			return err
		}
		g.firstRow, g.endRow = g.rows, 0
		for _, box := range boxes {
			first, end := cellRange((box.Left()-g.left)/g.wide, (box.Right()-g.left)/g.wide, g.columns)
			top, bottom := cellRange((g.top-box.Top())/g.tall, (g.top-box.Bottom())/g.tall, g.rows)
			for column := first; column < end && top < bottom; column++ {
				needed[column], g.firstRow, g.endRow = true, min(g.firstRow, top), max(g.endRow, bottom)
			}
		}
	}
	for column, isNeeded := range needed {
		if isNeeded {
			g.kept = append(g.kept, column)
		}
	}
	rows := max(0, g.endRow-g.firstRow)
	if len(g.kept)*rows > mostCells {
		return fmt.Errorf("the raster has %d × %d cells to read, over the limit of 25 million; name one with larger "+
			"cells, or keep fewer areas with filter in [boundaries]", len(g.kept), rows)
	}
	g.values = make([]float64, len(g.kept)*rows)
	if rows > 0 {
		return nil
	}
	g.note("the raster does not reach the areas", "it places no farm; check the path and crs keys")
	middle := orb.Point{g.left + g.wide*float64(g.columns)/2, g.top - g.tall*float64(g.rows)/2}
	return geo.ToWGS84(g.crs, []orb.Point{middle}) // refuses metres that pass as degrees
}

// cellRange returns the cells between two positions, and one more on each side.
func cellRange(a, b float64, count int) (first, end int) {
	if math.IsNaN(a + b) {
		return 0, 0
	}
	clamp := func(x float64) int { return int(max(0, min(x, float64(count)))) }
	return clamp(math.Floor(min(a, b)) - 1), clamp(math.Ceil(max(a, b)) + 1)
}

// boxesAround covers a range of longitude and latitude with rectangles in the grid's own coordinates.
func (g *grid) boxesAround(within orb.Bound) (boxes []orb.Bound, err error) {
	const steps, datumShiftDegrees = 64, 0.02
	within = within.Pad(datumShiftDegrees)
	south, north := max(within.Bottom(), -90), min(within.Top(), 90)
	for _, turn := range []float64{-360, 0, 360} {
		west, east := max(within.Left()+turn, -180), min(within.Right()+turn, 180)
		if west >= east {
			continue
		}
		var lattice []orb.Point
		for i := range (steps + 1) * (steps + 1) {
			across, up := float64(i%(steps+1))/steps, float64(i/(steps+1))/steps
			lattice = append(lattice, orb.Point{west + across*(east-west), south + up*(north-south)})
		}
		if lattice, err = geo.FromWGS84(g.crs, lattice); err != nil {
			return nil, err
		} else if len(lattice) == 0 {
			continue
		}
		box := orb.MultiPoint(lattice).Bound()
		box = box.Pad((box.Top() - box.Bottom()) / (steps * steps)) // for the curve between two points
		boxes = append(boxes, box)
		if isDegrees := math.Abs(box.Top()-north) < 1 && math.Abs(box.Bottom()-south) < 1; isDegrees {
			for _, turn := range []float64{-360, 360} { // the grid's longitudes may run from 0 to 360
				boxes = append(boxes, orb.Bound{
					Min: orb.Point{box.Left() + turn, box.Bottom()}, Max: orb.Point{box.Right() + turn, box.Top()}})
			}
		}
	}
	return boxes, nil
}
