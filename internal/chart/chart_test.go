package chart

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"testing"
)

func plain(x float64) string { return fmt.Sprint(float32(x)) }

func TestChartsAreWellFormedWhateverTheData(t *testing.T) {
	const name, nan = "<script>&", "NaN"
	for _, c := range []Chart{
		Bars{Rows: []Bar{{Label: name, Value: -2, Low: -3, High: 1, Text: name}, {Value: math.NaN()}}},
		Bars{Axis: name},
		Lines{XAxis: name},
		Lines{Series: []Series{{Name: name, X: []float64{1}, Y: []float64{0}}, {X: []float64{1, 2}, Y: []float64{math.NaN(), math.Inf(1)}}}},
	} {
		svg, err := SVG(c, plain, "")
		found := false
		for decoder := xml.NewDecoder(bytes.NewReader(svg)); err == nil; {
			var token xml.Token
			token, err = decoder.Token()
			text, _ := token.(xml.CharData)
			found = found || bytes.Contains(text, []byte(name))
		}
		if !errors.Is(err, io.EOF) || !found || bytes.Contains(svg, []byte(nan)) {
			t.Errorf("%+v: %v\n%s", c, err, svg)
		}
	}
}

func TestTicksAreRound(t *testing.T) {
	for span, want := range map[[2]float64][]string{{0, 730}: {"0", "200", "400", "600"}, {-0.3, 0.9}: {"0", "0.5"}, {0, 1}: {"0", "0.2", "0.4", "0.6", "0.8", "1"}} {
		var got []string
		for _, tick := range roundTicks(plain).Ticks(span[0], span[1]) {
			got = append(got, tick.Label)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%v: %v, want %v", span, got, want)
		}
	}
}
