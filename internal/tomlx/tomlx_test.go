package tomlx

import (
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

type perType map[string]float64

func (perType) TakesLoneValue() {}

type ring struct {
	Name     string  `toml:"name,required"`
	RadiusKm float64 `toml:"radius_km" min:"0"`
	On       bool    `toml:"on" default:"true"`
}

type document struct {
	Seed  uint64  `toml:"seed"`
	Mode  string  `toml:"mode" oneof:"a,b" default:"a"`
	Beta  perType `toml:"beta" max:"1"`
	Rings []ring  `toml:"ring"`
}

func parse(t rapid.TB, text string) *Node {
	root, err := Parse("p.toml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return root
}

func TestEveryMistakeIsReportedAtOnce(t *testing.T) {
	var d document
	err := Decode(parse(t, "seed = 1.5\nmode = 'c'\nbeta = { pigs = 2 }\n[[ring]]\nradius = 3\non = 'yes'"), "", &d)
	for _, want := range []string{
		"p.toml, line 1, key seed: write a whole number here, not 1.5",
		`line 2, key mode: "c" is not a choice; write one of: a, b`,
		"line 3, key beta.pigs: 2 is too large; the most allowed is 1",
		`line 4, key ring.1: the key "name" is missing`,
		`line 5, key ring.1.radius: unknown key; did you mean "radius_km"?`,
		`line 6, key ring.1.on: write true or false here, not "yes"`,
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("missing %q in:\n%v", want, err)
		}
	}
}

func TestBadSyntaxNamesTheLine(t *testing.T) {
	for text, want := range map[string]string{
		"seed = 1\nbeta = 0,5": "line 2: not valid TOML",
		"mode = 'A\xd1O'":      "not UTF-8",
		"seed = 1\nseed = 2":   "already defined",
	} {
		if _, err := Parse("p.toml", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestLayers(t *testing.T) {
	base := parse(t, "\ufeffbeta = 0.1\n[[ring]]\nname = 'a'\nradius_km = 3")
	merged, err := Set(Merge(base, parse(t, "beta.pigs = 0.2")), "ring.1.radius_km", Float(5))
	if err != nil {
		t.Fatal(err)
	}
	var got document
	want := document{Mode: "a", Beta: perType{"default": 0.1, "pigs": 0.2}, Rings: []ring{{"a", 5, true}}}
	if err := Decode(merged, "", &got); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
	if text := base.Inline(); text != `{ beta = 0.1, ring = [{ name = "a", radius_km = 3 }] }` {
		t.Errorf("the base changed: %s", text)
	}
}

func TestEncodingRoundTrips(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := document{
			Seed: rapid.Uint64Max(1<<62).Draw(t, "seed"), Mode: "b",
			Beta: perType{rapid.String().Draw(t, "type"): rapid.Float64Range(0, 1).Draw(t, "beta")},
			Rings: []ring{{
				rapid.StringN(1, 9, -1).Draw(t, "name"), rapid.Float64Range(0, 1e20).Draw(t, "km"), rapid.Bool().Draw(t, "on"),
			}},
		}
		var got document
		if err := Decode(parse(t, Encode(&want).Document("")), "", &got); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("got %+v, %v", got, err)
		}
	})
}
