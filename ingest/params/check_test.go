package params

import (
	"strings"
	"testing"
)

const (
	leastModel = "disease = { latent_days = 1, subclinical_days = 1 }\n"
	june       = "[0, 0, 0, 0, 0, 4, 0, 0, 0, 0, 0, 0]"
)

// A checkCase is the inside of a table, and the words of its refusal, or "" if it is accepted.
type checkCase struct{ keys, refusal string }

func phases(untilDays ...string) string {
	for i, day := range untilDays {
		untilDays[i] = "{ expected = 1, epidemic = 1, until_day = " + day + " }"
	}
	return "phase = [" + strings.Join(untilDays, ", ") + "]"
}

// checkCases are listed by the text that comes before them. Accepted cases stand close to the refused ones.
var checkCases = map[string][]checkCase{
	"[local_spread]": {
		{"band_km = [1, 2]\nprobability = [0.2, 0.1]", ""},
		{"band_km = [1, 2]\nprobability = [0.2]", "band_km has 2 numbers and probability 1"},
		{"band_km = []\nprobability = []", "band_km has 0 numbers"},
		{"band_km = [0, 2]\nprobability = [0.2, 0.1]", "above 0 and rising"},
		{"band_km = [2, 2]\nprobability = [0.2, 0.1]", "above 0 and rising"},
		{"band_km = [2, 1]\nprobability = [0.2, 0.1]", "above 0 and rising"},
		{"band_km = [1]\nprobability = [0.25]\nseason = " + june, ""},
		{"band_km = [1]\nprobability = [0.26]\nseason = " + june, "would pass 1"},
		{"band_km = [1]\nprobability = [0.25]\nscale = 2\nseason = " + june, "would pass 1"},
	},
	"[shipments]": {
		{"size_scale = 2", ""},
		{"rate_scale = 2", "a replayed calendar has no rate"},
		{"season = " + june, "a replayed calendar has no rate"},
	},
	"[shipments]\nmode = 'resample'": {
		{"rate_scale = 2\nseason = " + june, ""},
		{"season = [1, 1]", "give 12 multipliers, from January to December, not 2"},
		{"season = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]", "every month is 0"},
	},
	"[culling]": {
		{"capacity_by_day = 3", ""},
		{"capacity_by_day = [[0, 0], [7, 1], [7, 5]]", ""},
		{"capacity_by_day = -1", "x rising and y not below 0"},
		{"capacity_by_day = []", "x rising"},
		{"capacity_by_day = [[0, -1]]", "x rising"},
		{"capacity_by_day = [[7, 1], [0, 1]]", "x rising"},
		{"capacity_by_day = [[0, 1, 2]]", "x rising"},
		{"capacity_by_day = [[0, 1], [2]]", "x rising"},
		{"order = ['wait', 'reason', 'type']", ""},
		{"order = ['wait', 'reason']", "once each"},
		{"order = ['wait', 'wait', 'type']", "once each"},
		{"order = ['wait', 'reason', 'size']", "once each"},
	},
	"[costs]\ncurrency = 'USD'": {
		{"", "there are no prices"},
		{"enabled = false", ""},
		{"indemnity = 1", ""},
		{"cleaning = 1", ""},
		{"compensation.per_head.cattle = 1", ""},
		{"compensation = { path = 'prices.csv', region = 'province' }", ""},
		{"indemnity = 1\nstamping_out.cleaning = 1", ""},
		{"indemnity = 1\nstamping_out.indemnity = 1", "paid for twice"},
		{"indemnity = 1\ncompensation.path = 'prices.csv'", "paid for twice"},
		{"stamping_out.indemnity = 1\ncompensation.path = 'prices.csv'", "paid for twice"},
		{"compensation = {}", "give path"},
		{"compensation = { per_head.cattle = 1, region = 'province' }", "per_head and no region"},
	},
	"[costs]\ncurrency = 'USD'\n[costs.market]\nstart_price = 1\nanimal_value = 1\nanimals_sold_per_day = 1": {
		{phases("0"), ""},
		{phases("7", "8", "0"), ""},
		{phases(), "at least one phase"},
		{phases("7"), "each phase but the last"},
		{phases("0", "0"), "each phase but the last"},
		{phases("7", "7", "0"), "rising order"},
	},
	"[kernel_spread]": {
		{"form = 'power'\nk0 = 1\nr0_km = 1\nalpha = 2", ""},
		{"form = 'power'\nr0_km = 1\nalpha = 2", "needs k0"},
		{"form = 'shifted_power'\nk0 = 1\nr0_km = 1", "needs alpha"},
		{"form = 'exponential'\nk0 = 1\nr0_km = 1", ""},
		{"form = 'exponential'\nk0 = 1", "needs r0_km"},
		{"form = 'exponential'\nk0 = 1\nr0_km = 1\nalpha = 2", "has no alpha"},
		{"form = 'britain_2001'", ""},
		{"form = 'britain_2001'\nk0 = 1", "has no k0"},
		{"form = 'britain_2001'\ntable = [[0, 1], [5, 0]]", "has no table"},
		{"form = 'table'\ntable = [[0, 1], [5, 0]]", ""},
		{"form = 'table'", "needs table"},
		{"form = 'table'\ntable = 1", "two or more points"},
		{"form = 'table'\ntable = [[-1, 1], [5, 0]]", "from 0 km up"},
	},
	"[[local_area]]": {
		{"probability = 0", ""},
		{"probability = 0.1\ndecay = 'exponential'", ""},
		{"probability = 0.1\nsource_animals = 5\ntarget_animals = 5\ndistance_km = 1", ""},
		{"probability = 0.1\nsource_animals = 5\ndistance_km = 1", "give source_animals and target_animals"},
		{"probability = 0.1\ntarget_animals = 5\ndistance_km = 1", "give source_animals and target_animals"},
	},
	"[preventive_testing]\nevery_days = 7": {
		{"enabled = false", ""},
		{"where = 'animals > 5'", ""},
		{"path = 'farms.csv'", ""},
		{"farms = 5\nmost_infected_in = 'baseline'", ""},
		{"", "in one way"},
		{"most_infected_in = 'baseline'", "in one way"},
		{"farms = 5\npath = 'farms.csv'", "in one way"},
		{"where = 'animals > 5'\npath = 'farms.csv'", "in one way"},
	},
}

// The cases go through Parse, so that a Check which the reader never calls fails too.
func TestEveryCheck(t *testing.T) {
	for table, cases := range checkCases {
		for _, c := range cases {
			text := table + "\n" + c.keys
			switch _, err := Parse("model.toml", []byte(leastModel+text)); {
			case c.refusal == "" && err != nil:
				t.Errorf("%q is refused: %v", text, err)
			case c.refusal == "":
			case err == nil || !strings.Contains(err.Error(), c.refusal) || !strings.Contains(err.Error(), "model.toml"):
				t.Errorf("%q gives %v; want the file's name and %q", text, err, c.refusal)
			}
		}
	}
}
