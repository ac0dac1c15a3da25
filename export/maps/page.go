package maps

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot/vg"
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
	dotsPerInch  = 180
)

// Labels are the words on a map.
type Labels struct {
	Title, Subtitle string
	// Units heads the legend, as in "Infected farms per km²". Where values are small, "per km²" and "per farm"
	// become larger amounts and the legend's figures are scaled to match. With a "%", shares are shown as percentages.
	Units string
	Notes []string
	// NoValue, if set, is what the legend calls the places without a value.
	NoValue string
}

// A page is a map laid out. It draws on any vg.Canvas, whatever the file format.
type page struct {
	*Map
	*basemap
	heading, footer []paragraph
	units           paragraph
	legend          []legendEntry
}

func newPage(m *Map) *page {
	const textWidth = pageWidth - 2*margin
	units, legend := m.legend()
	p := &page{
		Map: m, basemap: m.canvas.basemap(), legend: legend, units: wrap(units, bold(9), ink, legendWidth),
		heading: []paragraph{wrap(m.labels.Title, bold(17), ink, textWidth), wrap(m.labels.Subtitle, regular(10.5), softInk, textWidth)},
	}
	for _, note := range m.labels.Notes {
		p.footer = append(p.footer, wrap(note, regular(8), ink, textWidth))
	}
	p.footer = append(p.footer, wrap(m.describeMethod(), regular(8), softInk, textWidth))
	return p
}

func (p *page) legendHeight() vg.Length {
	return p.units.height() + vg.Length(len(p.legend))*legendRow + scaleHeight
}

func (p *page) bodyHeight() vg.Length { return max(p.length(p.canvas.heightKm()), p.legendHeight()) }

func (p *page) height() vg.Length {
	height := 2*margin + 2*gap + p.bodyHeight()
	for _, text := range slices.Concat(p.heading, p.footer) {
		height += text.height()
	}
	return height
}

// draw leaves the land to drawLand, which is told where its south-west corner goes.
func (p *page) draw(out vg.Canvas, drawLand func(corner vg.Point)) {
	top := p.height() - margin
	for _, text := range p.heading {
		top = text.draw(out, margin, top)
	}
	bottom := top - gap - p.bodyHeight()
	corner := vg.Point{
		X: margin + (mapWidth-p.length(p.canvas.widthKm()))/2,
		Y: bottom + (p.bodyHeight()-p.length(p.canvas.heightKm()))/2,
	}
	drawLand(corner)
	p.drawIslets(out, corner)
	p.drawLegend(out, pageWidth-margin-legendWidth, bottom+p.legendHeight())
	p.drawScaleBar(out, pageWidth-margin-legendWidth, bottom+4)
	top = bottom - gap
	for _, text := range p.footer {
		top = text.draw(out, margin, top)
	}
}

func (p *page) drawLegend(out vg.Canvas, left, top vg.Length) {
	top = p.units.draw(out, left, top) - 3
	for _, entry := range p.legend {
		top -= legendRow
		if entry.colour.A == 0 {
			out.SetColor(ink)
			out.FillString(bold(8), vg.Point{X: left, Y: top + 3}, entry.label)
			continue
		}
		fillAndOutline(out, box(left, top+2, 16, legendRow-4), entry.colour)
		write(out, left+21, top+4.5, entry.label)
	}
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
