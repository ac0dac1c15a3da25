// Package raster reads a grid of weights from an ESRI ASCII grid or a GeoTIFF.
package raster

import (
	"cmp"
	"errors"
	"io"
	"math"
	"os"
	"slices"
	"sort"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/internal/geo"
	"github.com/hato-epi/hato/internal/problem"
)

var errDamaged = errors.New("the raster is cut short or damaged; check that the file is whole")

// Options say how to read a raster.
type Options struct {
	Name string // for messages
	CRS  string // overrides what the file declares
	Band int    // from 1; 0 if there is only one
	// Within is the range of longitude and latitude to read, or nil for all. Its right side may be beyond 180°.
	Within *orb.Bound
	// Classes gives the weight of each class code; AsWeights takes the values as weights though they look like codes.
	Classes   map[int]float64
	AsWeights bool
}

// A Cell is a rectangle of longitude and latitude. For a projected grid it passes through the middles of the cell's sides.
type Cell struct {
	Bound orb.Bound
	Value float64
}

// A Raster holds a grid's positive cells.
type Raster struct {
	Issues []problem.Issue

	cells          []Cell // by southern edge
	tallestDegrees float64
}

// A grid is what a file and its sidecars say, and the values of the window that is read.
type grid struct {
	columns, rows         int
	left, top, wide, tall float64 // tall is negative where the first row is the southern one
	system
	band int // from 0
	meaning

	// load fills values.
	load func() error
	window
	values []float64 // by row of the window; NaN for no data
	issues []problem.Issue
}

// A system is a coordinate system. A projection that a file spells out has its datum apart, as a geographic system.
type system struct {
	crs, datum     string
	lacksEllipsoid bool
	fault          error // why the file's own cannot be used
}

func (g *grid) note(what, action string) {
	g.issues = append(g.issues, problem.Issue{Problem: what, Action: action})
}

// Read reads one band of a raster.
func Read(path string, options Options) (*Raster, error) {
	name := cmp.Or(options.Name, path)
	f, size, err := open(path)
	if err != nil {
		return nil, problem.Unreadable(name, err)
	}
	defer func() { _ = f.Close() }()
	r, err := read(io.NewSectionReader(f, 0, size), path, options)
	if err != nil {
		return nil, &problem.Problem{File: name, Message: err.Error()}
	}
	for i := range r.Issues {
		r.Issues[i].File = name
	}
	return r, nil
}

func open(path string) (*os.File, int64, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, 0, err
	} else if !info.Mode().IsRegular() {
		return nil, 0, errors.New("this is not an ordinary file")
	}
	f, err := os.Open(path)
	return f, info.Size(), err
}

func read(file *io.SectionReader, path string, options Options) (*Raster, error) {
	g, err := parse(file, options.Band)
	if err != nil {
		return nil, err
	}
	if err := g.readSidecars(path); err != nil {
		return nil, err
	}
	if options.CRS != "" {
		g.system = system{crs: options.CRS}
	}
	if g.lacksEllipsoid {
		g.note("the GeoTIFF's projection gives no ellipsoid", "read with that of WGS84; the crs key gives another")
	}
	if err := g.chooseWindow(options.Within); err != nil {
		return nil, err
	}
	if err := g.load(); err != nil {
		return nil, err
	}
	if err := g.readMaskFile(path); err != nil {
		return nil, err
	}
	if err := g.weigh(options); err != nil {
		return nil, err
	}
	return g.place()
}

// parse reads a file's header.
func parse(file *io.SectionReader, band int) (*grid, error) {
	var start [2]byte
	if _, err := file.ReadAt(start[:], 0); err == nil && (string(start[:]) == "II" || string(start[:]) == "MM") {
		return parseGeoTIFF(file, band)
	}
	if band > 1 {
		return nil, errors.New("an ASCII grid has only one band; remove the band key")
	}
	return parseASCII(file)
}

func (g *grid) place() (*Raster, error) {
	var sides []orb.Point
	var values []float64
	for i, value := range g.values {
		if value > 0 && !math.IsInf(value, 0) {
			column, row := g.kept[i%len(g.kept)], g.firstRow+i/len(g.kept)
			x, y := g.left+(float64(column)+0.5)*g.wide, g.top-(float64(row)+0.5)*g.tall
			if isDegrees := g.crs == "" || g.crs == "EPSG:4326"; isDegrees && x+g.wide/2 > 360 && x-g.wide/2 < 360 {
				x -= 360 // the last column of a global grid may end a little beyond 360°
			}
			sides = append(sides, orb.Point{x - g.wide/2, y}, orb.Point{x + g.wide/2, y},
				orb.Point{x, y - g.tall/2}, orb.Point{x, y + g.tall/2})
			values = append(values, value)
		}
	}
	if err := geo.ToWGS84(g.crs, sides); err != nil {
		return nil, err
	}
	if err := geo.ToWGS84(g.datum, sides); err != nil {
		return nil, err
	}
	r := &Raster{Issues: g.issues, cells: make([]Cell, 0, len(values))}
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
