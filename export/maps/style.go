package maps

import (
	"image/color"
	"math"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/font/liberation"
	"gonum.org/v1/plot/vg"

	xfont "golang.org/x/image/font"
)

var (
	ink         = color.NRGBA{0x22, 0x26, 0x2b, 0xff}
	softInk     = color.NRGBA{0x55, 0x5b, 0x63, 0xff}
	borderInk   = color.NRGBA{0x40, 0x44, 0x4a, 0x70}
	provinceInk = color.NRGBA{0x30, 0x34, 0x3a, 0x90}
	emptyLand   = color.NRGBA{0xe6, 0xe8, 0xea, 0xff}
	noValue     = color.NRGBA{0xbc, 0xbf, 0xc4, 0xff}
)

// Ramps darken steadily, from the low end or from the middle, so that their order survives colour blindness.
var (
	sequential = map[string][]uint32{
		"heat":    {0xfff3bf, 0xfdc462, 0xf28033, 0xc4342d, 0x660a32},
		"viridis": {0xfde725, 0x5ec962, 0x21918c, 0x3e4989, 0x440154},
		"blues":   {0xbfe3f5, 0x7dbbe3, 0x408bc7, 0x1f599e, 0x0a2659},
		"purples": {0xf5cfe6, 0xd99bd1, 0xab63b8, 0x73358f, 0x330d52},
	}
	diverging = map[string][]uint32{
		"blue-red":      {0x17447f, 0x4a8fc4, 0xa8cfe6, 0xfdf8e3, 0xf7b98f, 0xd65f45, 0x85122a},
		"purple-orange": {0x45217a, 0x8670b3, 0xc4bade, 0xfdf8e3, 0xfac573, 0xd9801a, 0x803d08},
	}
)

// ramp returns the named ramp, or the usual one if it is of the other kind.
func ramp(name string, signed bool) []uint32 {
	ramps, usual := sequential, "heat"
	if signed {
		ramps, usual = diverging, "blue-red"
	}
	if stops, found := ramps[name]; found {
		return stops
	}
	return ramps[usual]
}

// palette spreads classes evenly along a ramp. A lone class takes its middle.
func palette(stops []uint32, classes int) []color.NRGBA {
	colours := make([]color.NRGBA, classes)
	for i := range colours {
		at := float64(len(stops)-1) / 2
		if classes > 1 {
			at = float64((len(stops)-1)*i) / float64(classes-1)
		}
		a, b, part := stops[int(at)], stops[int(math.Ceil(at))], at-math.Floor(at)
		mix := func(shift int) uint8 {
			return uint8(math.Round(float64(a>>shift&0xff)*(1-part) + float64(b>>shift&0xff)*part))
		}
		colours[i] = color.NRGBA{mix(16), mix(8), mix(0), 0xff}
	}
	return colours
}

// thresholdPalette is cool for the first few classes, and warm for the rest.
func thresholdPalette(name string, cool, classes int) []color.NRGBA {
	below := []uint32{0xd3ecfa, 0x9ccbea, 0x5b9fd0}
	if name == "purple-orange" {
		below = []uint32{0xe4dcf3, 0xbfb0de, 0x9480c0}
	}
	return append(palette(below, cool), palette([]uint32{0xfba63c, 0xd43d27, 0x660a32}, classes-cool)...)
}

// printable blanks what neither a font nor XML can hold.
func printable(r rune) rune {
	if unicode.IsControl(r) || r == 0xfffe || r == 0xffff {
		return ' '
	}
	return r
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
	rest := []rune(strings.Join(strings.Fields(norm.NFC.String(strings.Map(printable, text))), " "))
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
