package pipeline

import (
	"context"
	"io"
	"slices"
	"strings"

	"github.com/hato-epi/hato/export/report"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/manifest"
	"github.com/hato-epi/hato/sql"
)

// A Flag of a study's command sets a key of its table.
type Flag struct {
	Name, Key, Help string
	// Text flags take any text. Others take a TOML value, such as a number.
	Text bool
}

// registerStudy adds a stage that answers one question. It runs when the project has its table, or when its command
// asks for it. Its section of the report, of the same name, also gives its plots and what the command prints.
func registerStudy(stage *Stage) {
	tables := stage.tasks
	stage.tasks = func(project *ingest.Project) []task {
		if !project.Has(stage.Table) {
			return nil
		}
		return append(tables(project), task{part: "plots", settings: project.Report, run: runPlots})
	}
	if trial := stage.trial; trial != nil {
		stage.trial = func(ctx context.Context, j *job) error {
			if j.part != "" {
				return nil
			}
			return trial(ctx, j)
		}
	}
	stage.summarize = func(_ context.Context, s *session, steps []*step) error {
		_, err := io.WriteString(s.options.Results, steps[len(steps)-1].record.Findings)
		return err
	}
	register(stage)
}

func studyNames() (names []string) {
	for name, stage := range registry {
		if stage.Table != "" {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

func runPlots(ctx context.Context, j *job) error {
	study, err := j.reportStudy()
	if err != nil {
		return err
	}
	return j.query(ctx, func(db *sql.DB) error {
		study.DB = db
		text, plots, err := report.Findings(ctx, study, j.stage.Name)
		for _, plot := range plots {
			if err == nil {
				err = j.out.WritePage("plots/"+plot.Name+".svg", func(w io.Writer) error {
					_, err := w.Write(plot.SVG)
					return err
				})
			}
		}
		j.record.Summary, j.record.Findings = count(len(plots), "plot", "plots"), text
		return err
	})
}

// requested returns the settings that ask for a study: its table, if the project has none, and then the flags.
func requested(project *ingest.Project, target *Stage, flags []ingest.Setting) []ingest.Setting {
	if target == nil || target.Table == "" || project.Has(target.Table) {
		return flags
	}
	return append([]ingest.Setting{{Key: target.Table, Value: "{}"}}, flags...)
}

// rememberStudies adds to a plan the studies that were asked for by command alone, for as long as they are up to date.
// They would otherwise be cleared away as stale, and never reach the report.
func (s *session) rememberStudies(settings []ingest.Setting) {
	contents, err := manifest.Read(s.folder())
	if err != nil {
		return // opening the folder says what is wrong with it
	}
	for _, record := range contents.Steps {
		stage := registry[record.Stage]
		if stage == nil || len(record.Request) == 0 || s.project.Has(stage.Table) {
			continue
		}
		more := slices.Clone(settings)
		for _, setting := range record.Request {
			more = append(more, ingest.Setting(setting))
		}
		with := *s
		if with.read(more) == nil && with.plan.position(record) >= 0 {
			*s, settings = with, more
		}
	}
}

// requestOf returns the settings that belong to a study's table.
func requestOf(stage *Stage, settings []ingest.Setting) (request []manifest.Setting) {
	for _, s := range settings {
		if stage.Table != "" && strings.HasPrefix(s.Key+".", stage.Table+".") {
			request = append(request, manifest.Setting(s))
		}
	}
	return request
}
