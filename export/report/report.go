// Package report writes a study's results as one HTML page that needs no network.
//
// A section is a function that queries the views and adds sentences, tables and charts to a builder.
package report

import (
	"context"
	"embed"
	"fmt"
	"html/template"
	"io"
	"slices"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/page"
	"github.com/hato-epi/hato/sql"
)

// A Study is what a report describes.
type Study struct {
	DB       *sql.DB
	Project  *ingest.Project
	Language string // "en" or "es"
	// Folder holds the Tables, and other files at the paths in Pictures.
	Folder           string
	Tables, Pictures []string
	// Labels say what is made up, generated or assumed.
	Labels []string
	// Warnings stand at the top of the page, such as that a scenario was left out.
	Warnings []string
	// Projection is the plane of the maps, and is empty if there are none. Areas may be nil.
	Projection string
	Areas      *ingest.Areas
	// Version, Command and Inputs say how to get the same results again.
	Version, Command string
	Inputs           []Input
	// Sections are those of the studies that have run. If it is nil, their findings and plots are taken from Folder.
	Sections []Section
}

// An Input is one of the user's files.
type Input struct{ Path, SHA256 string }

// A section is left out unless the folder holds the table that it needs.
type section struct {
	id, needs string
	write     func(*builder)
}

func (b *builder) outbreakSections() []section {
	sections := []section{{"answer", "iterations", writeAnswer}, {"map", "risk_grid", writeMap}}
	if b.Areas != nil {
		sections = append(sections, section{"risks", "iterations", writeRisks},
			section{"origins", "iterations", writeOrigins})
		if len(b.scenarios) > 1 {
			sections = append(sections, section{"hot-spots", "iterations", writeHotSpots})
		}
	}
	return append(sections, []section{
		{"reproduction", "reproduction", writeReproduction},
		{"curves", "daily", writeCurves},
		{"sizes", "iterations", writeSizes},
		{"routes", "events", writeRoutes},
		{"costs", "costs", writeCosts},
		{"replay", "risk_grid", writeReplay},
	}...)
}

var sourceSections = []section{
	{"network", "network_summary", writeNetwork},
	{"cautions", "", writeCautions},
	{"reproduce", "", writeReproduce},
}

//go:embed page
var pageFiles embed.FS

type document struct {
	Language, Title, Subtitle string
	Scenarios, Warnings       []string
	Sections                  []*page.Part
	Words                     words
	Atlas                     *atlas
	Style                     template.CSS
	Scripts                   []template.JS
}

// Write writes the page.
func Write(ctx context.Context, w io.Writer, study Study) error {
	b := newBuilder(ctx, study)
	if b.has("iterations") {
		if b.readScenarios(); b.Areas != nil {
			b.readRankings()
		}
	}
	for _, s := range slices.Concat(b.outbreakSections(), b.studySections(), sourceSections) {
		b.add(s)
	}
	if b.Err != nil {
		return fmt.Errorf("report: %w", b.Err)
	}
	p := document{
		Language: study.Language, Title: study.Project.Title, Sections: b.Parts, Words: b.words(), Atlas: b.atlas,
		Subtitle: b.Say("Results of a simulation, not a forecast.", "Resultados de una simulación, no un pronóstico."),
	}
	if p.Title == "" {
		p.Title = b.Say("Animal disease study", "Estudio de enfermedad animal")
	}
	if study.Project.MadeUp {
		p.Warnings = []string{b.translate(madeUpLabel)}
	}
	p.Warnings = append(p.Warnings, study.Warnings...)
	for _, s := range b.scenarios {
		p.Scenarios = append(p.Scenarios, s.Name)
	}
	style, _ := pageFiles.ReadFile("page/style.css")
	p.Style = template.CSS(style)
	for _, name := range []string{"page", "viewer", "map", "replay"} {
		script, _ := pageFiles.ReadFile("page/" + name + ".js")
		p.Scripts = append(p.Scripts, template.JS(script))
	}
	layout, err := template.ParseFS(pageFiles, "page/page.html")
	if err != nil {
		return err
	}
	return layout.Execute(w, p)
}
