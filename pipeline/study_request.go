package pipeline

import (
	"slices"
	"strings"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/manifest"
)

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
		if with.read(more) == nil && with.plan.Position(record) >= 0 {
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
