package ingest

import (
	"slices"
	"strings"
	"testing"
)

func TestANewFormKeepsNothingOfTheKernelBeneathIt(t *testing.T) {
	project, err := readProjectText(t, `
[[scenario]]
name = "adjusted"
preset = "fmd-uk-2001"
kernel_spread = { scale = 2, transmission.Pigs.factor = 0.002 }
[[scenario]]
name = "replaced"
extends = "adjusted"
kernel_spread = { form = "power", k0 = 0.002, r0_km = 1.9, alpha = 2.1 }
sweep.kernel_spread.alpha = [3]`)
	if err != nil {
		t.Fatal(err)
	}
	adjusted, replaced := project.Scenarios[0].Model, project.Scenarios[1].Model
	if k := adjusted.KernelSpread; k.Scale != 2 || k.Transmission["pigs"].Factor != 0.002 || k.Transmission["pigs"].Power != 0.49 {
		t.Errorf("adjusted: %+v", k)
	}
	if k := replaced.KernelSpread; k.Scale != 1 || k.Alpha != 3 || k.Transmission != nil || k.Susceptibility != nil {
		t.Errorf("replaced: %+v", k)
	}
	if slices.Contains(adjusted.Caveats, ownKernelCaveat) || !slices.Contains(replaced.Caveats, ownKernelCaveat) {
		t.Errorf("caveats: %q and %q", adjusted.Caveats, replaced.Caveats)
	}
}

func TestKernelAndSeasonMistakes(t *testing.T) {
	const year = "[1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 4]"
	for keys, want := range map[string]string{
		`kernel_spread = { form = "power", k0 = 1, alpha = 2 }`:                  "needs r0_km",
		`kernel_spread = { form = "exponential", k0 = 1, r0_km = 1, alpha = 2 }`: "has no alpha",
		`kernel_spread.k0 = 0.1`:                                                      "use scale",
		`kernel_spread = { form = "table", table = 0.1 }`:                             "two or more points",
		`kernel_spread = { form = "table", table = [[5, 0.1], [1, 0.2]] }`:            "x rising",
		`kernel_spread.season = [1, 2]`:                                               "12 multipliers",
		`kernel_spread.season = [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1]`:                "too small",
		`shipments.season = ` + year:                                                  `mode = "resample"`,
		`local_spread = { band_km = [1], probability = [0.3], season = ` + year + `}`: "would pass 1",
		`start_day = 400`: "too large",
	} {
		_, err := readProjectText(t, "[[scenario]]\nname = 'a'\npreset = 'fmd-uk-2001'\n"+keys)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", keys, err, want)
		}
	}
}
