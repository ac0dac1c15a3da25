// Package surveillance is the study that chooses where to test, to find outbreaks early. Importing it adds it to the pipeline.
package surveillance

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
		Name:    "surveillance",
		Purpose: "Choose the farms or areas whose testing finds outbreaks earliest",
		Table:   "surveillance",
		Flags: []pipeline.Flag{
			{Name: "scenario", Key: "scenario", Text: true, Help: "scenario whose outbreaks to look for (default: the first)"},
			{Name: "farms", Key: "farms", Help: "budget in farms (default 100)"},
			{Name: "visits", Key: "visits", Help: "budget in visits a year"},
			{Name: "money", Key: "money", Help: "budget in money a year"},
			{Name: "sensitivity", Key: "sensitivity", Help: "probability that a test finds an infected farm (default: the scenario's, or 0.95)"},
			{Name: "every-days", Key: "every_days", Help: "days between a farm's visits (default 14)"},
			{Name: "unit", Key: "unit", Text: true, Help: "choose farms (the default) or areas"},
			{Name: "outbreaks", Key: "outbreaks", Help: "outbreaks to choose by, and as many to judge by (default 20000; 100000 below 100000 farms)"},
		},
		Example: "  hato surveillance study --farms 200 --every-days 30",
		After:   []string{"ingest", "population", "network"},
		Plan: func(project *ingest.Project) pipeline.Task {
			return pipeline.Varying(project, "surveillance.scenario", project.Surveillance.Scenario, project.Surveillance, "", nil, runSurveillance)
		},
		Try: func(ctx context.Context, j *pipeline.Job) error {
			scenario, err := j.Project.ScenarioNamed("surveillance.scenario", j.Project.Surveillance.Scenario)
			if err != nil {
				return err
			}
			return runSurveillance(ctx, j, scenario) // which stops short of simulating
		},
		Section: func(b *page.Builder, study report.Study) { section{b, study}.write() },
		Catalog: catalog.Entry{Views: views},
	})
}
