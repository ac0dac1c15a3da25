package maps

import (
	"image"
	"image/color"
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"gonum.org/v1/plot/vg"

	"github.com/hato-epi/hato/internal/density"
)

const (
	pixelsPerPoint = dotsPerInch / 72
	isletPoints    = 6 // an island smaller than this would vanish under its own outline
)

// drawLand draws the classes and the boundaries, with the south-west corner of the land at corner.
func (p *page) drawLand(out vg.Canvas, corner vg.Point) {
	c := p.canvas
	onPage := func(km orb.Point) vg.Point {
		return corner.Add(vg.Point{X: p.length(km[0] - c.bound.Min[0]), Y: p.length(km[1] - c.bound.Min[1])})
	}
	pixelKm := 1 / (p.pointsPerKm * pixelsPerPoint)
	pixels := density.Grid{
		X0: c.bound.Min[0] + pixelKm/2, Y0: c.bound.Min[1] + pixelKm/2, CellKm: pixelKm,
		Cols: int(c.widthKm()/pixelKm) + 1, Rows: int(c.heightKm()/pixelKm) + 1,
	}
	onLand := density.Inside(pixels, c.land)
	picture := image.NewNRGBA(image.Rect(0, 0, pixels.Cols, pixels.Rows))
	for i := range onLand {
		if onLand[i] {
			picture.SetNRGBA(i%pixels.Cols, pixels.Rows-1-i/pixels.Cols, p.colourOf(p.valueAt(pixels.Centre(i))))
		}
	}
	size := vg.Point{X: vg.Length(pixels.Cols) / pixelsPerPoint, Y: vg.Length(pixels.Rows) / pixelsPerPoint}
	out.DrawImage(vg.Rectangle{Min: corner, Max: corner.Add(size)}, picture)

	// Many small areas need finer lines, or the lines hide the colours.
	out.SetLineWidth(vg.Length(min(max(6/math.Sqrt(float64(len(c.land))), 0.15), 0.6)))
	out.SetColor(borderInk)
	for _, polygon := range c.land {
		for _, ring := range polygon {
			out.Stroke(outline(ring, pixelKm, onPage))
		}
	}
	for _, polygon := range c.land {
		if centre := polygon.Bound().Center(); isIslet(polygon.Bound(), pixels, onLand) {
			var dot vg.Path
			dot.Arc(onPage(centre), isletPoints/2, 0, 2*math.Pi)
			dot.Close()
			fillAndOutline(out, dot, p.colourOf(p.highestOn(polygon[0])))
		}
	}
}

func (p *page) valueAt(x, y float64) float64 {
	return p.surface.grid.Interpolate(p.surface.values, x, y)
}

func (p *page) highestOn(ring orb.Ring) (highest float64) {
	for _, corner := range ring {
		highest = max(highest, p.valueAt(corner[0], corner[1]))
	}
	return highest
}

func (p *page) colourOf(value float64) color.NRGBA {
	if value <= 0 || len(p.colours) == 0 {
		return emptyLand
	}
	return p.colours[density.Class(p.surface.limits, value)]
}

// outline traces a ring, leaving out corners that are less than a pixel apart.
func outline(ring orb.Ring, pixelKm float64, onPage func(orb.Point) vg.Point) (path vg.Path) {
	if len(ring) == 0 {
		return nil
	}
	last := ring[0]
	path.Move(onPage(last))
	for _, corner := range ring[1:] {
		if planar.Distance(last, corner) >= pixelKm {
			path.Line(onPage(corner))
			last = corner
		}
	}
	path.Close()
	return path
}

// isIslet reports whether a shape is too small to see and has only sea around it.
func isIslet(b orb.Bound, pixels density.Grid, onLand []bool) bool {
	sizeKm := isletPoints * pixelsPerPoint * pixels.CellKm
	if max(b.Max[0]-b.Min[0], b.Max[1]-b.Min[1]) > sizeKm {
		return false
	}
	for step := range 16 {
		sin, cos := math.Sincos(float64(step) * math.Pi / 8)
		if i, found := pixels.Cell(b.Center()[0]+sizeKm*cos, b.Center()[1]+sizeKm*sin); found && onLand[i] {
			return false
		}
	}
	return true
}
