// Package manifest reads and writes manifest.json, which says what an output folder holds and how it was made.
package manifest

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/hato-epi/hato/internal/atomicfile"
)

const (
	// FormatVersion rises when an older Hato could misread a folder.
	FormatVersion = 2
	// Name is the manifest's name within the folder.
	Name = "manifest.json"

	program = "hato"
)

// A Manifest lists the finished results of a folder. Files that it does not name are not results.
type Manifest struct {
	FormatVersion  int         `json:"format_version"`
	Program        string      `json:"program"`
	ProgramVersion string      `json:"program_version"`
	Seed           uint64      `json:"seed"`
	MadeUp         bool        `json:"made_up"`
	CommandLine    CommandLine `json:"command_line,omitzero"`
	Inputs         []Input     `json:"inputs"`
	Steps          []Step      `json:"steps"`
	// Unfinished names files that Hato wrote or began, and that belong to no finished step. The next run removes them.
	Unfinished []string `json:"unfinished,omitempty"`
}

// A CommandLine holds the flags that took the place of the project's own settings.
type CommandLine struct {
	Seed       *uint64 `json:"seed,omitempty"`
	Iterations int     `json:"iterations,omitempty"`
}

// An Input is one of the user's files.
type Input struct {
	Path   string `json:"path"` // as the project file spells it
	SHA256 string `json:"sha256"`
}

// A Step is one finished stage, or one scenario's share of it.
type Step struct {
	Stage    string `json:"stage"`
	Scenario string `json:"scenario,omitempty"`
	// Fingerprint is a hash of all that the results depend on.
	Fingerprint string `json:"fingerprint"`
	// Basis is the same but for the number of iterations, so steps that share it can share batches.
	Basis    string          `json:"basis"`
	Settings json.RawMessage `json:"settings"`
	// Summary says in a line what the step made.
	Summary string `json:"summary"`
	// Iterations is how many a simulation ran.
	Iterations int `json:"iterations,omitempty"`
	// Findings are a study's results, as its command prints them.
	Findings string `json:"findings,omitempty"`
	// Request is what the command line added to the project file for this step.
	Request []Setting `json:"request,omitempty"`
	// Labels say what is synthetic, generated or assumed in this step, and so in all that follows from it.
	Labels []string `json:"labels,omitempty"`
	Issues int      `json:"data_issues,omitempty"`
	Files  []File   `json:"files"`
}

// A Setting is a key of the project file, and its value as TOML.
type Setting struct {
	Key   string `json:"key"`
	Value string `json:"value"`
}

// A File is one result.
type File struct {
	Path  string `json:"path"`            // relative to the folder, with slashes
	Table string `json:"table,omitempty"` // empty for pictures and pages
	Bytes int64  `json:"bytes"`
}

// Read returns a folder's manifest. The error is fs.ErrNotExist when there is none.
func Read(folder string) (*Manifest, error) {
	path := filepath.Join(folder, Name)
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var m Manifest
	// A newer format may not fit the struct, but the fields that do fit are still filled.
	err = json.Unmarshal(text, &m)
	if m.Program == program && m.FormatVersion > FormatVersion {
		return nil, fmt.Errorf("%s has format version %d, and this Hato reads up to %d: please install a newer Hato",
			path, m.FormatVersion, FormatVersion)
	}
	if err == nil {
		err = m.check()
	}
	if err != nil {
		return nil, fmt.Errorf("%s is damaged or is not Hato's (%w): remove the folder or choose another", path, err)
	}
	return &m, nil
}

func (m *Manifest) check() error {
	if m.Program != program || m.FormatVersion < 1 {
		return errors.New("it names no program and format version")
	}
	for _, path := range m.Paths() {
		if !filepath.IsLocal(filepath.FromSlash(path)) {
			return fmt.Errorf("it names %q, which is outside the folder", path)
		}
	}
	return nil
}

// Paths lists every file that Hato wrote, finished or not.
func (m *Manifest) Paths() []string {
	paths := slices.Clone(m.Unfinished)
	for _, step := range m.Steps {
		paths = append(paths, step.Paths()...)
	}
	return paths
}

// Write replaces the folder's manifest.
func (m *Manifest) Write(folder string) error {
	m.FormatVersion, m.Program = FormatVersion, program
	return atomicfile.Write(filepath.Join(folder, Name), func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		encoder.SetEscapeHTML(false)
		return encoder.Encode(m)
	})
}

// Paths lists the step's files.
func (s Step) Paths() []string {
	paths := make([]string, len(s.Files))
	for i, file := range s.Files {
		paths[i] = file.Path
	}
	return paths
}

// Intact says whether the file is still there, at the size that it was written.
func (f File) Intact(folder string) bool {
	info, err := os.Stat(filepath.Join(folder, filepath.FromSlash(f.Path)))
	return err == nil && info.Size() == f.Bytes
}
