package pipeline

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/internal/runner"
	"github.com/hato-epi/hato/internal/weighted"
	"github.com/hato-epi/hato/internal/words"
)

// leastAutoIterations gives rare large outbreaks a chance to show before the spread is trusted.
const leastAutoIterations = 200

// A goal is what iterations = "auto" runs until.
type goal interface {
	add(batch engine.Batch, totals []engine.Totals) error
	// shortfall is the iterations that the goal seems to need over those so far: at most 1 once it is met.
	shortfall() float64
	// verdict says what was reached.
	verdict(scenario string) string
}

// runToPrecision simulates in rounds, each as long as the spread so far calls for, and returns the iterations run.
// Rounds end at the bounds of batches, so the result is that of asking for that number outright.
func (r *batchRunner) runToPrecision(ctx context.Context) (done int, err error) {
	var goals []goal
	if r.scenario.Precision > 0 {
		goals = append(goals, &meansGoal{precision: r.scenario.Precision, majorFarms: r.project.MajorFarms})
	}
	if r.scenario.Agreement > 0 {
		goals = append(goals, newAgreementGoal(r))
	}
	// Until every area has had its index cases, the halves would agree only because they share the same few.
	all, wanted := export.Batches(r.scenario.MaxIterations), max(leastAutoIterations, r.setup.indexCycle)
	for {
		round := 0
		for round < len(all) && all[round].First <= wanted {
			round++
		}
		next := engine.Batch{First: done + 1, Count: runner.LastOf(all[round-1]) - done}
		if err := r.advance(ctx, next, goals); err != nil {
			return 0, err
		}
		done, all = runner.LastOf(next), all[round:]
		shortfall := 0.0
		for _, g := range goals {
			shortfall = max(shortfall, g.shortfall())
		}
		if shortfall <= 1 || len(all) == 0 {
			break
		}
		wanted = done + 1 + int(float64(done)*min(shortfall-1, 3))
	}
	for _, g := range goals {
		r.label(g.verdict(r.scenario.Name))
	}
	return done, nil
}

// advance completes a range of iterations, and shows them to the goals in order.
func (r *batchRunner) advance(ctx context.Context, iterations engine.Batch, goals []goal) error {
	batches, err := r.complete(ctx, iterations)
	if err != nil {
		return err
	}
	slices.SortFunc(batches, func(a, b engine.Batch) int { return a.First - b.First })
	for _, batch := range batches {
		totals, err := readBatch(r, func(f export.Folder) ([]engine.Totals, error) {
			return f.ReadTotals(r.scenario.Name, batch)
		})
		if err != nil {
			return err
		}
		for _, g := range goals {
			if err := g.add(batch, totals); err != nil {
				return err
			}
		}
	}
	return nil
}

// A meansGoal is met when the mean size and duration are known to a precision. Once a stop rule has cut an
// outbreak short they are only lower bounds, and the goal is also to know the chance of a major epidemic.
type meansGoal struct {
	precision                     float64
	majorFarms                    int
	farms, animals, days, weights []float64
	cutShort                      int
	// The weight of the major epidemics, and of the outbreaks that were stopped before they could become one.
	major, undecided float64
}

func (g *meansGoal) add(_ engine.Batch, totals []engine.Totals) error {
	for _, t := range totals {
		g.farms, g.animals = append(g.farms, float64(t.InfectedFarms)), append(g.animals, float64(t.InfectedAnimals))
		g.days, g.weights = append(g.days, float64(t.DurationDays)), append(g.weights, t.Weight)
		if t.Ended != engine.Extinct {
			g.cutShort++
		}
		if int(t.InfectedFarms) >= g.majorFarms {
			g.major += t.Weight
		} else if t.Ended != engine.Extinct && t.Ended != engine.DiseaseEnd {
			g.undecided += t.Weight
		}
	}
	return nil
}

func (g *meansGoal) margin() (widest float64) {
	for _, values := range [][]float64{g.farms, g.animals, g.days} {
		widest = max(widest, relativeMargin(weighted.Plain(values, g.weights)))
	}
	return widest
}

// chanceMargin is half the width of the 95% interval of a chance of one half, which is the widest. Taking the widest
// keeps the number of iterations free of major_farms, and claims no certainty for what has not happened yet.
func (g *meansGoal) chanceMargin() float64 {
	return 1.96 * 0.5 * floats.Norm(g.weights, 2) / floats.Sum(g.weights)
}

func (g *meansGoal) shortfall() float64 {
	margin := g.margin()
	if g.cutShort > 0 {
		margin = max(margin, g.chanceMargin()/0.5)
	}
	return margin * margin / (g.precision * g.precision)
}

func (g *meansGoal) verdict(scenario string) string {
	if g.cutShort > 0 {
		return g.boundedVerdict(scenario)
	}
	if g.shortfall() <= 1 {
		return words.Sprintf("Scenario %q ran until its mean size and duration were known to ±%.3g%%, with 95%% confidence.",
			scenario, 100*g.precision)
	}
	return words.Sprintf("Scenario %q reached max_iterations with its means known to ±%.3g%%, not the ±%.3g%% asked for.",
		scenario, 100*g.margin(), 100*g.precision)
}

func (g *meansGoal) boundedVerdict(scenario string) string {
	text := words.Sprintf("Scenario %q had %d of %d outbreaks cut short, so its means are lower bounds and have no "+
		"precision.", scenario, g.cutShort, len(g.weights))
	if g.shortfall() > 1 {
		text += " It reached max_iterations."
	}
	percent := 100 / floats.Sum(g.weights)
	if g.undecided > 0 {
		return text + words.Sprintf(" Stop rules also hide the chance of a major epidemic: %.3g%% of the outbreaks "+
			"were major, and %.3g%% more were stopped below major_farms.", percent*g.major, percent*g.undecided)
	}
	return text + words.Sprintf(" The chance of a major epidemic, %.3g%%, is known to ±%.2g points or better, "+
		"with 95%% confidence.", percent*g.major, 100*g.chanceMargin())
}

// relativeMargin is half the width of the mean's 95% interval, as a share of the mean.
func relativeMargin(values []float64) float64 {
	mean, sd := stat.MeanStdDev(values, nil)
	if sd == 0 {
		return 0
	}
	return 1.96 * sd / math.Sqrt(float64(len(values))) / mean
}
