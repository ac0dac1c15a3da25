package chart

import (
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Lines are curves over one pair of axes. The vertical one includes zero.
type Lines struct {
	XAxis, YAxis string
	Series       []Series
}

// A Series is one curve. Points whose Y is NaN are left out.
type Series struct {
	Name string // for the legend, which leaves out a series without one
	X, Y []float64
	// Low and High, if given, bound a band around it.
	Low, High []float64
	Dots      bool // in place of a line
}

func (l Lines) fill(p *plot.Plot) vg.Length {
	p.X.Label.Text, p.Y.Label.Text = l.XAxis, l.YAxis
	widen(&p.Y, 0)
	named := 0
	for _, s := range l.Series {
		widen(&p.X, s.X...)
		widen(&p.Y, slices.Concat(s.Y, s.Low, s.High)...)
		named += min(len(s.Name), 1)
	}
	if p.Y.Max == p.Y.Min {
		p.Y.Max++
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = nil, faint
	p.Add(grid, curves(l.Series))
	// The legend gets a strip of its own above the data.
	const plotHeight, rowHeight = 190, 15
	p.Legend.Top, p.Legend.Left = true, true
	top, ticks := p.Y.Max, p.Y.Tick.Marker
	p.Y.Max += (p.Y.Max - p.Y.Min) * (0.03 + float64(named)*rowHeight/plotHeight)
	p.Y.Tick.Marker = plot.TickerFunc(func(low, _ float64) []plot.Tick { return ticks.Ticks(low, top) })
	for i, s := range l.Series {
		if s.Name != "" && s.Dots {
			p.Legend.Add(shorten(s.Name, 50), &plotter.Scatter{GlyphStyle: dotOf(i)})
		} else if s.Name != "" {
			p.Legend.Add(shorten(s.Name, 50), &plotter.Line{LineStyle: lineOf(i)})
		}
	}
	return plotHeight + 45 + vg.Length(named*rowHeight)
}

// lineOf varies the dashes too, for grey print.
func lineOf(i int) draw.LineStyle {
	return draw.LineStyle{Color: colours[i%len(colours)], Width: 1.8, Dashes: [][]vg.Length{nil, {6, 2}, {2, 2}}[i%3]}
}

func dotOf(i int) draw.GlyphStyle {
	return draw.GlyphStyle{Color: colours[i%len(colours)], Radius: 2.2, Shape: draw.CircleGlyph{}}
}

type curves []Series

func (all curves) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	points := func(xs, ys []float64) (line []vg.Point) {
		for i := range ys {
			if finite(xs[i]) && finite(ys[i]) {
				line = append(line, vg.Point{X: x(xs[i]), Y: y(ys[i])})
			}
		}
		return line
	}
	for i, s := range all {
		shade, upper := colours[i%len(colours)], points(s.X, s.High)
		shade.A = 45
		slices.Reverse(upper)
		c.FillPolygon(shade, append(points(s.X, s.Low), upper...))
	}
	for i, s := range all {
		if line := points(s.X, s.Y); s.Dots || len(line) == 1 {
			for _, point := range line {
				c.DrawGlyphNoClip(dotOf(i), point)
			}
		} else {
			c.StrokeLines(lineOf(i), line)
		}
	}
}
