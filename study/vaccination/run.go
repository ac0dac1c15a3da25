package vaccination

import (
	"context"
	"errors"

	"github.com/hato-epi/hato/engine/risk/vaccination"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/words"
	"github.com/hato-epi/hato/pipeline"
)

func runVaccinationRisk(_ context.Context, j *pipeline.Job) error {
	spec := j.Project.Risk.Vaccination
	outbreaks, issues, err := ingest.ReadOutbreaks(j.Project)
	if err != nil {
		return err
	}
	assessment, err := vaccination.Assess(spec, outbreaks, j.Project.Seed)
	if err != nil {
		return err
	}
	j.Label(spec.Caveats...)
	j.Summarize(words.Count(len(assessment.Outcomes), "calendar", "calendars") + ", " + words.Count(spec.Draws, "draw", "draws"))
	return errors.Join(j.Out.WriteVaccinationRisk(spec, outbreaks, assessment), j.WriteIssues(issues))
}
