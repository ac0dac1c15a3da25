// Package introduction is the study that estimates the yearly risk of the disease entering. Importing it adds it to the pipeline.
package introduction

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
		Name:    ingest.FromIntroduction,
		Parent:  "risk",
		Purpose: "Estimate the yearly risk of the disease entering, by pathway and area",
		Table:   "risk.introduction",
		Flags:   []pipeline.Flag{{Name: "draws", Key: "draws", Help: "draws of the uncertain inputs (default 10000)"}},
		Example: "  hato risk introduction study",
		After:   []string{"ingest"},
		Quick:   true,
		Plan: func(project *ingest.Project) pipeline.Task {
			settings := struct {
				Seed  uint64                   `json:"seed"`
				Title string                   `json:"title"`
				Spec  *ingest.IntroductionSpec `json:"introduction"`
			}{project.Seed, project.Title, project.Risk.Introduction}
			next := pipeline.Task{Settings: settings, Run: runIntroduction}
			for _, pathway := range settings.Spec.Pathways {
				if pathway.Path != "" {
					next.Inputs = append(next.Inputs, pathway.Path)
				}
			}
			return next
		},
		Section:      func(b *page.Builder, study report.Study) { section{b, study}.write() },
		Catalog:      catalog.Entry{Views: views},
		IndexWeights: introductionWeights,
	})
}
