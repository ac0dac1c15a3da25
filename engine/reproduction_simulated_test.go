package engine

import (
	"math"
	"testing"

	"github.com/hato-epi/hato/network"
	"github.com/hato-epi/hato/population"
)

// firstGeneration returns the mean number of farms that farm 0 infects, and its standard error.
func (t trial) firstGeneration(iterations int) (mean, se float64) {
	var sum, squares float64
	for i := range iterations {
		infected := 0.0
		for _, event := range t.outbreak(i + 1).Events {
			if event.Kind == Infected && event.Source == 0 {
				infected++
			}
		}
		sum, squares = sum+infected, squares+infected*infected
	}
	n := float64(iterations)
	return sum / n, math.Sqrt((squares - sum*sum/n) / (n - 1) / n)
}

// loneSource is a population in which farm 0 alone is of the type "source", and trades much, also through two markets.
func loneSource() (*population.Population, *network.Network) {
	pop := villages(60, 0.5)
	pop.Types = append(pop.Types, "source")
	pop.Farms[0].Type, pop.Farms[0].Animals = 3, 75
	net := randomTrade(pop, 400, 40)
	net.Holdings[1].Role, net.Holdings[2].Role = network.Market, network.Market
	for i := range net.Shipments {
		switch s := &net.Shipments[i]; i % 20 {
		case 0:
			s.Origin, s.Destination = 0, 1+s.Destination%8
		case 1, 2:
			s.Origin = 1 + s.Origin%2
		case 3:
			s.Destination = 1 + s.Destination%2
		}
	}
	return pop, net
}

func TestReproductionMatchesTheFirstGeneration(t *testing.T) {
	// Other farms stay latent and ship no infected animal, so that they neither compete for targets nor are detected first.
	const base = `
stop.max_days = 40
[disease]
latent_days = { source = "normal(3, 2)", default = 1000 }
subclinical_days = "poisson(2)"
clinical_days = "gamma(4, 3)"
within_farm_beta = 0.4
prevalence = { cattle = 0, pigs = 0, sheep = 0 }
[clinical_detection]
before_first = 0.2
after_first = 0.2
[culling]
probability = 0.8
delay_days = "uniform(0, 3)"
queue_without_quarantine = true
[farm_restriction]
animals = 0.6
people = 0.5
`
	const (
		kernel  = "[kernel_spread]\nform = 'power'\nk0 = 0.1\nr0_km = 2\nalpha = 3\n"
		local   = "[local_spread]\nband_km = [2, 6]\nprobability = [0.2, 0.05]\n"
		season  = "season = [3, 0, 1, 1, 0.5, 0, 0, 0, 2, 2, 1, 4]\n"
		charted = "disease.prevalence.source = [[0, 0], [3, 0.5], [10, 0.1]]\n"
		reports = "clinical_detection.enabled = false\nreporting = { signs = [[0, 0], [5, 0.9]], report = [[0, 0.5], [3, 1]] }\n"
		contact = "[[contact]]\nfrom = ['source']\nrate = 0.02\nprobability = 0.5\ndistance_km = 'uniform(0, 8)'\nmultiplier = [[0, 1], [3, 0.2]]\n"
	)
	pop, net := loneSource()
	for _, c := range []struct {
		name, rule string
		// approximation is the share by which the method itself may be off.
		approximation float64
	}{
		{"kernel", kernel, 0},
		{"late culling", "culling.start_days = 6\n" + kernel, 0},
		{"reporting", reports + kernel, 0},
		{"season", kernel + season, 0},
		{"start day", "start_day = 'discrete_uniform(20, 30)'\n" + kernel + season, 0},
		{"bands", local, 0},
		{"bands in season", charted + local + season, 0},
		{"inverse", "[[local_area]]\nprobability = 0.1\nsource_animals = 50\ntarget_animals = 20\ndistance_km = 1", 0.01},
		{"linear", charted + "[[airborne]]\ndecay = 'linear'\nprobability = 0.1\nmax_km = 8\nbearing_end = 200", 0},
		{"replay", "[shipments]\nsize_scale = 0.7", 0.01},
		{"markets", "[shipments]\nmarket_days = 3\nmarket_infections = 1", 0.06},
		{"resampled to markets", "[shipments]\nmode = 'resample'\nrate_scale = 2\nmarket_days = 3", 0.06},
		{"resample", "[shipments]\nmode = 'resample'\nrate_scale = 2", 0.03},
		{"markets, all animals infected", "disease.within_farm_beta = 100\n[shipments]\nmarket_days = 3", 0.01},
		{"trade by a chart", charted + "[shipments]", 0.04},
		{"people", "[people]\nrate = { pigs = 0.2, default = 1 }\nprobability = { sheep = 0.1, default = 0.3 }\nmax_visits = 4\nrange_km = 5", 0.01},
		{"direct", charted + contact + "kind = 'direct'\nshipped_share = 'uniform(0, 0.1)'", 0.03},
		{"indirect", reports + contact + "kind = 'indirect'", 0.03},
	} {
		r := reproduce(t, pop, net, 1, base, c.rule)
		computed := r.ByDistance[0] + r.ByTrade[0] + r.ByVisitors[0]
		simulated, se := newTrial(t, pop, net, base, c.rule).firstGeneration(2500)
		t.Logf("%s: computed %.4f, simulated %.4f ± %.4f", c.name, computed, simulated, se)
		if simulated == 0 || !(math.Abs(computed-simulated) <= 4*se+c.approximation*simulated) {
			t.Errorf("%s: they differ", c.name)
		}
	}
}

// In whole outbreaks later cases take some targets first, and may be reported first. That counts little where r is low.
func TestReproductionMatchesTheFirstGenerationOfAPreset(t *testing.T) {
	pop := villages(2000, 0.05)
	net := randomTrade(pop, 8000, 365)
	net.Shipments[100].Origin = 0
	r := reproduce(t, pop, net, 1, preset("fmd-uk-2001"))
	computed := r.ByDistance[0] + r.ByTrade[0]
	simulated, se := newTrial(t, pop, net, preset("fmd-uk-2001"), "stop.max_days = 29").firstGeneration(10000)
	t.Logf("computed %.4f + %.4f, simulated %.4f ± %.4f", r.ByDistance[0], r.ByTrade[0], simulated, se)
	if simulated > computed+3*se || simulated < 0.9*computed || r.ByTrade[0] == 0 {
		t.Error("they differ")
	}
}
