// Package compare is the study that sets scenarios against a baseline. Importing it adds it to the pipeline.
package compare

import (
	"context"
	"embed"
	"fmt"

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
		Name:    "compare",
		Purpose: "Set scenarios against a baseline, on paired iterations",
		Table:   "compare",
		Flags: []pipeline.Flag{
			{Name: "baseline", Key: "baseline", Text: true, Help: "scenario to set the others against (default: the first)"},
			{Name: "confidence", Key: "confidence", Help: "with which all the intervals hold together (default 0.95)"},
		},
		Example: "  hato compare study --baseline current-plan",
		After:   []string{"simulate", "costs"},
		Plan: func(project *ingest.Project) pipeline.Task {
			_, refusal := comparedScenarios(project)
			return pipeline.Task{Settings: project.Compare, Refusal: refusal, Run: runCompare}
		},
		Try:     tryCompare,
		Section: func(b *page.Builder, study report.Study) { section{b, study}.write() },
		Catalog: catalog.Entry{Views: views},
	})
}

func tryCompare(_ context.Context, j *pipeline.Job) error {
	scenarios, err := comparedScenarios(j.Project)
	if err != nil {
		return err
	}
	for _, scenario := range scenarios {
		if !scenario.Auto && scenario.Iterations < 2 || scenario.Auto && scenario.MaxIterations < 2 {
			return fmt.Errorf("%s: compare needs at least 2 iterations of each scenario, and %q has 1; a few hundred are better",
				j.Project.Path, scenario.Name)
		}
	}
	return j.Out.WriteComparisons(nil)
}
