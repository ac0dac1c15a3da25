// Package data holds what is built into Hato: disease presets and example projects.
package data

import (
	"embed"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"
)

//go:generate go run ./internal/gendemo examples

//go:embed examples
var exampleFiles embed.FS

// A File is one file of an example project.
type File struct {
	// Name is relative to the project's folder.
	Name    string
	Content []byte
}

// Examples returns the names of the example projects. The first, "demo", is the default.
func Examples() []string { return []string{"demo", "colombia", "peru", "pigs", "argentina"} }

// Example returns the files of an example project, sorted by name. An empty name gives the default.
func Example(name string) ([]File, error) {
	names := Examples()
	if name == "" {
		name = names[0]
	}
	if !slices.Contains(names, name) {
		return nil, fmt.Errorf("there is no example %q: choose one of %s", name, strings.Join(names, ", "))
	}
	folder := path.Join("examples", name)
	entries, err := fs.ReadDir(exampleFiles, folder)
	if err != nil {
		return nil, err
	}
	files := make([]File, len(entries))
	for i, entry := range entries {
		content, err := exampleFiles.ReadFile(path.Join(folder, entry.Name()))
		if err != nil {
			return nil, err
		}
		files[i] = File{Name: entry.Name(), Content: content}
	}
	return files, nil
}
