package maps

import (
	"image/color"
	"math"
	"strings"
	"sync"

	"golang.org/x/text/unicode/norm"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/font/liberation"
	"gonum.org/v1/plot/vg"

	xfont "golang.org/x/image/font"
)

var (
	ink        = color.NRGBA{0x22, 0x26, 0x2b, 0xff}
	softInk    = color.NRGBA{0x55, 0x5b, 0x63, 0xff}
	borderInk  = color.NRGBA{0x40, 0x44, 0x4a, 0x70}
	emptyLand  = color.NRGBA{0xe6, 0xe8, 0xea, 0xff}
	paleToDark = []color.NRGBA{
		{0xff, 0xf3, 0xbf, 0xff}, {0xfd, 0xc4, 0x62, 0xff}, {0xf2, 0x80, 0x33, 0xff}, {0xc4, 0x34, 0x2d, 0xff}, {0x66, 0x0a, 0x32, 0xff},
	}
)

// palette returns colours that darken steadily, so that their order survives colour blindness and grey print.
func palette(classes int) []color.NRGBA {
	colours := make([]color.NRGBA, classes)
	for i := range colours {
		at := float64(len(paleToDark)-1) * float64(i) / float64(max(classes-1, 1))
		a, b, part := paleToDark[int(at)], paleToDark[int(math.Ceil(at))], at-math.Floor(at)
		mix := func(a, b uint8) uint8 { return uint8(math.Round(float64(a)*(1-part) + float64(b)*part)) }
		colours[i] = color.NRGBA{mix(a.R, b.R), mix(a.G, b.G), mix(a.B, b.B), 0xff}
	}
	return colours
}

var fonts = sync.OnceValue(func() *font.Cache { return font.NewCache(liberation.Collection()) })

// A paragraph is text broken into lines.
type paragraph struct {
	lines  []string
	face   font.Face
	colour color.Color
}

func sans(size vg.Length, weight xfont.Weight) font.Face {
	return fonts().Lookup(font.Font{Typeface: "Liberation", Variant: "Sans", Weight: weight}, size)
}

func regular(size vg.Length) font.Face { return sans(size, xfont.WeightNormal) }
func bold(size vg.Length) font.Face    { return sans(size, xfont.WeightBold) }

// wrap breaks text between words, and inside a word that is wider than a line.
func wrap(text string, face font.Face, colour color.Color, width vg.Length) paragraph {
	const maxLines = 12
	p := paragraph{face: face, colour: colour}
	rest := []rune(strings.Join(strings.Fields(norm.NFC.String(text)), " "))
	for len(rest) > 0 {
		end, space := 1, 0
		for ; end < len(rest); end++ {
			if rest[end] == ' ' {
				space = end
			}
			if face.Width(string(rest[:end+1])) > width {
				break
			}
		}
		if end < len(rest) && space > 0 {
			end = space
		}
		p.lines = append(p.lines, strings.TrimSpace(string(rest[:end])))
		if rest = rest[end:]; len(rest) > 0 && len(p.lines) == maxLines {
			p.lines[maxLines-1] += "…"
			break
		}
	}
	return p
}

func (p paragraph) leading() vg.Length { return 1.35 * p.face.Font.Size }
func (p paragraph) height() vg.Length  { return vg.Length(len(p.lines)) * p.leading() }

// draw writes the paragraph down from top, and returns where it ends.
func (p paragraph) draw(out vg.Canvas, left, top vg.Length) vg.Length {
	out.SetColor(p.colour)
	for _, line := range p.lines {
		out.FillString(p.face, vg.Point{X: left, Y: top - p.face.Font.Size}, line)
		top -= p.leading()
	}
	return top
}
