package report

import (
	"encoding/base64"
	"fmt"
	"html/template"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hato-epi/hato/internal/manifest"
	"github.com/hato-epi/hato/internal/page"
)

// A Section is a study's part of the report. The package pipeline gives them.
type Section struct {
	ID    string
	Write func(*page.Builder, Study)
}

func (b *builder) studySections() (sections []section) {
	for _, s := range b.Sections {
		sections = append(sections, section{id: s.ID, write: func(b *builder) { s.Write(b.Builder, b.Study) }})
	}
	if b.Sections != nil || b.Folder == "" {
		return sections
	}
	contents, err := manifest.Read(b.Folder)
	if err != nil {
		b.Fail(err)
		return nil
	}
	for _, step := range contents.Steps {
		if step.Findings != "" {
			sections = append(sections, section{id: step.Stage, write: func(b *builder) { b.writeStored(step.Stage) }})
		}
	}
	return sections
}

// writeStored shows what a study's command printed and plotted.
func (b *builder) writeStored(id string) {
	text, plots, err := storedFindings(b.Folder, id)
	b.Fail(err)
	title, body, _ := strings.Cut(strings.TrimSpace(text), "\n")
	b.Heading(title, title)
	b.Put(page.Block{Code: body})
	for _, plot := range plots {
		b.Put(page.Block{Image: template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(plot.SVG))})
	}
}

// storedFindings returns a study's text and plots as the run that made a folder wrote them.
func storedFindings(folder, id string) (text string, plots []Plot, err error) {
	contents, err := manifest.Read(folder)
	if err != nil {
		return "", nil, err
	}
	at := slices.IndexFunc(contents.Steps, func(step manifest.Step) bool { return step.Stage == id && step.Findings != "" })
	if at < 0 {
		return "", nil, fmt.Errorf("%s has no findings of the study %q: run it first", folder, id)
	}
	for _, file := range contents.Steps[at].Files {
		svg, err := os.ReadFile(filepath.Join(folder, filepath.FromSlash(file.Path)))
		if err != nil {
			return "", nil, err
		}
		plots = append(plots, Plot{strings.TrimSuffix(path.Base(file.Path), ".svg"), svg})
	}
	return contents.Steps[at].Findings, plots, nil
}
