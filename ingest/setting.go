package ingest

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/hato-epi/hato/internal/tomlx"
)

// A Setting replaces one value of a project or scenario. Key is dotted, and counts the items of a list from 1.
// Value is TOML.
type Setting struct {
	Key   string `json:"key"`
	Value string `json:"value"`
}

// apply names the source of the settings in errors.
func apply(root *tomlx.Node, source string, settings []Setting) (*tomlx.Node, error) {
	for _, s := range settings {
		parsed, err := tomlx.Parse(source, []byte("v = "+s.Value))
		if err == nil {
			root, err = tomlx.Set(root, s.Key, parsed.Get("v"))
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", s.Key, err)
		}
	}
	return root, nil
}

// A Range is the values that a study tries for one parameter of a scenario.
type Range struct {
	Key string  `toml:"key,required"`
	Min float64 `toml:"min,required"`
	Max float64 `toml:"max,required"`
	// Log spreads the values evenly over their logarithms.
	Log bool `toml:"log"`
	// Whole rounds them, for keys that count.
	Whole bool `toml:"whole"`
	// As puts the value in place of the x of a distribution, such as "poisson(x)".
	As string `toml:"as"`
}

// Check refuses a range with nothing in it.
func (r *Range) Check() error {
	switch {
	case r.Min >= r.Max:
		return errors.New("min must be below max")
	case r.Log && r.Min <= 0:
		return errors.New("with log, min must be above 0")
	case r.Whole && (r.Min != math.Trunc(r.Min) || r.Max != math.Trunc(r.Max)):
		return errors.New("with whole, min and max must be whole numbers")
	case r.As != "" && !unknownArgument.MatchString(r.As):
		return errors.New(`write as like "poisson(x)", with x where the value goes`)
	}
	return nil
}

// At returns the value at a share u of the way from Min to Max.
func (r *Range) At(u float64) float64 {
	end := r.Max
	if r.Whole {
		end++
	}
	value := r.Min + u*(end-r.Min)
	if r.Log {
		value = r.Min * math.Pow(end/r.Min, u)
	}
	if r.Whole {
		value = math.Floor(value)
	}
	return min(value, r.Max)
}

// Setting gives the parameter a value.
func (r *Range) Setting(value float64) Setting {
	text := strconv.FormatFloat(value, 'f', -1, 64)
	if r.As != "" {
		text = QuoteTOML(unknownArgument.ReplaceAllString(r.As, text))
	}
	return Setting{r.Key, text}
}

var unknownArgument = regexp.MustCompile(`\bx\b`)

// QuoteTOML writes text as the Value of a Setting.
func QuoteTOML(text string) string {
	quoted, _ := json.Marshal(strings.ToValidUTF8(text, "?")) // JSON's strings are TOML's
	return string(quoted)
}

// ScenarioNamed returns the first scenario for the name "". key is the one that names it, for errors.
func (p *Project) ScenarioNamed(key, name string) (*Scenario, error) {
	var names []string
	for i := range p.Scenarios {
		if name == "" || p.Scenarios[i].Name == name {
			return &p.Scenarios[i], nil
		}
		names = append(names, p.Scenarios[i].Name)
	}
	if len(names) == 0 {
		return nil, fmt.Errorf("%s: %s needs a [[scenario]]; add one", p.Path, key)
	}
	return nil, fmt.Errorf("%s: %s: there is no scenario %q; write one of %q", p.Path, key, name, names)
}

// Has reports whether the project file, or a setting, gives a table such as "compare" or "risk.vaccination".
func (p *Project) Has(table string) bool {
	node := p.root
	for key := range strings.SplitSeq(table, ".") {
		node = node.Get(key)
	}
	return node != nil
}

// Undetected returns the scenario without its preventive testing, and stopping at its first detection.
func (s *Scenario) Undetected() (*Scenario, error) {
	varied, err := s.With("", Setting{"stop.at_first_detection", "true"})
	if err == nil {
		varied.Model.PreventiveTesting, varied.given = nil, nil
	}
	return varied, err
}
