package ingest

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/hato-epi/hato/data"
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/tomlx"
)

// maxScenarioNameBytes keeps the escaped name within what file systems allow a folder.
const maxScenarioNameBytes = 80

// A Scenario is one set of assumptions to simulate.
type Scenario struct {
	Name       string    `toml:"name,required"`
	Preset     string    `toml:"preset"`
	Iterations int       `toml:"iterations" min:"1" max:"100000000" default:"100"`
	Index      IndexSpec `toml:"index" default:"{}"`
	// With iterations = "auto", they run until the 95% intervals of mean size and duration are within Precision of the means.
	Auto          bool    `toml:"-"`
	Precision     float64 `toml:"precision" min:"0.001" max:"1" default:"0.1"`
	MaxIterations int     `toml:"max_iterations" min:"2" max:"100000000" default:"100000"`
	// Agreement, if above 0, is the correlation that "auto" seeks between the area_risk of odd and of even iterations.
	// Precision is then 0, unless it is given too.
	Agreement float64 `toml:"agreement" min:"0.1" max:"0.999"`
	// Posterior names a table of parameters of which each iteration draws a row, or is OwnCalibration.
	Posterior string `toml:"posterior"`
	// NAADSM names a parameter file, which is laid over the preset. NAADSMVersion 0 tells its version from the file.
	NAADSM        string `toml:"naadsm"`
	NAADSMVersion int    `toml:"naadsm_version" min:"3" max:"4"`

	// Model is the preset and the parameter file, with the scenario's own values laid over them.
	Model *params.Model `toml:"-"`
	// HasIndex is false when Index is the default, which gives way to a register's infected farms.
	HasIndex bool `toml:"-"`
	// Issues are what was passed over in the parameter file.
	Issues []Issue `toml:"-"`
	// layers are what Model was read from.
	layers layers
	// given are the keys that this scenario sets itself, and varied those that a sweep or a study set.
	given, varied []string
}

// PreventiveTesting returns the scenario's preventive testing, or nil if it has none or it is switched off.
func (s *Scenario) PreventiveTesting() *params.PreventiveTesting {
	if testing := s.Model.PreventiveTesting; testing != nil && testing.Enabled {
		return testing
	}
	return nil
}

// An IndexSpec says where outbreaks start.
type IndexSpec struct {
	Where string `toml:"where"` // SQL over farms, their area's columns and their centrality
	Count int    `toml:"count" min:"1" default:"1"`
	// From weighs the farms by the risk of introduction into their areas.
	From string `toml:"from" oneof:"introduction"`
	// Spread is "areas" to start as many outbreaks in each area, with weights that keep national figures unbiased.
	Spread string `toml:"spread" oneof:"farms,areas" default:"farms"`
}

func (p *Project) readScenarios(list *tomlx.Node) ([]Scenario, error) {
	tables := []*tomlx.Node{list}
	if list.Kind == tomlx.List {
		tables = list.Items
	}
	var scenarios []Scenario
	var whole, sources []*tomlx.Node // the tables with what they inherit, and each scenario's
	var errs []error
	for _, table := range tables {
		if table.Kind != tomlx.Table {
			return nil, table.Errorf("scenario", "start each scenario with the heading [[scenario]]")
		}
		given := leafKeys(table, "")
		table, err := inherit(table, whole)
		if err != nil {
			errs = append(errs, err)
			continue
		}
		whole = append(whole, table)
		base, err := p.readScenario(table)
		base.given = given
		family := []Scenario{base}
		if err == nil {
			family, err = expand(base, table.Get("sweep"))
		}
		errs = append(errs, err)
		for _, scenario := range family {
			if scenario.Index.From != "" && !p.Has("risk.introduction") {
				errs = append(errs, cmp.Or(table.Get("index"), table).Errorf("scenario.index.from",
					"the project has no [[risk.introduction.pathway]]; add one, or remove this"))
			}
			// Names become folders, and some file systems fold case.
			if slices.ContainsFunc(scenarios, func(s Scenario) bool { return strings.EqualFold(s.Name, scenario.Name) }) {
				errs = append(errs, table.Errorf("scenario.name", "two scenarios are called %q; rename one", scenario.Name))
			}
			scenarios, sources = append(scenarios, scenario), append(sources, table)
		}
		if len(scenarios) > maxScenarios {
			return nil, table.Errorf("scenario", "there are more than %d scenarios; split the project", maxScenarios)
		}
	}
	for i, table := range sources {
		errs = append(errs, checkMostInfectedIn(table, scenarios, i))
	}
	return scenarios, errors.Join(errs...)
}

