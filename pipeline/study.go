package pipeline

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/hato-epi/hato/export/report"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/catalog"
	"github.com/hato-epi/hato/internal/page"
	"github.com/hato-epi/hato/internal/runner"
	"github.com/hato-epi/hato/internal/tomlx"
	"github.com/hato-epi/hato/internal/words"
	"github.com/hato-epi/hato/sql"
)

// A Study answers one question. It runs when the project has its table, or when its command asks for it.
type Study struct {
	// Name is that of its command, which comes under the command Parent, if any. Purpose is one line of help.
	Name, Parent, Purpose, Example string
	// Table is the part of the project file that asks for it, and that its flags set.
	Table string
	Flags []Flag
	// After names the stages whose results it reads.
	After []string
	// Plan describes its work for a project that has its table.
	Plan func(*ingest.Project) Task
	// Quick studies simulate nothing. `hato check` runs them in full, and a run does so before any simulation.
	Quick bool
	// Try gives the refusals of any other study, for `hato check` and at the start of a run. What it writes is
	// thrown away, but a file in the way of it is refused.
	Try func(context.Context, *Job) error
	// Section writes its part of the report, which also gives its plots and what its command prints.
	Section func(*page.Builder, report.Study)
	// Catalog has its keys, tables and views.
	Catalog catalog.Entry

	// IndexWeights, if set, weighs each farm for the scenarios whose index.from is the study's name.
	IndexWeights func(*Job, *Setup) ([]float64, error)
	// Posterior, if set, is the file of draws that it writes for the scenarios whose posterior is the study's name.
	Posterior string
}

// A Flag of a study's command sets a key of its table.
type Flag struct {
	Name, Key, Help string
	// Text flags take any text. Others take a TOML value, such as a number.
	Text bool
}

// A Task is a study's work for one project.
type Task struct {
	// Settings, as JSON, and the files in Inputs must cover all that the results depend on, earlier stages apart.
	Settings any
	Inputs   []string
	// Refusal, if set, is why the task cannot run. It is given before any work starts.
	Refusal error
	Run     func(context.Context, *Job) error

	afterScenario string
	afterStudies  []string
	varies        *ingest.Scenario
	tryRanges     func(context.Context, *Job) error
}

// Register adds a study to every later run. A study's package calls it when it is imported.
func Register(study Study) {
	stage := &Stage{
		Name: study.Name, Parent: study.Parent, Purpose: study.Purpose, Example: study.Example,
		Table: study.Table, Flags: study.Flags, after: study.After, study: &study,
		groundwork: study.Quick || study.IndexWeights != nil,
	}
	stage.tasks = func(project *ingest.Project) []task {
		if !project.Has(study.Table) {
			return nil
		}
		t := study.Plan(project)
		return []task{{
			settings: t.Settings, inputs: t.Inputs, refusal: t.Refusal, afterScenario: t.afterScenario, afterStudies: t.afterStudies,
			varies: t.varies, tryRanges: t.tryRanges,
			run: func(ctx context.Context, j *job) error { return t.Run(ctx, j.forStudy()) },
		}, {part: "plots", settings: project.Report, run: runPlots}}
	}
	stage.trial = func(ctx context.Context, j *job) error {
		for _, try := range []func(context.Context, *Job) error{j.tryRanges, study.Try} {
			if try != nil && j.part == "" {
				if err := try(ctx, j.forStudy()); err != nil {
					return err
				}
			}
		}
		return nil
	}
	stage.summarize = func(_ context.Context, s *session, steps []*step) error {
		_, err := io.WriteString(s.options.Results, steps[len(steps)-1].Record.Findings)
		return err
	}
	catalog.Add(study.Table, study.Catalog)
	register(stage)
}

// checkStudiesAreKnown keeps a program that lacks a study from passing over it, and clearing its results away.
func checkStudiesAreKnown(project *ingest.Project) error {
	for _, table := range project.Studies() {
		if !slices.ContainsFunc(studyNames(), func(name string) bool { return registry[name].Table == table }) {
			return fmt.Errorf(`%s has [%s], and this program lacks that study: add import _ "github.com/hato-epi/hato/study/%s"`,
				project.Path, table, table[strings.LastIndex(table, ".")+1:])
		}
	}
	return nil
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
		j.Record.Summary, j.Record.Findings = words.Count(len(plots), "plot", "plots"), text
		return err
	})
}

// studySections is never nil, which would ask the report for the findings that the folder has stored.
func studySections(done []*runner.Step) []report.Section {
	sections := []report.Section{}
	for _, name := range studyNames() {
		if slices.ContainsFunc(done, func(s *runner.Step) bool { return s.Record.Stage == name }) {
			sections = append(sections, report.Section{ID: name, Write: registry[name].study.Section})
		}
	}
	return sections
}

// Varying returns the task of a study that simulates variants of one scenario, which key names.
// It refuses ranges that the scenario does not take, under rangesKey.
func Varying[S any](
	project *ingest.Project, key, name string, spec S, rangesKey string, ranges ingest.Ranges,
	run func(context.Context, *Job, *ingest.Scenario) error,
) Task {
	scenario, err := project.ScenarioNamed(key, name)
	if err != nil {
		return Task{Refusal: err}
	}
	settings := struct {
		Study    S           `json:"study"`
		Scenario scenarioKey `json:"scenario"`
		Prices   string      `json:"prices,omitempty"`
	}{Study: spec}
	next := Task{Refusal: ranges.Try(scenario, rangesKey), Run: func(ctx context.Context, j *Job) error { return run(ctx, j, scenario) }}
	settings.Scenario, next.Inputs = keyOf(project, scenario)
	if costs := scenario.Model.Costs; costs != nil {
		settings.Prices = tomlx.Encode(costs).Document("")
		if costs.Compensation != nil && costs.Compensation.Path != "" {
			next.Inputs = append(next.Inputs, costs.Compensation.Path)
		}
	}
	if testing := scenario.PreventiveTesting(); testing != nil {
		next.afterScenario = testing.MostInfectedIn
	}
	next.Settings, next.afterStudies, next.varies = settings, []string{scenario.Index.From}, scenario
	if rangesKey != "" {
		next.tryRanges = func(ctx context.Context, j *Job) error {
			if err := refusalsOf(ctx, j, next.Run); err != nil {
				return err
			}
			return tryEnds(ctx, j, scenario, rangesKey, ranges)
		}
	}
	return next
}
