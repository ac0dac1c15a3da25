package maps

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hato-epi/hato/ingest"
)

var coarse = ingest.MapSpec{BandwidthKm: 30, CellKm: 6}

func scatter(seed uint64, n int, weight float64) []Point {
	random, points := rand.New(rand.NewPCG(seed, 0)), make([]Point, n)
	for i := range points {
		points[i] = Point{-75 + 2*random.Float64(), 4 + 2*random.Float64(), weight}
	}
	return points
}

func TestEqualRiskIsFlatUpToTheCoastAndMaskedWhereFarmsAreFew(t *testing.T) {
	c := country(t)
	lone := Point{-71.5, 5, 1}
	farms, infections := cloud(t, c, append(scatter(1, 3000, 1), lone)...), cloud(t, c, append(scatter(1, 3000, 0.02), lone)...)
	m := frame(t, c, coarse).Ratio(infections, farms, 5).Map(Style{}, Labels{})
	cells := cellsOf(t, m)
	for _, cell := range cells {
		if math.Abs(cell.Density-0.02) > 1e-9 || cell.Lon > -72.7 {
			t.Fatalf("%+v: want 0.02, and only in the west", cell)
		}
	}
	if _, legend := m.legend(); len(cells) < 1300 || legend[len(legend)-1].label != "Under 5 farms nearby" {
		t.Errorf("%d cells, legend %v", len(cells), legend)
	}
}

func TestSwappingADifferenceMirrorsItsClasses(t *testing.T) {
	c := country(t)
	f := frame(t, c, coarse)
	for classes := 2; classes <= 9; classes++ {
		a, b := f.Density(cloud(t, c, scatter(uint64(classes), 20, 1)...)), f.Density(cloud(t, c, scatter(0, 20, 1)...))
		style := Style{Classes: classes, Quantile: classes%3 == 0}
		ab, ba := a.Minus(b).Map(style, Labels{}), b.Minus(a).Map(style, Labels{})
		for cell, value := range ab.values {
			if math.Abs(value-a.values[cell]+b.values[cell]) > 1e-11 || value != 0 && ab.class(value)+ba.class(ba.values[cell]) != len(ab.limits)+1 {
				t.Fatalf("%d classes: %g is in class %d, and its opposite in %d", classes, value, ab.class(value), ba.class(-value))
			}
		}
		if low, high := ab.colourOf(-1), ab.colourOf(1); low.B <= low.R || high.R <= high.B {
			t.Errorf("%d classes: less is %v and more is %v; want blue and red", classes, low, high)
		}
	}
}

func TestADifferenceIsZeroBeyondTheReachOfWhatDiffers(t *testing.T) {
	c, shared := country(t), scatter(1, 200, 0.3)
	f, extra := frame(t, c, coarse), Point{-74, 5, 1}
	difference := f.Density(cloud(t, c, append([]Point{extra}, shared...)...)).Minus(f.Density(cloud(t, c, shared...)))
	if got, want := coloured(difference), coloured(f.Density(cloud(t, c, extra))); got != want {
		t.Errorf("%d cells differ, want %d", got, want)
	}
}

func areaMap(t *testing.T, values map[string]float64, style Style, labels Labels) *Map {
	t.Helper()
	layer, err := country(t).Areas(values)
	if err != nil {
		t.Fatal(err)
	}
	return layer.Map(style, labels)
}

func TestFixedClassesColourEachAreaInItsPlace(t *testing.T) {
	m := areaMap(t, map[string]float64{"a": 0.125, "b": 0.3, "c": 0}, Style{Breaks: []float64{0.125, 0.5}}, Labels{Units: "Share, %"})
	var labels []string
	_, legend := m.legend()
	for _, entry := range legend {
		labels = append(labels, entry.label)
	}
	if want := []string{"> 50", "12.5 – 50", "> 0 – 12.5", "0", "No data"}; !slices.Equal(labels, want) {
		t.Errorf("got %q, want %q", labels, want)
	}
	west, east := placesOf(t, m, m.colours[0]), placesOf(t, m, m.colours[1])
	if west.Dx() < 300 || west.Max.X > east.Min.X || !placesOf(t, m, m.colours[2]).Empty() {
		t.Errorf("a is at %v and b at %v", west, east)
	}
}

func TestALoneDifferenceIsNotShownAsNone(t *testing.T) {
	m := areaMap(t, map[string]float64{"a": -3, "b": 0}, Style{}, Labels{})
	if colour := m.colourOf(-3); colour.B < 2*colour.R {
		t.Errorf("-3 is %v, want blue", colour)
	}
}

func TestWordsStayTextInSVG(t *testing.T) {
	const title = `</text><script>&"ñ"`
	var file bytes.Buffer
	if err := areaMap(t, map[string]float64{"a": 1}, Style{}, Labels{Title: title, Notes: []string{"made\x00up"}}).writeSVG(&file); err != nil {
		t.Fatal(err)
	}
	var texts []string
	for decoder := xml.NewDecoder(&file); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		if text, isText := token.(xml.CharData); isText && strings.TrimSpace(string(text)) != "" {
			texts = append(texts, string(text))
		}
	}
	if !slices.Contains(texts, title) || !slices.Contains(texts, "made up") {
		t.Errorf("the texts are %q", texts)
	}
}

func coloured(l *Layer) int {
	sizes, _ := l.magnitudes()
	return len(sizes)
}
