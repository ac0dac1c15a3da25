// Package raster reads a grid of weights from an ESRI ASCII grid or a GeoTIFF.
package raster

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"sort"
	"strings"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/internal/geo"
	"github.com/hato-epi/hato/internal/problem"
)

const (
	mostCells     = 25_000_000
	mostFileBytes = 1 << 30
)

var errDamaged = errors.New("the raster is cut short or damaged; export it again")

// Options name the file for messages; CRS overrides what the file declares.
type Options struct{ Name, CRS string }

// A Cell is a rectangle of longitude and latitude. For a projected grid it passes through the middles of the cell's sides.
type Cell struct {
	Bound orb.Bound
	Value float64
}

// A Raster holds a grid's positive cells.
type Raster struct {
	cells          []Cell // by southern edge
	tallestDegrees float64
}

type grid struct {
	columns, rows         int
	left, top, wide, tall float64
	crs                   string
	values                []float64 // by row, from the top; 0 for no data
}

func (g *grid) allocate(columns, rows float64) error {
	if !(columns >= 1 && rows >= 1 && g.wide > 0 && g.tall > 0) {
		return errors.New("the raster lacks its size or its cell size, or is not north-up; export it again")
	}
	if columns*rows > mostCells {
		return fmt.Errorf("the raster has %.0f × %.0f cells, over the limit of 25 million; clip it or make its cells larger", columns, rows)
	}
	g.columns, g.rows = int(columns), int(rows)
	g.values = make([]float64, g.columns*g.rows)
	return nil
}

// Read reads a raster of one band.
func Read(path string, options Options) (*Raster, error) {
	name := cmp.Or(options.Name, path)
	if info, err := os.Stat(path); err == nil && info.Size() > mostFileBytes {
		return nil, &problem.Problem{File: name, Message: "the raster is over 1 GiB; clip it or make its cells larger"}
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, problem.Unreadable(name, err)
	}
	var r *Raster
	g, err := parse(data)
	if err == nil {
		prj, _ := os.ReadFile(strings.TrimSuffix(path, filepath.Ext(path)) + ".prj") // optional
		r, err = g.place(cmp.Or(options.CRS, g.crs, string(prj)))
	}
	if err != nil {
		return nil, &problem.Problem{File: name, Message: err.Error()}
	}
	return r, nil
}

func parse(data []byte) (*grid, error) {
	if bytes.HasPrefix(data, []byte("II")) || bytes.HasPrefix(data, []byte("MM")) {
		return parseTIFF(data)
	}
	return parseASCII(data)
}

func (g *grid) place(crs string) (*Raster, error) {
	if crs == customCRS {
		return nil, errors.New(`the GeoTIFF's coordinate system has no EPSG code; give it with the crs key, as in crs = "EPSG:32718"`)
	}
	var sides []orb.Point
	var values []float64
	for i, value := range g.values {
		if value > 0 && !math.IsInf(value, 0) {
			x, y := g.left+(float64(i%g.columns)+0.5)*g.wide, g.top-(float64(i/g.columns)+0.5)*g.tall
			sides = append(sides, orb.Point{x - g.wide/2, y}, orb.Point{x + g.wide/2, y}, orb.Point{x, y - g.tall/2}, orb.Point{x, y + g.tall/2})
			values = append(values, value)
		}
	}
	if err := geo.ToWGS84(crs, sides); err != nil {
		return nil, err
	}
	r := &Raster{cells: make([]Cell, 0, len(values))}
	for i, value := range values {
		r.add(geo.Extent(sides[4*i:4*i+4]), value)
	}
	slices.SortStableFunc(r.cells, func(a, b Cell) int { return cmp.Compare(a.Bound.Min[1], b.Bound.Min[1]) })
	return r, nil
}

// add shares a cell that crosses the 180th meridian between its two sides.
func (r *Raster) add(b orb.Bound, value float64) {
	r.tallestDegrees = max(r.tallestDegrees, b.Top()-b.Bottom())
	for _, turn := range [...]float64{-360, 0, 360} {
		part := b
		part.Min[0], part.Max[0] = max(b.Left()-turn, -180), min(b.Right()-turn, 180)
		if share := (part.Right() - part.Left()) / (b.Right() - b.Left()); share > 0 {
			r.cells = append(r.cells, Cell{part, value * share})
		}
	}
}

// CellsIn returns the positive cells that touch a range of longitude and latitude, from south to north.
func (r *Raster) CellsIn(bound orb.Bound) []Cell {
	var cells []Cell
	first := sort.Search(len(r.cells), func(i int) bool { return r.cells[i].Bound.Bottom() >= bound.Bottom()-r.tallestDegrees })
	for _, cell := range r.cells[first:] {
		if cell.Bound.Bottom() > bound.Top() {
			break
		}
		if cell.Bound.Intersects(bound) {
			cells = append(cells, cell)
		}
	}
	return cells
}
