// Package calibrate is the study that fits parameters to an observed outbreak. Importing it adds it to the pipeline.
package calibrate

import (
	"context"
	"embed"
	"errors"

	"github.com/hato-epi/hato/export"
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
		Name:    "calibrate",
		Purpose: "Fit parameters to an observed outbreak",
		Table:   "calibrate",
		Flags: []pipeline.Flag{
			{Name: "simulations", Key: "simulations", Help: "outbreaks to simulate (default 5000)"},
			{Name: "keep", Key: "keep", Help: "how many of the closest make the posterior (default 100)"},
		},
		Example: "  hato calibrate study --simulations 20000",
		After:   []string{"ingest", "population", "network"},
		Plan: func(project *ingest.Project) pipeline.Task {
			spec := project.Calibrate
			next := pipeline.Varying(project, "calibrate.scenario", spec.Scenario, spec, "calibrate.parameter", spec.Parameters, runCalibration)
			if spec.Curve != nil {
				next.Inputs = append(next.Inputs, spec.Curve.Path)
			}
			return next
		},
		Try: func(_ context.Context, j *pipeline.Job) error {
			_, issues, err := readTarget(j.Project)
			if err != nil {
				return err
			}
			return errors.Join(j.Out.WriteCalibration(nil, nil, nil), j.WriteIssues(issues))
		},
		Section:   func(b *page.Builder, study report.Study) { section{b, study}.write() },
		Catalog:   catalog.Entry{Views: views},
		Posterior: export.PosteriorFile,
	})
}
