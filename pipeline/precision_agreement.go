package pipeline

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/internal/words"
	"github.com/hato-epi/hato/population"
)

// An agreementGoal is met when odd and even iterations give much the same area_risk, as the view agreement measures it.
type agreementGoal struct {
	runner *batchRunner
	// By area: whether it has farms, and the weight of the even and of the odd outbreaks that reached it.
	stocked []bool
	reached [2][]float64
}

func newAgreementGoal(r *batchRunner) *agreementGoal {
	areas := len(r.setup.areas.List)
	g := &agreementGoal{r, make([]bool, areas), [2][]float64{make([]float64, areas), make([]float64, areas)}}
	for i := range r.setup.farms.Farms {
		if farm := &r.setup.farms.Farms[i]; farm.Animals > 0 && farm.Area != population.NoArea {
			g.stocked[farm.Area] = true
		}
	}
	return g
}

func (g *agreementGoal) add(batch engine.Batch, totals []engine.Totals) error {
	rows, err := readBatch(g.runner, func(f export.Folder) ([]export.ReachedArea, error) {
		return f.ReadReached(g.runner.scenario.Name, g.runner.setup.areas, batch)
	})
	if err != nil {
		return err
	}
	for _, row := range rows {
		g.reached[row.Iteration%2][row.Area] += totals[int(row.Iteration)-batch.First].Weight
	}
	return nil
}

// correlation is NaN where it cannot be told.
func (g *agreementGoal) correlation() float64 {
	var halves [2][]float64
	for half, weights := range g.reached {
		for area, weight := range weights {
			if g.stocked[area] {
				halves[half] = append(halves[half], weight)
			}
		}
		if risks := halves[half]; len(risks) < 3 || slices.Min(risks) >= slices.Max(risks)*(1-1e-9) {
			return math.NaN()
		}
	}
	return stat.Correlation(halves[0], halves[1], nil)
}

// shortfall rests on (1 - r) / r, the ratio of noise to signal, which falls in proportion to the iterations.
func (g *agreementGoal) shortfall() float64 {
	switch r, wanted := g.correlation(), g.runner.scenario.Agreement; {
	case math.IsNaN(r):
		return 0
	case r <= 0:
		return math.Inf(1)
	default:
		return (1 - r) / r / ((1 - wanted) / wanted)
	}
}

func (g *agreementGoal) verdict(scenario string) string {
	r, wanted := g.correlation(), g.runner.scenario.Agreement
	shown := math.Floor(1000*r) / 1000 // so that a near miss does not read as the goal
	switch {
	case math.IsNaN(r):
		return words.Sprintf("Scenario %q could not run until its halves agreed: fewer than 3 areas have farms, "+
			"or all have the same risk. Give it a number of iterations, or a precision.", scenario)
	case g.shortfall() <= 1:
		return words.Sprintf("Scenario %q ran until its odd and even iterations agreed on the risk of areas at %.3f; "+
			"%v was asked for.", scenario, shown, wanted)
	}
	return words.Sprintf("Scenario %q reached max_iterations with its odd and even iterations agreeing on the risk of "+
		"areas at %.3f, not the %v asked for.", scenario, shown, wanted)
}
