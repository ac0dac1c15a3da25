package params

import (
	"encoding/json"
	"reflect"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/hato-epi/hato/data"
)

// asJSON makes models comparable: a Distribution holds functions.
func asJSON(t rapid.TB, model *Model) string {
	text, err := json.Marshal(model)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func wantRoundTrip(t rapid.TB, model *Model) {
	t.Helper()
	text := model.TOML()
	again, err := Parse("written.toml", []byte(text))
	if err != nil || asJSON(t, again) != asJSON(t, model) || again.TOML() != text {
		t.Fatalf("the model came back changed (%v) from:\n%s", err, text)
	}
}

// vary switches things off, and adds types whose names and probabilities are awkward to write.
func vary(t *rapid.T, value reflect.Value, tag reflect.StructTag) {
	switch value.Kind() {
	case reflect.Pointer:
		vary(t, value.Elem(), tag)
	case reflect.Struct:
		for field, inner := range value.Fields() {
			if field.IsExported() && field.Type != reflect.TypeFor[Distribution]() {
				vary(t, inner, field.Tag)
			}
		}
	case reflect.Bool:
		value.SetBool(value.Bool() && rapid.Bool().Draw(t, "on"))
	case reflect.Map:
		if shares, ok := value.Interface().(PerType[float64]); ok && shares != nil && tag.Get("max") == "1" {
			least, _ := strconv.ParseFloat(tag.Get("min"), 64)
			shares[rapid.StringN(1, 6, -1).Draw(t, "type")] = rapid.Float64Range(least, 1).Draw(t, "probability")
		}
	}
}

func TestPresetsAndTheirVariantsSurviveBeingWritten(t *testing.T) {
	for _, name := range data.Presets() {
		t.Run(name, func(t *testing.T) {
			text, _ := data.Preset(name)
			read := func(t rapid.TB) *Model {
				model, err := Parse(name, text)
				if err != nil {
					t.Fatal(err)
				}
				return model
			}
			wantRoundTrip(t, read(t))
			rapid.Check(t, func(t *rapid.T) {
				model := read(t)
				vary(t, reflect.ValueOf(model), "")
				model.Caveats = append(model.Caveats, rapid.String().Draw(t, "caveat"))
				model.Stop.MaxDays = rapid.IntRange(1, 36500).Draw(t, "days")
				wantRoundTrip(t, model)
			})
		})
	}
}
