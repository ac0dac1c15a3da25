package pipeline

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/manifest"
	"github.com/hato-epi/hato/internal/runner"
	"github.com/hato-epi/hato/internal/words"
)

// ChangesSince names the inputs that have changed since the results in a folder were made, and the project file
// if its settings for them have. Settings of maps and of the report, on which no outbreak rests, do not count.
func ChangesSince(project *ingest.Project, folder string) (changed []string) {
	contents, err := manifest.Read(folder)
	if err != nil || len(contents.Steps) == 0 || len(contents.Steps[0].Files) == 0 {
		return nil // opening the folder says what is wrong with it
	}
	var made time.Time
	if first, err := os.Stat(filepath.Join(folder, contents.Steps[0].Files[0].Path)); err == nil {
		made = first.ModTime()
	}
	for _, input := range contents.Inputs {
		const quickBytes = 64 << 20 // a larger file is read only if it is newer than the results
		path := project.Resolve(input.Path)
		if info, err := os.Stat(path); err == nil && info.Size() > quickBytes && info.ModTime().Before(made) {
			continue
		}
		if runner.HashFile(path) != input.SHA256 {
			changed = words.AppendNew(changed, []string{input.Path})
		}
	}
	// Another version may write the same settings in another way.
	if contents.ProgramVersion == runner.Version() && settingsDiffer(*project, contents) {
		changed = append(changed, project.Path)
	}
	return changed
}

func settingsDiffer(project ingest.Project, contents *manifest.Manifest) bool {
	project.Scenarios = slices.Clone(project.Scenarios)
	override(&project, contents.CommandLine)
	type part struct{ stage, scenario string }
	settings := map[part][]byte{}
	for _, stage := range Stages() {
		for _, task := range stage.tasks(&project) {
			if record := newStep(stage, task).Record; task.part == "" {
				settings[part{record.Stage, record.Scenario}], _ = json.Marshal(task.settings)
			}
		}
	}
	return slices.ContainsFunc(contents.Steps, func(record manifest.Step) bool {
		hasTables := slices.ContainsFunc(record.Files, func(file manifest.File) bool { return file.Table != "" })
		if !hasTables || record.Stage == "map" || len(record.Request) > 0 || registry[record.Stage] == nil {
			return false
		}
		var recorded bytes.Buffer
		return json.Compact(&recorded, record.Settings) != nil ||
			!bytes.Equal(recorded.Bytes(), settings[part{record.Stage, record.Scenario}])
	})
}
