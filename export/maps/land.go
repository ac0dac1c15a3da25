package maps

import (
	"image"
	"image/color"
	"math"
	"slices"
	"sync"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/hato-epi/hato/internal/density"
)

const (
	pixelsPerPoint = dotsPerInch / 72.0
	isletPoints    = 6 // an island smaller than this would vanish under its own outline
	sea            = -1
	borderPixels   = 2 // room for the outline around the land
)

// A basemap is what all the pictures of a canvas share.
type basemap struct {
	pointsPerKm float64
	origin      orb.Point // km
	pixels      density.Grid
	areaAt      []int32                     // by pixel
	islets      []int                       // polygons
	borders     map[bool]func() image.Image // by whether they are of provinces alone
}

func (c *Canvas) basemap() *basemap {
	c.drawing.Do(func() {
		b := &basemap{pointsPerKm: min(mapWidth/c.widthKm(), mapMaxHeight/c.heightKm())}
		pixelKm := 1 / (b.pointsPerKm * pixelsPerPoint)
		b.origin = c.bound.Pad(borderPixels * pixelKm).Min
		b.pixels = density.Grid{
			X0: b.origin[0] + pixelKm/2, Y0: b.origin[1] + pixelKm/2, CellKm: pixelKm,
			Cols: int(c.widthKm()/pixelKm) + 1 + 2*borderPixels, Rows: int(c.heightKm()/pixelKm) + 1 + 2*borderPixels,
		}
		b.areaAt = slices.Repeat([]int32{sea}, b.pixels.Cols*b.pixels.Rows)
		for i, polygon := range c.land {
			b.claimPixels(polygon, c.owners[i])
		}
		for i, polygon := range c.land {
			if b.isIslet(polygon.Bound()) {
				b.islets = append(b.islets, i)
			}
		}
		b.borders = map[bool]func() image.Image{}
		for _, provincesOnly := range []bool{false, true} {
			b.borders[provincesOnly] = sync.OnceValue(func() image.Image {
				out := vgimg.NewWith(vgimg.UseWH(b.size().X, b.size().Y), vgimg.UseDPI(dotsPerInch),
					vgimg.UseBackgroundColor(color.Transparent))
				c.drawBorders(out, vg.Point{}, provincesOnly)
				return out.Image()
			})
		}
		c.base = b
	})
	return c.base
}

func (b *basemap) claimPixels(polygon orb.Polygon, area int32) {
	bound, cols := polygon.Bound(), b.pixels.Cols
	first, _ := b.pixels.Cell(bound.Min[0], bound.Min[1])
	last, _ := b.pixels.Cell(bound.Max[0], bound.Max[1])
	part := density.Grid{CellKm: b.pixels.CellKm, Cols: last%cols - first%cols + 1, Rows: last/cols - first/cols + 1}
	part.X0, part.Y0 = b.pixels.Centre(first)
	for i, inside := range density.Inside(part, []orb.Polygon{polygon}) {
		if inside {
			b.areaAt[first+i/part.Cols*cols+i%part.Cols] = area
		}
	}
}

// isIslet reports whether a shape is too small to see and has only sea around it.
func (b *basemap) isIslet(shape orb.Bound) bool {
	sizeKm := isletPoints / b.pointsPerKm
	if max(shape.Max[0]-shape.Min[0], shape.Max[1]-shape.Min[1]) > sizeKm {
		return false
	}
	for step := range 16 {
		sin, cos := math.Sincos(float64(step) * math.Pi / 8)
		if i, found := b.pixels.Cell(shape.Center()[0]+sizeKm*cos, shape.Center()[1]+sizeKm*sin); found && b.areaAt[i] != sea {
			return false
		}
	}
	return true
}

func (b *basemap) length(km float64) vg.Length { return vg.Length(km * b.pointsPerKm) }

func (b *basemap) size() vg.Point {
	return vg.Point{X: vg.Length(b.pixels.Cols), Y: vg.Length(b.pixels.Rows)}.Scale(1 / pixelsPerPoint)
}

func (b *basemap) onPage(corner vg.Point, km orb.Point) vg.Point {
	return corner.Add(vg.Point{X: b.length(km[0] - b.origin[0]), Y: b.length(km[1] - b.origin[1])})
}

func (c *Canvas) drawBorders(out vg.Canvas, corner vg.Point, provincesOnly bool) {
	// Many small areas need finer lines, or the lines hide the colours.
	width := vg.Length(min(max(6/math.Sqrt(float64(len(c.land))), 0.15), 0.6))
	if !provincesOnly {
		out.SetLineWidth(width)
		out.SetColor(borderInk)
		for _, polygon := range c.land {
			out.Stroke(c.base.outline(polygon, corner))
		}
	}
	if c.provinces == nil {
		return
	}
	out.SetLineWidth(width + 0.25)
	out.SetColor(provinceInk)
	for _, polygon := range c.land {
		if border := c.provinceBorder(polygon, corner); len(border) > 0 {
			out.Stroke(border)
		}
	}
}

// outline traces a polygon, leaving out corners that are less than a pixel apart. Holes run against the outer ring.
func (b *basemap) outline(polygon orb.Polygon, corner vg.Point) (path vg.Path) {
	for i, ring := range polygon {
		if len(ring) == 0 {
			continue
		}
		if i > 0 && ring.Orientation() == polygon[0].Orientation() {
			ring = ring.Clone()
			ring.Reverse()
		}
		last := ring[0]
		path.Move(b.onPage(corner, last))
		for _, next := range ring[1:] {
			if planar.Distance(last, next) >= b.pixels.CellKm {
				path.Line(b.onPage(corner, next))
				last = next
			}
		}
		path.Close()
	}
	return path
}

// colouredLand is clear at sea.
func (p *page) colouredLand() *image.RGBA {
	cols, rows := p.pixels.Cols, p.pixels.Rows
	picture := image.NewRGBA(image.Rect(0, 0, cols, rows))
	for i, area := range p.areaAt {
		if area == sea {
			continue
		}
		var value float64
		if p.frame == nil {
			value = p.valueOfArea(area)
		} else {
			value = p.valueAt(p.pixels.Centre(i))
		}
		picture.SetRGBA(i%cols, rows-1-i/cols, color.RGBA(p.colourOf(value)))
	}
	return picture
}

func (p *page) drawIslets(out vg.Canvas, corner vg.Point) {
	for _, i := range p.islets {
		var dot vg.Path
		centre := p.onPage(corner, p.canvas.land[i].Bound().Center())
		dot.Move(centre.Add(vg.Point{X: isletPoints / 2}))
		dot.Arc(centre, isletPoints/2, 0, 2*math.Pi)
		dot.Close()
		fillAndOutline(out, dot, p.colourOf(p.strongestOn(i)))
	}
}

// strongestOn returns the value furthest from zero along a polygon's shore.
func (p *page) strongestOn(polygon int) float64 {
	if p.frame == nil {
		return p.valueOfArea(p.canvas.owners[polygon])
	}
	strongest := math.NaN()
	for _, corner := range p.canvas.land[polygon][0] {
		if value := p.valueAt(corner[0], corner[1]); math.IsNaN(strongest) || math.Abs(value) > math.Abs(strongest) {
			strongest = value
		}
	}
	return strongest
}
