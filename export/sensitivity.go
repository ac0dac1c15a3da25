package export

import (
	"errors"

	"github.com/hato-epi/hato/engine/sensitivity"
	"github.com/hato-epi/hato/internal/columnar"
)

// A FactorEffect is how strongly one factor drives one result.
type FactorEffect struct {
	Result, Factor string
	Rank           int
	Min, Max       float64
	sensitivity.Effect
}

// A SampleValue is one factor or mean result of one sample.
type SampleValue struct {
	Sample     int
	Role, Name string
	Estimate
}

// WriteSensitivity writes the tables sensitivity and sensitivity_samples.
func (f Folder) WriteSensitivity(effects []FactorEffect, samples []SampleValue) error {
	type effect = FactorEffect
	type sample = SampleValue
	return errors.Join(write(f, columnar.Table[effect]{
		Name: "sensitivity", Description: "How strongly each factor drives each result.",
		Columns: []columnar.Column[effect]{
			columnar.Text("result", "infected_farms, duration_days or cost.", func(r *effect) *string { return &r.Result }),
			columnar.Text("factor", "A parameter's key, or population.", func(r *effect) *string { return &r.Factor }),
			columnar.Int64("rank", "1 for the strongest.", func(r *effect) *int { return &r.Rank }),
			columnar.Float("min", "The start of its range.", func(r *effect) *float64 { return &r.Min }),
			columnar.Float("max", "The end.", func(r *effect) *float64 { return &r.Max }),
			columnar.Float("prcc", "The partial rank correlation; unsigned for the population, NULL if the result never varied.", func(r *effect) *float64 { return &r.Correlation }),
			columnar.Float("low", "The lower end of its 95% interval.", func(r *effect) *float64 { return &r.Low }),
			columnar.Float("high", "The upper end.", func(r *effect) *float64 { return &r.High }),
			columnar.Float("p", "The chance of so strong a correlation if the factor had no effect.", func(r *effect) *float64 { return &r.P }),
		},
	}, place{}, effects), write(f, columnar.Table[sample]{
		Name: "sensitivity_samples", Description: "Each sample's factors and mean results.",
		Columns: append([]columnar.Column[sample]{
			columnar.Int64("sample", "The sample, from 1.", func(r *sample) *int { return &r.Sample }),
			columnar.Text("role", "factor or result.", func(r *sample) *string { return &r.Role }),
			columnar.Text("name", "Which; the result cut_short is the share of iterations that a stop rule ended.", func(r *sample) *string { return &r.Name }),
		}, estimateColumns("value", "The factor's value, or the result's mean.", func(r *sample) *Estimate { return &r.Estimate })...),
	}, place{}, samples))
}
