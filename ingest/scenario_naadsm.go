package ingest

import (
	"slices"
	"strings"

	"github.com/hato-epi/hato/ingest/naadsm"
	"github.com/hato-epi/hato/internal/tomlx"
)

// layNAADSM returns the scenario's parameter file laid over its preset, which may be nil.
func (p *Project) layNAADSM(scenario *Scenario, own, preset *tomlx.Node) (*tomlx.Node, error) {
	path := p.Resolve(scenario.NAADSM)
	file, err := naadsm.ReadModel(path, scenario.NAADSMVersion)
	if err != nil {
		return nil, own.Get("naadsm").Errorf("scenario.naadsm", "%v", err)
	}
	if own.Get("iterations") == nil {
		scenario.Iterations = file.Runs
	}
	for _, warning := range file.Warnings {
		scenario.Issues = append(scenario.Issues, Issue{
			File: scenario.NAADSM, Problem: strings.TrimLeft(strings.TrimPrefix(warning, path), ",: "), Action: "the rest of the file is used",
		})
	}
	if preset == nil {
		return tomlx.Parse(path+" as TOML", []byte(file.Model.TOML()))
	}
	if types := preset.Get("types"); types != nil {
		for _, name := range types.Items {
			file.Model.Types = append(file.Model.Types, name.Value)
		}
	}
	// TOML leaves out a value that is the default, but the file's must still replace the preset's.
	top, err := tomlx.Set(tomlx.Encode(file.Model), "stop.max_days", tomlx.Float(float64(file.Model.Stop.MaxDays)))
	if err != nil {
		return nil, err
	}
	return tomlx.Merge(withoutKeysOf(top, withoutOtherCurrency(preset, top)), top), nil
}

// withoutKeysOf lets each parameter of top replace that of base whole, not type by type.
func withoutKeysOf(top, base *tomlx.Node) *tomlx.Node {
	kept := *base
	kept.Items = slices.Clone(base.Items)
	for i, section := range base.Items {
		if over := top.Get(base.Keys[i]); over != nil && section.Kind == tomlx.Table {
			_, kept.Items[i] = section.Split(over.Keys)
		}
	}
	return &kept
}

// respell writes the production types of top as base does. Otherwise a value for "cattle" would stand beside
// that for "Cattle" instead of replacing it.
func respell(base, top *tomlx.Node, depth int) *tomlx.Node {
	if base == nil || top.Kind != tomlx.Table {
		return top
	}
	const depthOfTypes = 2 // section, parameter, type
	spelt := *top
	spelt.Keys, spelt.Items = slices.Clone(top.Keys), slices.Clone(top.Items)
	for i, key := range top.Keys {
		known := slices.IndexFunc(base.Keys, func(k string) bool { return strings.EqualFold(k, key) })
		if depth >= depthOfTypes && known >= 0 {
			spelt.Keys[i] = base.Keys[known]
		}
		spelt.Items[i] = respell(base.Get(spelt.Keys[i]), top.Items[i], depth+1)
	}
	return &spelt
}