// checkMostInfectedIn makes sure that the scenario that ranks the farms to test has run by then.
func checkMostInfectedIn(table *tomlx.Node, scenarios []Scenario, at int) error {
	testing := scenarios[at].PreventiveTesting()
	if testing == nil || testing.MostInfectedIn == "" {
		return nil
	}
	const key = "scenario.preventive_testing.most_infected_in"
	name := testing.MostInfectedIn
	if own := table.Get("preventive_testing"); own != nil {
		table = cmp.Or(own.Get("most_infected_in"), own)
	}
	switch found := slices.IndexFunc(scenarios, func(s Scenario) bool { return s.Name == name }); {
	case found < 0:
		return table.Errorf(key, "there is no scenario %q; write the name of one above this one", name)
	case found == at:
		return table.Errorf(key, "%q is this scenario itself; write the name of one above it", name)
	case found > at:
		return table.Errorf(key, "the scenario %q comes later; move it above this one", name)
	}
	return nil
}

func (p *Project) readScenario(table *tomlx.Node) (Scenario, error) {
	ownKeys := append(tomlx.Keys[Scenario](), "extends", "sweep")
	own, overrides := table.Split(ownKeys)
	scenario := Scenario{Model: new(params.Model), HasIndex: own.Get("index") != nil}
	_, own = own.Split([]string{"extends", "sweep"})
	if iterations := own.Get("iterations"); iterations != nil && iterations.Value == "auto" {
		_, own = own.Split([]string{"iterations"})
		scenario.Auto = true
	}
	ownErr := tomlx.Decode(own, "scenario", &scenario)
	if precision := own.Get("precision"); precision != nil && !scenario.Auto && table.Get("extends") == nil {
		ownErr = errors.Join(ownErr, precision.Errorf("scenario.precision", `this goes with iterations = "auto"; write that, or remove this`))
	}
	ownErr = errors.Join(ownErr, p.checkAgreement(&scenario, own, table.Get("extends") != nil))
	if scenario.Posterior == OwnCalibration && !p.Has("calibrate") {
		ownErr = errors.Join(ownErr, own.Get("posterior").Errorf("scenario.posterior", "the project has no [calibrate]; add it, or name a table of draws"))
	}
	if ownErr == nil && (strings.TrimSpace(scenario.Name) == "" || len(scenario.Name) > maxScenarioNameBytes) {
		ownErr = own.Errorf("scenario.name", "give the scenario a name of 1 to %d letters", maxScenarioNameBytes)
	}
	preset, err := presetOf(table, scenario.Preset)
	if err == nil && own.Get("naadsm") != nil {
		if ownErr != nil {
			return scenario, ownErr
		}
		scenario.layers.file, err = p.readNAADSM(&scenario, own, preset)
	} else if version := own.Get("naadsm_version"); version != nil {
		ownErr = errors.Join(ownErr, version.Errorf("scenario.naadsm_version", "this goes with the key \"naadsm\"; add that, or remove this"))
	}
	if err == nil {
		scenario.layers.preset, scenario.layers.own = preset, overrides
		scenario.Model, err = scenario.layers.model("scenario", ownKeys...)
	}
	return scenario, errors.Join(ownErr, err)
}

// checkAgreement also takes away the default precision, which gives way to an agreement.
func (p *Project) checkAgreement(scenario *Scenario, own *tomlx.Node, extends bool) error {
	const key = "scenario.agreement"
	agreement := own.Get("agreement")
	switch {
	case agreement == nil:
	case !scenario.Auto && !extends:
		return agreement.Errorf(key, `this goes with iterations = "auto"; write that, or remove this`)
	case !p.Has("boundaries"):
		return agreement.Errorf(key, "this compares areas, and the project has no [boundaries]; add them, or use precision")
	case own.Get("precision") == nil:
		scenario.Precision = 0
	}
	return nil
}

func presetOf(table *tomlx.Node, name string) (*tomlx.Node, error) {
	choices := strings.Join(data.Presets(), ", ")
	if name == "" {
		if table.Get("disease") == nil && table.Get("naadsm") == nil {
			return nil, table.Errorf("scenario", "the scenario has no parameters; add the key \"preset\" with one of: %s", choices)
		}
		return nil, nil
	}
	text, found := data.Preset(name)
	if !found {
		return nil, table.Get("preset").Errorf("scenario.preset", "there is no preset %q; write one of: %s", name, choices)
	}
	return tomlx.Parse("preset "+name, text)
}
