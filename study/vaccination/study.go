// Package vaccination is the study that estimates the risk that vaccination calendars leave. Importing it adds it to the pipeline.
package vaccination

import (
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
		Name:    "vaccination",
		Parent:  "risk",
		Purpose: "Estimate the risk that each vaccination calendar leaves after an epidemic",
		Table:   "risk.vaccination",
		Flags:   []pipeline.Flag{{Name: "draws", Key: "draws", Help: "draws of the uncertain inputs (default 10000)"}},
		Example: "  hato init --example argentina study\n  hato risk vaccination study",
		Quick:   true,
		Plan: func(project *ingest.Project) pipeline.Task {
			settings := struct {
				Seed uint64                      `json:"seed"`
				Spec *ingest.VaccinationRiskSpec `json:"vaccination"`
			}{project.Seed, project.Risk.Vaccination}
			return pipeline.Task{Settings: settings, Inputs: []string{settings.Spec.Outbreaks.Path}, Run: runVaccinationRisk}
		},
		Section: func(b *page.Builder, study report.Study) { section{b, study}.write() },
		Catalog: catalog.Entry{Views: views},
	})
}
