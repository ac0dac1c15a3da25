package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hato-epi/hato/internal/testenv"
)

type outcome struct {
	code           int
	stdout, stderr string
}

func hato(t *testing.T, args ...string) outcome {
	var stdout, stderr strings.Builder
	code := execute(t.Context(), args, strings.NewReader(""), &stdout, &stderr)
	return outcome{code, stdout.String(), stderr.String()}
}

// want checks the exit code, and that each text is somewhere in the output.
func (o outcome) want(t *testing.T, code int, texts ...string) outcome {
	t.Helper()
	if o.code != code {
		t.Fatalf("exit code %d, want %d\n%s%s", o.code, code, o.stdout, o.stderr)
	}
	for _, text := range texts {
		if !strings.Contains(o.stdout+o.stderr, text) {
			t.Errorf("no %q in:\n%s%s", text, o.stdout, o.stderr)
		}
	}
	return o
}

// A study is a project in a temporary folder.
type study struct {
	t      *testing.T
	folder string
}

const quickScenario = `
[[scenario]]
name = "base"
preset = "fmd-peru"
iterations = 25
`

// newDemo is the demo with other scenarios in place of its own.
func newDemo(t *testing.T, scenarios string) study {
	s := study{t, t.TempDir()}
	hato(t, "init", s.folder).want(t, exitOK, "hato.toml")
	testenv.QuickenDemo(t, s.folder, scenarios)
	return s
}

func (s study) path(name string) string { return filepath.Join(s.folder, name) }

func (s study) exists(name string) bool {
	_, err := os.Stat(s.path(name))
	return err == nil
}

func (s study) read(name string) string {
	s.t.Helper()
	text, err := os.ReadFile(s.path(name))
	if err != nil {
		s.t.Fatal(err)
	}
	return string(text)
}

func (s study) write(name, text string) {
	s.t.Helper()
	if err := os.MkdirAll(filepath.Dir(s.path(name)), 0o777); err != nil {
		s.t.Fatal(err)
	}
	if err := os.WriteFile(s.path(name), []byte(text), 0o600); err != nil {
		s.t.Fatal(err)
	}
}

func (s study) edit(old, replacement string) {
	s.t.Helper()
	text := s.read("hato.toml")
	if !strings.Contains(text, old) {
		s.t.Fatalf("the project has no %q", old)
	}
	s.write("hato.toml", strings.Replace(text, old, replacement, 1))
}

func (s study) run(command string, flags ...string) outcome {
	return hato(s.t, append([]string{command, s.path("hato.toml")}, flags...)...)
}

func (s study) sql(query string) outcome {
	return hato(s.t, "sql", "-p", s.path("hato.toml"), "--format", "csv", query)
}

// wantRows compares a query's rows, as CSV with no header.
func (s study) wantRows(query, want string) {
	s.t.Helper()
	_, rows, _ := strings.Cut(s.sql(query).want(s.t, exitOK).stdout, "\n")
	if got := strings.TrimSpace(rows); got != want {
		s.t.Errorf("%s\ngot  %s\nwant %s", query, got, want)
	}
}
