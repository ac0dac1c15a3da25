package ingest

import (
	"fmt"
	"strings"
	"testing"
)

const layeredBase = `
[[scenario]]
name = "base"
preset = "fmd-peru"
tracing.people = 0.5
contact = [{ kind = "direct", rate = 1, distance_km = 2, probability = 0.1 }]
`

func TestAValueMeansTheSameHoweverItIsSet(t *testing.T) {
	for _, c := range []struct{ key, value, want string }{
		{"disease.within_farm_beta.Cattle", "0.9", "cattle = 0.9"},
		{"disease.within_farm_beta", "{ PIGS = 0.7 }", "cattle = 0.125, default = 0.105, goats = 0.105, mixed = 0.105, pigs = 0.7"},
		{"treat_as.Bovinos", `"pigs"`, `bovinos = "pigs"`},
		// The preset's value for camelids must not come back.
		{"tracing.people.pigs", "0.1", "people = { camelids = 0.5, default = 0.5, pigs = 0.1 }"},
		{"costs.immobilisation.Cattle.Young", "9", "cattle = { default = 7, young = 9 }"},
	} {
		project, err := readProjectText(t, layeredBase+fmt.Sprintf(
			"[[scenario]]\nname = 'extended'\nextends = 'base'\n%[1]s = %[2]s\n[[scenario]]\nname = 's'\nextends = 'base'\nsweep.%[1]s = [%[2]s]", c.key, c.value))
		if err != nil {
			t.Fatal(err)
		}
		varied, err := project.Scenarios[0].With("a study", Setting{c.key, c.value})
		if err != nil {
			t.Fatal(err)
		}
		extended, swept := project.Scenarios[1].Model.TOML(), project.Scenarios[2].Model.TOML()
		if extended != swept || extended != varied.Model.TOML() || !strings.Contains(extended, c.want) {
			t.Errorf("%s: want %s in all of:\n%s\n%s\n%s", c.key, c.want, extended, swept, varied.Model.TOML())
		}
	}
}

func TestAnItemOfAListIsSetAlone(t *testing.T) {
	project, err := readProjectText(t, layeredBase+`sweep = { "local_spread.probability.2" = [0.5], "contact.1.rate" = [3] }`)
	if err != nil {
		t.Fatal(err)
	}
	model := project.Scenarios[0].Model
	if bands := model.LocalSpread.Probability; len(bands) != 10 || bands[0] != 0.0629 || bands[1] != 0.5 {
		t.Errorf("bands: %v", bands)
	}
	if contact := model.Contacts[0]; contact.Rate != 3 || contact.Probability != 0.1 {
		t.Errorf("contact: %+v", contact)
	}
}

func TestASweepSetsEachCombinationAsAWhole(t *testing.T) {
	project, err := readProjectText(t, "[[scenario]]\nname = 's'\npreset = 'fmd-uk-2001'\n"+
		"sweep.shipments = { rate_scale = [2], mode = ['resample'] }")
	if err != nil || project.Scenarios[0].Model.Shipments.RateScale != 2 {
		t.Error(err)
	}
}

func TestKeysWithNoEffectAreNamedWithTheReason(t *testing.T) {
	for keys, want := range map[string]string{
		"":                     "",
		"culling.capacity = 2": "",
		"culling = { enabled = false, capacity = 2 }":                         "",
		"disease.within_farm_beta.CATTLE = 2":                                 "",
		"culling = { capacity = 2, capacity_by_day = 5 }":                     "culling.capacity: culling.capacity_by_day replaces it",
		"culling.enabled = false\nsweep.culling.capacity = [1]":               "culling.capacity: culling.enabled is false",
		"culling.enabled = false\nring_culling.radius_km = 1":                 "ring_culling.radius_km: culling.enabled is false",
		"disease.within_farm_beta.pigs = 2":                                   `no farm is of the type "pigs"`,
		"kernel_spread.transmission.sheep.factor = 1":                         `no farm keeps "sheep"`,
		"kernel_spread.transmission.default.factor = 1":                       "a value of its own",
		"national_restriction.people = 0.9":                                   "no route by people",
		"vaccine = { delay_days = 3, immune_days = 9 }":                       "ring_vaccination",
		"zone = { name = 'z', radius_km = 3 }":                                "on_detection.zone_focus",
		"airborne = { decay = 'exponential', probability = 0.1, max_km = 3 }": `airborne.max_km: it goes with decay = "linear"`,
	} {
		project, err := readProjectText(t, "[[scenario]]\nname = 's'\npreset = 'fmd-uk-2001'\n"+keys)
		if err != nil {
			t.Fatal(err)
		}
		notes := strings.Join(project.Scenarios[0].Unused([]string{"bovinos"}, []string{"bovinos"}, true), "\n")
		if !strings.Contains(notes, want) || want == "" && notes != "" {
			t.Errorf("%s: got %q, want %q", keys, notes, want)
		}
	}
}

func TestSpreadWithoutItsDistanceIsRefused(t *testing.T) {
	for rule, want := range map[string]string{
		"airborne = { probability = 0.1, source_animals = 9, target_animals = 9 }": "distance_km",
		"local_area = { probability = 0.1, decay = 'linear' }":                     "max_km",
		"airborne = { probability = 0.1, decay = 'linear', max_km = 1 }":           "max_km",
	} {
		if _, err := readProjectText(t, layeredBase+rule); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", rule, err)
		}
	}
}
