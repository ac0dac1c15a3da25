package export

import (
	"github.com/hato-epi/hato/engine/compare"
	"github.com/hato-epi/hato/internal/columnar"
)

// A Comparison sets one measure of a scenario against the baseline's.
type Comparison struct {
	Scenario, Baseline, Measure, Unit string
	Pairs, CutShort                   int
	Mean, MeanError                   float64
	compare.Difference
	Verdict               string
	ChanceBest, ShareBest float64
}

func comparisonsTable() columnar.Table[Comparison] {
	type row = Comparison
	return columnar.Table[row]{
		Name: "comparisons", Description: "Each scenario against the baseline, on paired iterations.",
		Columns: []columnar.Column[row]{
			columnar.Text("scenario", "The scenario; the baseline has rows too.", func(r *row) *string { return &r.Scenario }),
			columnar.Text("baseline", "What it is set against.", func(r *row) *string { return &r.Baseline }),
			columnar.Text("measure", "major_epidemic (its chance), infected_farms, infected_animals, duration_days or cost.", func(r *row) *string { return &r.Measure }),
			columnar.Text("currency", "The currency, for costs.", func(r *row) *string { return &r.Unit }),
			columnar.Int64("pairs", "The iterations that all the scenarios have.", func(r *row) *int { return &r.Pairs }),
			columnar.Int64("cut_short", "Those whose value a stop rule may have lowered; above 0, the mean is a lower bound.", func(r *row) *int { return &r.CutShort }),
			columnar.Float("mean", "The scenario's mean over them.", func(r *row) *float64 { return &r.Mean }),
			columnar.Float("se", "Its Monte Carlo standard error.", func(r *row) *float64 { return &r.MeanError }),
			columnar.Float("difference", "The mean less the baseline's.", func(r *row) *float64 { return &r.Difference.Mean }),
			columnar.Float("difference_se", "Its Monte Carlo standard error.", func(r *row) *float64 { return &r.StandardError }),
			columnar.Float("low", "The lower end of its interval, widened for all the comparisons made.", func(r *row) *float64 { return &r.Low }),
			columnar.Float("high", "The upper end.", func(r *row) *float64 { return &r.High }),
			columnar.Float("p", "The paired t test's p, times the number of comparisons.", func(r *row) *float64 { return &r.P }),
			columnar.Text("verdict", "lower, higher, no clear difference, baseline, or undecided (stop rules or missing prices could decide it).", func(r *row) *string { return &r.Verdict }),
			columnar.Float("chance_best", "The chance that this scenario's true mean is the lowest of all; NULL if lower bounds could decide it.", func(r *row) *float64 { return &r.ChanceBest }),
			columnar.Float("share_best", "The share of iterations in which it was the lowest; ties are shared. NULL with chance_best.", func(r *row) *float64 { return &r.ShareBest }),
		},
	}
}

// WriteComparisons writes the table comparisons.
func (f Folder) WriteComparisons(rows []Comparison) error {
	return write(f, comparisonsTable(), place{}, rows)
}
