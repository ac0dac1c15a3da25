package ingest

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hato-epi/hato/data"
	"github.com/hato-epi/hato/ingest/params"
)

func readProjectText(t *testing.T, text string) (*Project, error) {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "hato.toml"), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return ReadProject(dir)
}

func TestScenarioOverridesOnlyWhatItNames(t *testing.T) {
	project, err := readProjectText(t, `
[[scenario]]
name = "a"
preset = "fmd-peru"
culling.capacity = 2
disease.within_farm_beta.pigs = 0.3
[[scenario]]
name = "b"
preset = "fmd-peru"`)
	if err != nil {
		t.Fatal(err)
	}
	a, b := project.Scenarios[0], project.Scenarios[1]
	if beta := a.Model.Disease.WithinFarmBeta; beta["pigs"] != 0.3 || beta["cattle"] != 0.125 {
		t.Errorf("beta is %v", beta)
	}
	if a.Model.Culling.Capacity.String() != "2" || b.Model.Culling.Capacity.String() != "poisson(20)" {
		t.Errorf("capacities are %s and %s", a.Model.Culling.Capacity, b.Model.Culling.Capacity)
	}
	if project.Seed != 1 || project.Output != "out" || a.Iterations != 100 || a.Index.Count != 1 {
		t.Errorf("defaults: %+v", project)
	}
	again, err := params.Parse("resolved", []byte(a.Model.TOML()))
	if err != nil || again.TOML() != a.Model.TOML() {
		t.Errorf("the resolved parameters do not read back: %v", err)
	}
}

func TestProjectMistakes(t *testing.T) {
	const scenario = "[[scenario]]\nname = 'a'\npreset = 'fmd-peru'\n"
	for text, want := range map[string]string{
		"sede = 1":                                 `line 1, key sede: unknown key; did you mean "seed"?`,
		"[[scenarios]]":                            `did you mean "scenario"?`,
		scenario + "iteration = 5":                 `line 4, key scenario.iteration: unknown key; did you mean "iterations"?`,
		scenario + "culling.capacty = 5":           `did you mean "capacity"?`,
		scenario + "culling.probability = 2":       "the most allowed is 1",
		scenario + "local_spread.band_km = [1]":    "one of each for every band",
		scenario + scenario:                        `two scenarios are called "a"`,
		"[[scenario]]\nname = 'a'":                 `add the key "preset"`,
		"[[scenario]]\nname = 'a'\npreset = 'fmd'": `there is no preset "fmd"`,
	} {
		if _, err := readProjectText(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestEveryExampleProjectReads(t *testing.T) {
	for _, name := range data.Examples() {
		files, err := data.Example(name)
		if err != nil {
			t.Fatal(err)
		}
		dir := t.TempDir()
		for _, file := range files {
			if err := os.WriteFile(filepath.Join(dir, file.Name), file.Content, 0o600); err != nil {
				t.Fatal(err)
			}
		}
		if _, err := ReadProject(dir); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}
