package chart

import (
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Bars run sideways from zero, the first at the top.
type Bars struct {
	Axis string
	Rows []Bar
}

// A Bar is one value. Negative ones have another colour.
type Bar struct {
	Label string
	Value float64
	// Low and High, if they differ, are drawn as an interval.
	Low, High float64
	// Text is written in a column on the right, so that a value too small to see can still be read.
	Text string
}

func (b Bars) fill(p *plot.Plot) vg.Length {
	p.X.Label.Text = b.Axis
	widen(&p.X, 0)
	var labels []plot.Tick
	for i, row := range b.Rows {
		widen(&p.X, row.Value, row.Low, row.High)
		labels = append(labels, plot.Tick{Value: float64(-i), Label: shorten(row.Label, 30) + " "})
	}
	if p.X.Max == p.X.Min {
		p.X.Max++
	}
	p.Y.Min, p.Y.Max, p.Y.Tick.Marker = 0.5-float64(max(len(b.Rows), 1)), 0.5, plot.ConstantTicks(labels)
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = faint, nil
	p.Add(grid, bars(b.Rows))
	return vg.Length(20*len(b.Rows) + 48)
}

type bars []Bar

func (all bars) textWidth(p *plot.Plot) (widest vg.Length) {
	for _, row := range all {
		widest = max(widest, p.X.Tick.Label.Width(row.Text))
	}
	return widest + 8
}

// GlyphBoxes keeps room for the texts.
func (all bars) GlyphBoxes(p *plot.Plot) []plot.GlyphBox {
	return []plot.GlyphBox{{X: 1, Y: 0.5, Rectangle: vg.Rectangle{Max: vg.Point{X: all.textWidth(p)}}}}
}

func (all bars) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	style, right := p.X.Tick.Label, c.Max.X+all.textWidth(p)
	style.XAlign, style.YAlign = draw.XRight, p.Y.Tick.Label.YAlign
	for i, row := range all {
		middle, colour := y(float64(-i)), colours[0]
		if row.Value < 0 {
			colour = colours[1]
		}
		hasInterval := finite(row.Low) && finite(row.High) && row.Low != row.High
		if hasInterval {
			colour.A = 130
		}
		if finite(row.Value) && row.Value != 0 {
			c.StrokeLine2(draw.LineStyle{Color: colour, Width: 13}, x(0), middle, x(row.Value)+0.5, middle)
		}
		if hasInterval {
			c.StrokeLine2(draw.LineStyle{Color: ink, Width: 1.3}, x(row.Low), middle, x(row.High), middle)
		}
		c.FillText(style, vg.Point{X: right, Y: middle + style.FontExtents().Descent}, row.Text)
	}
}
