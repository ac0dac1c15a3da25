package ingest

import (
	"slices"
	"strings"

	"github.com/hato-epi/hato/ingest/naadsm"
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/tomlx"
)

// readNAADSM returns the scenario's parameter file, ready to be laid over its preset, which may be nil.
func (p *Project) readNAADSM(scenario *Scenario, own, preset *tomlx.Node) (*tomlx.Node, error) {
	path := p.Resolve(scenario.NAADSM)
	file, err := naadsm.ReadModel(path, scenario.NAADSMVersion)
	if err != nil {
		return nil, own.Get("naadsm").Errorf("scenario.naadsm", "%v", err)
	}
	if own.Get("iterations") == nil {
		scenario.Iterations = file.Runs
	}
	for _, rules := range [][]params.AreaSpread{file.Model.LocalArea, file.Model.Airborne} {
		for i := range rules {
			// NAADSM takes such a rule to spread nothing. In a scenario's own keys it is a mistake.
			if rules[i].Check() != nil {
				rules[i].Probability, file.Warnings = 0, append(file.Warnings, "a rule of spread by air or nearness has no distance, so it infects no farm")
			}
		}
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
	return tomlx.Set(tomlx.Encode(file.Model), "stop.max_days", tomlx.Float(float64(file.Model.Stop.MaxDays)))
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
