package pipeline

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/hato-epi/hato/export/report"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/runner"
	"github.com/hato-epi/hato/internal/shell"
	"github.com/hato-epi/hato/internal/words"
	"github.com/hato-epi/hato/sql"
)

const (
	reportStage = "report"
	reportFile  = "report.html"
)

func init() {
	register(&Stage{
		Name:    reportStage,
		Purpose: "Write the report, one HTML page",
		needs:   "a [[scenario]]",
		after:   []string{"ingest", "population", "network", "simulate", reproductionStage, "costs", "map"},
		tasks:   reportTasks,
	})
}

func reportTasks(project *ingest.Project) []task {
	if len(project.Scenarios) == 0 && !slices.ContainsFunc(studyNames(), func(name string) bool { return project.Has(registry[name].Table) }) {
		return nil
	}
	settings := struct {
		Title    string `json:"title,omitempty"`
		Language string `json:"lang"`
	}{project.Title, project.Report.Language}
	return []task{{settings: settings, run: runReport}}
}

// reportStudy describes the results that the step rests on.
func (j *job) reportStudy() (study report.Study, err error) {
	study = report.Study{Project: j.project, Language: j.project.Report.Language, Labels: j.Labels(), Version: runner.Version(), Command: j.command(), Folder: j.store.Root}
	for _, input := range j.plan.Inputs {
		study.Inputs = append(study.Inputs, report.Input(input))
	}
	for _, step := range j.After {
		for _, file := range step.Record.Files {
			if file.Table == "" {
				study.Pictures = append(study.Pictures, file.Path)
			} else {
				study.Tables = words.AppendNew(study.Tables, []string{file.Table})
			}
		}
	}
	study.Warnings = j.omissionNotes()
	study.Sections = studySections(j.After)
	study.Areas, err = theAreas.get(j.session)
	return study, err
}

func runReport(ctx context.Context, j *job) error {
	study, err := j.reportStudy()
	if err != nil {
		return err
	}
	if len(j.plan.of(registry["map"])) > 0 {
		canvas, err := theCanvas.get(j.session)
		if err != nil {
			return err
		}
		study.Projection = canvas.Projection()
	}
	j.Record.Summary = "written"
	return j.out.WritePage(reportFile, func(w io.Writer) error {
		return j.query(ctx, func(db *sql.DB) error {
			study.DB = db
			return report.Write(ctx, w, study)
		})
	})
}

// command repeats the run from the project's folder.
func (s *session) command() string {
	command := fmt.Sprintf("hato report %s --seed %d --lang %s", shell.Join(filepath.Base(s.project.Path)), s.project.Seed, s.project.Report.Language)
	if s.options.Iterations > 0 {
		command += fmt.Sprintf(" --iterations %d", s.options.Iterations)
	}
	return command
}
