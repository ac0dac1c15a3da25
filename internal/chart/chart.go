// Package chart draws the plots of reports and studies as SVG.
package chart

import (
	"bytes"
	"fmt"
	"image/color"
	"math"
	"regexp"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// A Chart is [Lines] or [Bars].
type Chart interface {
	// fill adds the data to a plot, and returns the height that it needs.
	fill(p *plot.Plot) vg.Length
}

const width = vg.Length(400)

var (
	sans  = font.Font{Typeface: "Liberation", Variant: "Sans", Size: 12}
	ink   = color.Gray{0x30}
	faint = color.Gray{0xe2}
	// Okabe and Ito's colours, which stay apart under colour blindness.
	colours = []color.NRGBA{{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255}, {230, 159, 0, 255}, {86, 180, 233, 255}, {60, 60, 60, 255}}

	svgOpening = regexp.MustCompile(`(?s)^.*?<svg[^>]*>`)
)

// SVG draws a chart that scales to its container. number writes the values on its axes.
// Each line of the caption, if there is any, is set above the chart.
func SVG(c Chart, number func(float64) string, caption string) ([]byte, error) {
	p := plot.New()
	p.Title.Text, p.Title.TextStyle.Font, p.Title.Padding = caption, sans, 8
	p.Title.TextStyle.Font.Size = 10
	p.Legend.TextStyle.Font = sans
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = sans, sans
		axis.Label.TextStyle.Color, axis.Tick.Label.Color = ink, ink
		axis.Width, axis.Tick.Length, axis.Tick.Width, axis.Padding, axis.Label.Padding = 0, 3, 0, 2, 4
		axis.Tick.Marker = roundTicks(number)
	}
	height := c.fill(p)
	if caption != "" {
		height += p.Title.TextStyle.Height(caption) + p.Title.Padding
	}
	canvas := vgsvg.New(width, height)
	p.Draw(draw.Crop(draw.New(canvas), 2, -8, 2, -4))
	var text bytes.Buffer
	if _, err := canvas.WriteTo(&text); err != nil {
		return nil, err
	}
	opening := fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %g %.0f">`, float64(width), float64(height))
	return bytes.ReplaceAll(svgOpening.ReplaceAllLiteral(text.Bytes(), opening), []byte("font-family:Liberation Sans"), []byte("font-family:Liberation Sans,Arial,sans-serif")), nil
}

// roundTicks marks about four multiples of 1, 2 or 5 times a power of ten.
func roundTicks(number func(float64) string) plot.TickerFunc {
	return func(low, high float64) (ticks []plot.Tick) {
		step := math.Pow(10, math.Floor(math.Log10((high-low)/5)))
		for _, factor := range []float64{2, 2.5, 2} {
			if (high-low)/step > 5 {
				step *= factor
			}
		}
		for i := math.Ceil(low/step - 1e-9); i*step <= high+step*1e-9 && len(ticks) < 10; i++ {
			ticks = append(ticks, plot.Tick{Value: i * step, Label: number(i*step + 0)})
		}
		return ticks
	}
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// widen makes an axis hold the finite values.
func widen(axis *plot.Axis, values ...float64) {
	for _, value := range values {
		if finite(value) {
			axis.Min, axis.Max = min(axis.Min, value), max(axis.Max, value)
		}
	}
}

func shorten(label string, letters int) string {
	if runes := []rune(label); len(runes) > letters {
		return string(runes[:letters/2]) + "…" + string(runes[len(runes)-letters/2+1:])
	}
	return label
}
