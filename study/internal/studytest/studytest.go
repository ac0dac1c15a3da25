// Package studytest runs small projects for the tests of studies.
package studytest

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hato-epi/hato/data"
	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/testenv"
	"github.com/hato-epi/hato/pipeline"
	"github.com/hato-epi/hato/sql"
)

// QuickScenario takes well under a second on the [Demo].
const QuickScenario = `
[[scenario]]
name = "base"
preset = "fmd-peru"
iterations = 25
`

// A Project lies in a temporary folder.
type Project struct {
	t      *testing.T
	folder string
	// Options are those of every run.
	Options pipeline.Options
}

// Empty returns a folder with no files yet.
func Empty(t *testing.T) *Project { return &Project{t: t, folder: t.TempDir()} }

// Example returns one of the examples as it is.
func Example(t *testing.T, name string) *Project {
	p := Empty(t)
	files, err := data.Example(name)
	p.must(err)
	for _, file := range files {
		p.Write(file.Name, string(file.Content))
	}
	return p
}

// Demo returns a quick form of the demo, with other scenarios in place of its own.
func Demo(t *testing.T, scenarios string) *Project {
	p := Example(t, "demo")
	testenv.QuickenDemo(t, p.folder, scenarios)
	return p
}

func (p *Project) must(err error) {
	p.t.Helper()
	if err != nil {
		p.t.Fatal(err)
	}
}

// Read returns a file of the project.
func (p *Project) Read(name string) string {
	p.t.Helper()
	text, err := os.ReadFile(filepath.Join(p.folder, name))
	p.must(err)
	return string(text)
}

// Write replaces a file of the project.
func (p *Project) Write(name, text string) {
	p.t.Helper()
	p.must(os.WriteFile(filepath.Join(p.folder, name), []byte(text), 0o600))
}

// Edit replaces some text of the project file.
func (p *Project) Edit(old, replacement string) {
	p.t.Helper()
	text := p.Read("hato.toml")
	if !strings.Contains(text, old) {
		p.t.Fatalf("the project has no %q", old)
	}
	p.Write("hato.toml", strings.Replace(text, old, replacement, 1))
}

// An Outcome is what a run wrote, and how it ended.
type Outcome struct {
	t    *testing.T
	Text string
	err  error
}

// Run runs up to a stage or study, or all for "". Settings are written like "compare.baseline = 'a'".
func (p *Project) Run(stage string, settings ...string) Outcome {
	options := p.Options
	options.Stage = stage
	for _, setting := range settings {
		key, value, _ := strings.Cut(setting, " = ")
		options.Settings = append(options.Settings, ingest.Setting{Key: key, Value: value})
	}
	return p.call(pipeline.Run, options)
}

// Check does what `hato check` does.
func (p *Project) Check() Outcome { return p.call(pipeline.Check, p.Options) }

func (p *Project) call(do func(context.Context, pipeline.Options) error, options pipeline.Options) Outcome {
	var results, log strings.Builder
	options.Project, options.Results, options.Log = filepath.Join(p.folder, "hato.toml"), &results, &log
	err := do(p.t.Context(), options)
	return Outcome{p.t, results.String() + log.String(), err}
}

// SQL runs a query on the results, and gives its rows as CSV.
func (p *Project) SQL(query string) Outcome {
	p.t.Helper()
	db, err := sql.Open(p.t.Context(), filepath.Join(p.folder, "out"), sql.Limits{})
	p.must(err)
	var rows strings.Builder
	err = errors.Join(db.Print(p.t.Context(), &rows, query, sql.CSV), db.Close())
	return Outcome{p.t, rows.String(), err}
}

// WantRows compares a query's rows, as CSV with no header.
func (p *Project) WantRows(query, want string) {
	p.t.Helper()
	_, rows, _ := strings.Cut(p.SQL(query).Says().Text, "\n")
	if got := strings.TrimSpace(rows); got != want {
		p.t.Errorf("%s\ngot  %s\nwant %s", query, got, want)
	}
}

// Says checks that it succeeded, and wrote each text.
func (o Outcome) Says(texts ...string) Outcome {
	o.t.Helper()
	if o.err != nil {
		o.t.Fatalf("%v\n%s", o.err, o.Text)
	}
	o.wantIn(o.Text, texts)
	return o
}

// Refuses checks that it failed, with each text in its message.
func (o Outcome) Refuses(texts ...string) {
	o.t.Helper()
	if o.err == nil {
		o.t.Fatalf("no error; want one with %q\n%s", texts, o.Text)
	}
	o.wantIn(o.err.Error(), texts)
}

func (o Outcome) wantIn(whole string, texts []string) {
	o.t.Helper()
	for _, text := range texts {
		if !strings.Contains(whole, text) {
			o.t.Errorf("no %q in:\n%s", text, whole)
		}
	}
}
