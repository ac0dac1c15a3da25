package maps

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"math"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

func (m *Map) writePNG(w io.Writer) error {
	p := newPage(m)
	out := vgimg.NewWith(vgimg.UseWH(pageWidth, p.height()), vgimg.UseDPI(dotsPerInch), vgimg.UseBackgroundColor(color.White))
	p.draw(out, func(corner vg.Point) {
		// Copying whole pixels is many times faster than the canvas's own resampling.
		left, bottom := int(math.Round(corner.X.Dots(dotsPerInch))), out.Image().Bounds().Dy()-int(math.Round(corner.Y.Dots(dotsPerInch)))
		place := image.Rect(left, bottom-p.pixels.Rows, left+p.pixels.Cols, bottom)
		draw.Draw(out.Image(), place, p.colouredLand(), image.Point{}, draw.Over)
		draw.Draw(out.Image(), place, p.borders[m.byProvince](), image.Point{}, draw.Over)
	})
	return (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(w, out.Image())
}

// svgRepairs name the embedded picture's true type, and fonts of the same widths for readers without Liberation.
var svgRepairs = strings.NewReplacer(
	`href="data:image/jpg;`, `href="data:image/png;`,
	`style="font-family:Liberation Sans;`, `style="font-family:Liberation Sans,Arial,Helvetica,sans-serif;`,
)

// writeSVG keeps words as text and areas as shapes. A density is an embedded picture.
func (m *Map) writeSVG(w io.Writer) error {
	p := newPage(m)
	out := vgsvg.New(pageWidth, p.height())
	out.SetColor(color.White)
	out.Fill(box(0, 0, pageWidth, p.height()))
	p.draw(out, func(corner vg.Point) {
		if m.frame == nil {
			for i, polygon := range m.canvas.land {
				outline := p.outline(polygon, corner)
				out.SetColor(m.colourOf(m.valueOfArea(m.canvas.owners[i])))
				out.Fill(outline)
				if m.byProvince { // or else hairlines show between its areas
					out.SetLineWidth(0.5)
					out.Stroke(outline)
				}
			}
		} else {
			out.DrawImage(vg.Rectangle{Min: corner, Max: corner.Add(p.size())}, p.colouredLand())
		}
		m.canvas.drawBorders(out, corner, m.byProvince)
	})
	var text bytes.Buffer
	if _, err := out.WriteTo(&text); err != nil {
		return err
	}
	_, err := svgRepairs.WriteString(w, text.String())
	return err
}
