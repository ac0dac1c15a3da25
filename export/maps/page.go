package maps

import (
	"fmt"
	"image/color"
	"io"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

// Lengths on the page are in points.
const (
	pageWidth    = 600
	margin       = 28
	gap          = 14
	legendWidth  = 124
	legendRow    = 15
	scaleHeight  = 44
	mapWidth     = pageWidth - 2*margin - legendWidth - gap
	mapMaxHeight = 620
	dotsPerInch  = 216
)

// Labels are the words on a map.
type Labels struct {
	Title, Subtitle string
	// Units heads the legend, as in "Infected farms per km²". Where densities are small, "per km²"
	// becomes a larger area and the legend's figures are scaled to match.
	Units string
	Notes []string
}

// WritePNG draws a surface that this canvas made.
func (c *Canvas) WritePNG(w io.Writer, s *Surface, labels Labels) error {
	p := newPage(c, s, labels)
	out := vgimg.NewWith(vgimg.UseWH(pageWidth, p.height()), vgimg.UseDPI(dotsPerInch), vgimg.UseBackgroundColor(color.White))
	p.draw(out)
	_, err := vgimg.PngCanvas{Canvas: out}.WriteTo(w)
	return err
}

// A page is a map laid out. It draws on any vg.Canvas, whatever the file format.
type page struct {
	canvas          *Canvas
	surface         *Surface
	heading, footer []paragraph
	units           paragraph
	colours         []color.NRGBA
	ranges          []string
	pointsPerKm     float64
}

func newPage(c *Canvas, s *Surface, labels Labels) *page {
	const textWidth = pageWidth - 2*margin
	units, limits := readableUnits(labels.Units, s.limits)
	p := &page{
		canvas: c, surface: s, colours: palette(len(limits)), ranges: classLabels(limits),
		heading:     []paragraph{wrap(labels.Title, bold(17), ink, textWidth), wrap(labels.Subtitle, regular(10.5), softInk, textWidth)},
		units:       wrap(units, bold(9), ink, legendWidth),
		pointsPerKm: min(mapWidth/c.widthKm(), mapMaxHeight/c.heightKm()),
	}
	for _, note := range labels.Notes {
		p.footer = append(p.footer, wrap(note, regular(8), ink, textWidth))
	}
	method := "Nothing to show: the density is zero everywhere."
	if len(s.limits) > 0 {
		method = fmt.Sprintf("Quartic kernel density with edge correction; radius %g km, cells of %g km. Fisher-Jenks classes. Equal-area projection.",
			s.bandwidthKm, s.grid.CellKm)
	}
	p.footer = append(p.footer, wrap(method, regular(8), softInk, textWidth))
	return p
}

func (p *page) length(km float64) vg.Length { return vg.Length(km * p.pointsPerKm) }

func (p *page) legendHeight() vg.Length {
	return p.units.height() + vg.Length(len(p.colours)+1)*legendRow + scaleHeight
}

func (p *page) bodyHeight() vg.Length { return max(p.length(p.canvas.heightKm()), p.legendHeight()) }

func (p *page) height() vg.Length {
	height := 2*margin + 2*gap + p.bodyHeight()
	for _, text := range slices.Concat(p.heading, p.footer) {
		height += text.height()
	}
	return height
}

func (p *page) draw(out vg.Canvas) {
	top := p.height() - margin
	for _, text := range p.heading {
		top = text.draw(out, margin, top)
	}
	bottom := top - gap - p.bodyHeight()
	p.drawLand(out, vg.Point{
		X: margin + (mapWidth-p.length(p.canvas.widthKm()))/2,
		Y: bottom + (p.bodyHeight()-p.length(p.canvas.heightKm()))/2,
	})
	p.drawLegend(out, pageWidth-margin-legendWidth, bottom+p.legendHeight())
	p.drawScaleBar(out, pageWidth-margin-legendWidth, bottom+4)
	top = bottom - gap
	for _, text := range p.footer {
		top = text.draw(out, margin, top)
	}
}

func (p *page) drawLegend(out vg.Canvas, left, top vg.Length) {
	top = p.units.draw(out, left, top) - 3
	entry := func(colour color.Color, label string) {
		top -= legendRow
		fillAndOutline(out, box(left, top+2, 16, legendRow-4), colour)
		write(out, left+21, top+4.5, label)
	}
	for class := len(p.ranges) - 1; class >= 0; class-- {
		entry(p.colours[class], p.ranges[class])
	}
	entry(emptyLand, "0")
}

func (p *page) drawScaleBar(out vg.Canvas, left, bottom vg.Length) {
	km := roundDown(0.85 * legendWidth / p.pointsPerKm)
	half, label, face := p.length(km/2), formatNumber(km, 1), regular(8)
	fillAndOutline(out, box(left, bottom, half, 4), ink)
	fillAndOutline(out, box(left+half, bottom, half, 4), color.White)
	write(out, left-face.Width("0")/2, bottom+8, "0")
	write(out, left+2*half-face.Width(label)/2, bottom+8, label+" km")
}

func write(out vg.Canvas, left, baseline vg.Length, text string) {
	out.SetColor(ink)
	out.FillString(regular(8), vg.Point{X: left, Y: baseline}, text)
}

func box(left, bottom, width, height vg.Length) vg.Path {
	return vg.Rectangle{Min: vg.Point{X: left, Y: bottom}, Max: vg.Point{X: left + width, Y: bottom + height}}.Path()
}

func fillAndOutline(out vg.Canvas, path vg.Path, fill color.Color) {
	out.SetColor(fill)
	out.Fill(path)
	out.SetColor(softInk)
	out.SetLineWidth(0.4)
	out.Stroke(path)
}
