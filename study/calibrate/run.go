package calibrate

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/hato-epi/hato/engine"
	"github.com/hato-epi/hato/engine/calibrate"
	"github.com/hato-epi/hato/engine/sensitivity"
	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/internal/runner"
	"github.com/hato-epi/hato/internal/words"
	"github.com/hato-epi/hato/pipeline"
)

func readTarget(project *ingest.Project) (*calibrate.Target, []ingest.Issue, error) {
	spec := project.Calibrate
	t := &calibrate.Target{PeriodDays: 7, OngoingDays: spec.OngoingDays}
	var issues []ingest.Issue
	if spec.Curve != nil {
		daily, found, err := ingest.ReadCurve(project, spec.Curve)
		if err != nil {
			return nil, nil, err
		}
		if spec.OngoingDays > 0 && len(daily) > spec.OngoingDays {
			return nil, nil, fmt.Errorf("%s spans %d days, more than calibrate.ongoing_days: raise that", spec.Curve.Path, len(daily))
		}
		t.PeriodDays, issues = spec.Curve.PeriodDays, found
		for day, farms := range daily {
			t.Add(day, t.PeriodDays, farms)
		}
	}
	t.InfectedFarms, t.DetectedFarms, t.Days = float64(spec.InfectedFarms), float64(spec.DetectedFarms), float64(spec.DurationDays)
	return t, issues, nil
}

// An attempt is one simulation. Its distance is infinite if it cannot be compared.
type attempt struct {
	values     []float64
	summary    calibrate.Summary
	distance   float64
	undetected bool
}

func runCalibration(ctx context.Context, j *pipeline.Job, scenario *ingest.Scenario) error {
	spec := j.Project.Calibrate
	target, issues, err := readTarget(j.Project)
	if err != nil {
		return err
	}
	setup, err := j.SetUp(ctx, scenario)
	if err != nil {
		return err
	}
	if err := setup.WarnOfUnused(scenario, "calibrate.parameter", spec.Parameters); err != nil {
		return err
	}
	j.Label(scenario.Model.Notes()...)
	j.Progress.Expect(spec.Simulations)
	prior := sensitivity.LatinHypercube(len(spec.Parameters), spec.Simulations, random.New(j.Project.Seed, "prior"))
	attempts := make([]attempt, spec.Simulations)
	err = runner.InParallel(ctx, len(attempts), j.Workers, func(ctx context.Context, i int) error {
		a := &attempts[i]
		for p := range spec.Parameters {
			a.values = append(a.values, spec.Parameters[p].At(prior[p][i]))
		}
		variant, err := spec.Parameters.Vary(scenario, "calibrate.parameter", a.values)
		if err != nil {
			return err
		}
		return setup.Simulate(ctx, variant, j.SeedFor("calibration"), engine.Batch{First: i + 1, Count: 1}, 1, func(o *engine.Outbreak) {
			a.distance, a.undetected = math.Inf(1), o.Totals.FirstDetectionDay == 0
			if summary, comparable := target.Summarise(o); comparable {
				a.summary, a.distance = summary, target.Distance(summary)
			}
			j.Progress.Advance()
		})
	})
	if err != nil {
		return err
	}
	slices.SortStableFunc(attempts, func(a, b attempt) int { return cmp.Compare(a.distance, b.distance) })
	if math.IsInf(attempts[spec.Keep-1].distance, 1) {
		return fmt.Errorf("%s: fewer than %d simulations were detected and ran their course: raise the scenario's stop rules, or change the ranges", j.Project.Path, spec.Keep)
	}
	posterior, draws := tabulatePosterior(spec.Parameters, attempts[:spec.Keep])
	j.Summarize(words.Sprintf("kept %d of %d simulations", spec.Keep, spec.Simulations))
	if err := j.Out.WriteCalibration(posterior, tabulateFit(target, attempts, spec.Keep), draws); err != nil {
		return err
	}
	return j.WriteIssues(issues)
}

func tabulatePosterior(parameters ingest.Ranges, kept []attempt) (rows []export.PosteriorValue, draws [][]string) {
	draws = make([][]string, len(kept)+1)
	for p, parameter := range parameters {
		draws[0] = append(draws[0], parameter.Key)
		for i, a := range kept {
			rows = append(rows, export.PosteriorValue{Draw: i + 1, Parameter: parameter.Key, Value: a.values[p], Distance: a.distance})
			draws[i+1] = append(draws[i+1], strings.Trim(parameter.Setting(a.values[p]).Value, `"`))
		}
	}
	return rows, draws
}

func tabulateFit(target *calibrate.Target, attempts []attempt, keep int) (rows []export.FitValue) {
	add := func(measure string, day int, of func(*calibrate.Summary) float64) {
		values := make([]float64, keep)
		for i := range values {
			values[i] = of(&attempts[i].summary)
		}
		slices.Sort(values)
		at := func(p float64) float64 { return stat.Quantile(p, stat.Empirical, values, nil) }
		if observed := of(&target.Summary); observed > 0 || day > 0 {
			rows = append(rows, export.FitValue{Measure: measure, Day: int32(day), Observed: observed, Median: at(0.5), Low: at(0.025), High: at(0.975)})
		}
	}
	add("infected_farms", 0, func(s *calibrate.Summary) float64 { return s.InfectedFarms })
	add("detected_farms", 0, func(s *calibrate.Summary) float64 { return s.DetectedFarms })
	add("duration_days", 0, func(s *calibrate.Summary) float64 { return s.Days })
	// Simulations that go on after the observed outbreak are part of the misfit.
	periods := len(target.Curve)
	for _, a := range attempts[:keep] {
		periods = max(periods, min(len(a.summary.Curve), 2*len(target.Curve)))
	}
	for period := range periods {
		add("curve", 1+period*target.PeriodDays, func(s *calibrate.Summary) float64 { return s.At(period) })
	}
	left := map[bool]float64{}
	for _, a := range attempts {
		if math.IsInf(a.distance, 1) {
			left[a.undetected]++
		}
	}
	nan := math.NaN()
	return append(rows, export.FitValue{Measure: "cut_short", Observed: left[false], Median: nan, Low: nan, High: nan},
		export.FitValue{Measure: "undetected", Observed: left[true], Median: nan, Low: nan, High: nan})
}
