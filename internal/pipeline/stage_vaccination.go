package pipeline

import (
	"context"
	"errors"

	"github.com/hato-epi/hato/engine/risk/vaccination"
	"github.com/hato-epi/hato/ingest"
)

func init() {
	registerStudy(&Stage{
		Name:    "vaccination",
		Parent:  "risk",
		Purpose: "Estimate the risk that each vaccination calendar leaves after an epidemic",
		Table:   "risk.vaccination",
		Flags:   []Flag{{Name: "draws", Key: "draws", Help: "draws of the uncertain inputs (default 10000)"}},
		Example: "  hato init --example argentina study\n  hato risk vaccination study",
		trial:   runInFull,
		tasks: func(project *ingest.Project) []task {
			settings := struct {
				Seed uint64                      `json:"seed"`
				Spec *ingest.VaccinationRiskSpec `json:"vaccination"`
			}{project.Seed, project.Risk.Vaccination}
			return []task{{settings: settings, inputs: []string{settings.Spec.Outbreaks.Path}, run: runVaccinationRisk}}
		},
	})
}

func runVaccinationRisk(_ context.Context, j *job) error {
	spec := j.project.Risk.Vaccination
	outbreaks, issues, err := ingest.ReadOutbreaks(j.project)
	if err != nil {
		return err
	}
	assessment, err := vaccination.Assess(spec, outbreaks, j.project.Seed)
	if err != nil {
		return err
	}
	j.label(spec.Caveats...)
	j.record.Summary = count(len(assessment.Outcomes), "calendar", "calendars") + ", " + count(spec.Draws, "draw", "draws")
	return errors.Join(j.out.WriteVaccinationRisk(spec, outbreaks, assessment), j.writeIssues(issues))
}
