package sensitivity

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hato-epi/hato/engine/sensitivity"
	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/ingest/params"
	"github.com/hato-epi/hato/internal/random"
	"github.com/hato-epi/hato/internal/runner"
	"github.com/hato-epi/hato/internal/words"
	"github.com/hato-epi/hato/pipeline"
)

// assumedFactors are for a project that gives none.
func assumedFactors(model *params.Model) (factors ingest.Ranges) {
	add := func(has bool, more ...ingest.Range) {
		if has {
			factors = append(factors, more...)
		}
	}
	add(model.KernelSpread != nil, ingest.Range{Key: "kernel_spread.scale", Min: 0.5, Max: 2, Log: true})
	add(model.LocalSpread != nil, ingest.Range{Key: "local_spread.scale", Min: 0.5, Max: 2, Log: true})
	add(model.ClinicalDetection != nil, ingest.Range{Key: "clinical_detection.before_first", Min: 0.02, Max: 0.1, Log: true})
	add(model.Culling != nil && model.Culling.CapacityByDay == nil, ingest.Range{Key: "culling.delay_days", Min: 0, Max: 3, Whole: true})
	add(model.Culling != nil && model.Culling.Capacity != nil, ingest.Range{Key: "culling.capacity", Min: 10, Max: 40, Log: true, As: "poisson(x)"})
	add(model.SurveillanceZone != nil, ingest.Range{Key: "surveillance_zone.radius_km", Min: 5, Max: 15})
	add(model.Tracing != nil && model.Tracing.Capacity != nil, ingest.Range{Key: "tracing.capacity", Min: 30, Max: 240, Log: true})
	return factors
}

func runSensitivity(ctx context.Context, j *pipeline.Job, scenario *ingest.Scenario) error {
	spec, ranges := j.Project.Sensitivity, j.Project.Sensitivity.Factors
	if len(ranges) == 0 {
		ranges = assumedFactors(scenario.Model)
		j.Label("The ranges of the sensitivity analysis are assumed: give your own in [[sensitivity.factor]].")
	}
	if len(ranges) == 0 && spec.Populations == 0 {
		return fmt.Errorf("%s: say what to vary: add a [[sensitivity.factor]] with key, min and max", j.Project.Path)
	}
	spec.Factors = ranges
	if err := spec.Check(); err != nil {
		return fmt.Errorf("%s: sensitivity: %w", j.Project.Path, err)
	}
	if testing := scenario.PreventiveTesting(); spec.Populations > 0 && testing != nil && testing.Where == "" {
		return errors.New("sensitivity.populations draws other farms, so preventive_testing cannot list them: choose them with where")
	}
	if spec.Populations > 0 && len(j.Project.Census) == 0 {
		return errors.New("sensitivity.populations draws synthetic farms again, and the project has no [[census]]: remove it")
	}
	j.Label(scenario.Model.Notes()...)
	design := sensitivity.LatinHypercube(len(ranges)+1, spec.Samples, random.New(j.Project.Seed, "hypercube"))
	populations := max(spec.Populations, 1)
	described := append(slices.Clone(ranges), ingest.Range{Key: "population", Min: 0, Max: float64(populations - 1), Whole: true})
	factors := make([]sensitivity.Factor, len(described))
	for i, r := range described {
		for _, share := range design[i] {
			factors[i].Values = append(factors[i].Values, r.At(share))
		}
	}
	factors[len(ranges)].Categorical = true
	results := make([]sampleResult, spec.Samples)
	j.Progress.Expect(spec.Samples)
	for population := range populations {
		err := j.OnOtherFarms(ctx, scenario, population, func(setup *pipeline.Setup) error {
			if err := setup.WarnOfUnused(scenario, "sensitivity.factor", ranges); err != nil {
				return err
			}
			var samples []int
			for sample, value := range factors[len(ranges)].Values {
				if int(value) == population {
					samples = append(samples, sample)
				}
			}
			return runner.InParallel(ctx, len(samples), j.Workers, func(ctx context.Context, i int) error {
				values := make([]float64, len(ranges))
				for f := range values {
					values[f] = factors[f].Values[samples[i]]
				}
				variant, err := ranges.Vary(scenario, "sensitivity.factor", values)
				if err == nil {
					results[samples[i]], err = runSample(ctx, j, setup, variant, samples[i])
				}
				j.Progress.Advance()
				return err
			})
		})
		if err != nil {
			return err
		}
	}
	if populations == 1 {
		factors, described = factors[:len(ranges)], ranges
	}
	j.Summarize(words.Count(spec.Samples, "sample", "samples") + " of " + words.Count(len(factors), "factor", "factors"))
	return j.Out.WriteSensitivity(tabulateEffects(described, factors, results))
}

func tabulateEffects(described []ingest.Range, factors []sensitivity.Factor, results []sampleResult) (effects []export.FactorEffect, samples []export.SampleValue) {
	for sample, result := range results {
		for i, factor := range factors {
			samples = append(samples, export.SampleValue{Sample: sample + 1, Role: "factor", Name: described[i].Key, Estimate: export.Estimate{Mean: factor.Values[sample], Error: math.NaN()}})
		}
		for i, value := range result {
			samples = append(samples, export.SampleValue{Sample: sample + 1, Role: "result", Name: sampleResultNames[i], Estimate: value})
		}
	}
	for r := 1; r < len(results[0]); r++ {
		means := make([]float64, len(results))
		for sample := range means {
			means[sample] = results[sample][r].Mean
		}
		var rows []export.FactorEffect
		for i, effect := range sensitivity.Effects(factors, means) {
			rows = append(rows, export.FactorEffect{Result: sampleResultNames[r], Factor: described[i].Key, Min: described[i].Min, Max: described[i].Max, Effect: effect})
		}
		slices.SortStableFunc(rows, func(a, b export.FactorEffect) int {
			return cmp.Compare(math.Abs(b.Correlation), math.Abs(a.Correlation))
		})
		for i := range rows {
			rows[i].Rank = i + 1
		}
		effects = append(effects, rows...)
	}
	return effects, samples
}
