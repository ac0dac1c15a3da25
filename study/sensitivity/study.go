// Package sensitivity is the study that finds the parameters that drive the results. Importing it adds it to the pipeline.
package sensitivity

import (
	"context"
	"embed"

	"github.com/hato-epi/hato/export/report"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/catalog"
	"github.com/hato-epi/hato/internal/page"
	"github.com/hato-epi/hato/pipeline"
)

//go:embed views
var views embed.FS

func init() {
	pipeline.Register(pipeline.Study{
		Name:    "sensitivity",
		Purpose: "Find the parameters that drive size, duration and cost",
		Table:   "sensitivity",
		Flags: []pipeline.Flag{
			{Name: "scenario", Key: "scenario", Text: true, Help: "scenario to vary (default: the first)"},
			{Name: "samples", Key: "samples", Help: "sets of values to try (default 200)"},
			{Name: "iterations", Key: "iterations", Help: "iterations for each sample (default 10)"},
			{Name: "populations", Key: "populations", Help: "draw the synthetic farms so many times, as one more factor"},
		},
		Example: "  hato sensitivity study --populations 5",
		After:   []string{"ingest", "population", "network"},
		Plan: func(project *ingest.Project) pipeline.Task {
			spec := project.Sensitivity
			return pipeline.Varying(project, "sensitivity.scenario", spec.Scenario, spec, "sensitivity.factor", spec.Factors, runSensitivity)
		},
		Try:     func(_ context.Context, j *pipeline.Job) error { return j.Out.WriteSensitivity(nil, nil) },
		Section: func(b *page.Builder, study report.Study) { section{b, study}.write() },
		Catalog: catalog.Entry{Views: views},
	})
}
