package sql

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hato-epi/hato/internal/manifest"
)

// DuckDB takes every path for a pattern.
var globEscaper = strings.NewReplacer("[", "[[]", "*", "[*]", "?", "[?]")

// A source is one output folder.
type source struct {
	label  string // as the user spelled it
	tables map[string]*storedTable
	root   string
	// opened are the steps that must stay in the manifest, as they did when it was last checked.
	opened  []manifest.Step
	checked fs.FileInfo
	// The schemas that hold its tables and its views.
	storedSchema, viewSchema string
}

// A storedTable is the files of one table: a query for each step that wrote some.
type storedTable struct {
	parts     []string
	firstFile string
	scenarios []string // of the parts
	ofStudy   bool
	// derive gives the query of a table that is more than its files, and reads names the tables that it uses.
	derive func() (string, error)
	reads  []string
	damage error
}

// coreStages write the tables that this package has views for. Any other stage is a study.
var coreStages = []string{"ingest", "population", "network", "simulate", "reproduction", "costs", "map"}

var errNoResults = errors.New("there are no results")

func readSource(folder string) (*source, error) {
	contents, err := manifest.Read(folder)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%w in %s yet: run `hato run` first", errNoResults, folder)
	}
	if err != nil {
		return nil, err
	}
	s, err := newSource(folder, contents.Steps)
	if err == nil {
		s.opened = contents.Steps
	}
	return s, err
}

// checkUnchanged refuses to go on once a run has replaced results that the views show: old and new files would mix.
func (db *DB) checkUnchanged() error {
	for _, s := range db.sources {
		info, err := os.Stat(filepath.Join(s.root, manifest.Name))
		if s.opened == nil || err == nil && s.checked != nil && os.SameFile(info, s.checked) && info.ModTime().Equal(s.checked.ModTime()) {
			continue
		}
		now, err := manifest.Read(s.root)
		if err != nil || slices.ContainsFunc(s.opened, func(old manifest.Step) bool {
			return !slices.ContainsFunc(now.Steps, func(step manifest.Step) bool { return step.Fingerprint == old.Fingerprint })
		}) {
			return fmt.Errorf("a run has replaced results in %s since it was opened: start again, and discard any rows just shown", s.label)
		}
		s.checked = info
	}
	return nil
}

func newSource(folder string, steps []manifest.Step) (*source, error) {
	root, err := filepath.Abs(folder)
	if err != nil {
		return nil, err
	}
	s := &source{root: root, label: filepath.Clean(folder), tables: map[string]*storedTable{}, storedSchema: "stored", viewSchema: "main"}
	for _, step := range steps {
		s.addFiles(root, step)
	}
	for _, step := range steps {
		for _, file := range step.Files {
			if file.Table != "" && !slices.Contains(coreStages, step.Stage) {
				s.tables[file.Table].ofStudy = true
			}
		}
	}
	if s.tables["iterations"] != nil {
		s.tables[zonesTable] = &storedTable{derive: func() (string, error) { return zonesQuery(steps) }}
		s.tables[thresholdsTable] = &storedTable{derive: func() (string, error) { return thresholdsQuery(steps) }}
		s.migrateFormat1()
	}
	return s, nil
}

// addFiles takes a scenario's name from the manifest, not from folders' names,
// so that it stays text whatever it, or the folders above the output, look like.
func (s *source) addFiles(root string, step manifest.Step) {
	paths := map[string][]string{}
	for _, file := range step.Files {
		if file.Table == "" {
			continue
		}
		path := filepath.Join(root, filepath.FromSlash(file.Path))
		pattern := quoteText(globEscaper.Replace(path))
		if s.tables[file.Table] == nil {
			s.tables[file.Table] = &storedTable{firstFile: pattern}
		}
		if !file.Intact(root) {
			s.tables[file.Table].damage = fmt.Errorf("%s is missing or was changed; `hato run` makes it again", path)
		}
		paths[file.Table] = append(paths[file.Table], pattern)
	}
	columns := "*"
	if step.Scenario != "" {
		columns = quoteText(step.Scenario) + " AS scenario, *"
	}
	for name, list := range paths {
		part := fmt.Sprintf("SELECT %s FROM read_parquet([%s], hive_partitioning = false)", columns, strings.Join(list, ", "))
		s.tables[name].parts = append(s.tables[name].parts, part)
		s.tables[name].scenarios = append(s.tables[name].scenarios, step.Scenario)
	}
}

func (t *storedTable) query() (string, error) {
	if t.derive != nil {
		return t.derive()
	}
	return strings.Join(t.parts, " UNION ALL "), nil
}

func (s *source) whyUnavailable(v *view) error {
	for _, name := range v.tables {
		switch table := s.tables[name]; {
		case table != nil && table.damage != nil:
			return fmt.Errorf("cannot be read: %w", table.damage)
		case table != nil || v.standIns[name] != "":
		case name == "areas" && s.tables["farms"] != nil:
			return errors.New("needs areas, and the project has no [boundaries]; farms and farm_risk need none")
		case name == "farms" && s.tables["movements"] != nil:
			return errors.New("needs to know where farms are: add a [register], or a [[census]] with [boundaries]")
		default:
			return fmt.Errorf("has no data yet: `hato %s` makes it, if the project has the inputs for it", v.stage)
		}
	}
	return nil
}

// queryOf points a view at this folder's tables, with an empty one for each optional table that no step wrote.
func (s *source) queryOf(v *view) string {
	return storedName.ReplaceAllStringFunc(v.query, func(reference string) string {
		name := strings.TrimPrefix(reference, "stored.")
		if s.tables[name] == nil {
			return "(" + v.standIns[name] + " LIMIT 0) AS " + name
		}
		return s.storedSchema + "." + name
	})
}
