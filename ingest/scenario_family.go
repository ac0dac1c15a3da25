package ingest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hato-epi/hato/internal/tomlx"
)

const maxScenarios = 1000

// inherit lays a scenario's table over that of the earlier one that it extends. A sweep is not inherited.
func inherit(table *tomlx.Node, earlier []*tomlx.Node) (*tomlx.Node, error) {
	extends := table.Get("extends")
	if extends == nil {
		return table, nil
	}
	at := slices.IndexFunc(earlier, func(t *tomlx.Node) bool { return t.Get("name") != nil && t.Get("name").Value == extends.Value })
	if at < 0 {
		return nil, extends.Errorf("scenario.extends", "no scenario above this one is called %q; write the name of one that is", extends.Value)
	}
	_, parent := earlier[at].Split([]string{"name", "sweep"})
	return lay(parent, table), nil
}

// An axis is one key of a sweep, and its values.
type axis struct {
	key    string
	values []*tomlx.Node
}

func axesOf(sweep *tomlx.Node, path string) (axes []axis, err error) {
	switch {
	case sweep.Kind == tomlx.List && len(sweep.Items) > 0 && path != "":
		return []axis{{path, sweep.Items}}, nil
	case sweep.Kind != tomlx.Table || len(sweep.Keys) == 0:
		return nil, sweep.Errorf(strings.TrimSuffix("scenario.sweep."+path, "."), "give each key a list of values, as in sweep.culling.delay_days = [1, 2, 4]")
	}
	for i, key := range sweep.Keys {
		deeper, err := axesOf(sweep.Items[i], strings.TrimPrefix(path+"."+key, "."))
		if err != nil {
			return nil, err
		}
		axes = append(axes, deeper...)
	}
	return axes, nil
}

// expand returns a scenario for each combination of a sweep's values, named like "NAME delay_days=2".
func expand(base Scenario, sweep *tomlx.Node) ([]Scenario, error) {
	if sweep == nil {
		return []Scenario{base}, nil
	}
	axes, err := axesOf(sweep, "")
	if err != nil {
		return nil, err
	}
	// A combination is set as a whole, since one of its values may be right only beside another.
	type combination struct {
		name     string
		settings []Setting
	}
	combinations := []combination{{name: base.Name}}
	short := func(key string) string { return key[strings.LastIndex(key, ".")+1:] }
	for _, a := range axes {
		label := short(a.key)
		if slices.ContainsFunc(axes, func(other axis) bool { return other.key != a.key && short(other.key) == label }) {
			label = a.key
		}
		if len(combinations)*len(a.values) > maxScenarios {
			return nil, sweep.Errorf("scenario.sweep", "this makes more than %d scenarios; use fewer values, or `hato sensitivity`", maxScenarios)
		}
		var wider []combination
		for _, c := range combinations {
			for _, value := range a.values {
				name := fmt.Sprintf("%s %s=%s", c.name, label, strings.Trim(value.Inline(), `"`))
				if len(name) > maxScenarioNameBytes {
					return nil, value.Errorf("scenario.sweep", "the name %q is longer than %d letters; shorten the scenario's, or sweep fewer keys", name, maxScenarioNameBytes)
				}
				wider = append(wider, combination{name, append(slices.Clone(c.settings), Setting{a.key, value.Inline()})})
			}
		}
		combinations = wider
	}
	var scenarios []Scenario
	for _, c := range combinations {
		varied, err := base.With("the sweep", c.settings...)
		if err != nil {
			return nil, sweep.Errorf("scenario.sweep", "in %q: %v", c.name, err)
		}
		varied.Name = c.name
		scenarios = append(scenarios, *varied)
	}
	return scenarios, nil
}
