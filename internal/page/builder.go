// Package page gathers the sentences, tables and charts of a report, in English or Spanish.
package page

import (
	"context"
	stdsql "database/sql"
	"html/template"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/hato-epi/hato/internal/chart"
)

// A Database answers the queries of a report.
type Database interface {
	Each(ctx context.Context, query string, args []any, row func(*stdsql.Rows) error) error
}

// A Builder gathers the parts of a report. It keeps the first error, and does nothing useful after it.
type Builder struct {
	Parts []*Part
	// ShownFor is the scenario that new blocks belong to, from 1, or 0 for all.
	ShownFor int
	Err      error

	ctx     context.Context
	db      Database
	spanish bool
	printer *message.Printer
}

// NewBuilder starts a report in the language "en" or "es".
func NewBuilder(ctx context.Context, db Database, lang string) *Builder {
	b := &Builder{ctx: ctx, db: db, spanish: lang == "es", printer: message.NewPrinter(language.English)}
	if b.spanish {
		b.printer = message.NewPrinter(language.Spanish)
	}
	return b
}

// Section adds the part that write fills, unless something has failed.
func (b *Builder) Section(id string, write func()) {
	if b.Err == nil {
		b.Parts = append(b.Parts, &Part{ID: id})
		write()
	}
}

// A Part is a section as written.
type Part struct {
	ID, Title string
	Blocks    []Block
}

// A Block has one of its fields from Text on.
type Block struct {
	Scenario int
	Title    string

	Text, Note, Caution, Code string
	Items                     []string
	Tiles                     []Tile
	Table                     *Table
	Figures                   []Figure
	Image                     template.URL
	// Widget names a template that the scripts bring to life.
	Widget string
}

// A Tile is a large figure, with the question that it answers.
type Tile struct{ Question, Answer, Detail string }

// Table is a grid whose first TextColumns hold text, and the rest numbers.
type Table struct {
	Head        []string
	Rows        [][]string
	TextColumns int
	Folded      bool
}

// A Figure is a chart.
type Figure struct {
	Title, Note string
	SVG         template.HTML
	Chart       chart.Chart
	Name        string // of its file, in a study
}

// Heading names the current part.
func (b *Builder) Heading(english, spanish string) {
	b.Parts[len(b.Parts)-1].Title = b.Say(english, spanish)
}

// Put adds a block to the current part.
func (b *Builder) Put(next Block) {
	next.Scenario = b.ShownFor
	current := b.Parts[len(b.Parts)-1]
	current.Blocks = append(current.Blocks, next)
}

// Paragraph adds a text, as Say makes it.
func (b *Builder) Paragraph(english, spanish string, values ...any) {
	b.Put(Block{Text: b.Say(english, spanish, values...)})
}

// Note explains the block above it, in small print.
func (b *Builder) Note(english, spanish string, values ...any) {
	b.Put(Block{Note: b.Say(english, spanish, values...)})
}

// Caution adds a text that stands out.
func (b *Builder) Caution(english, spanish string, values ...any) {
	b.Put(Block{Caution: b.Say(english, spanish, values...)})
}

// Figures sets charts side by side.
func (b *Builder) Figures(figures ...Figure) {
	for i := range figures {
		svg, err := chart.SVG(figures[i].Chart, b.Short, "")
		b.Fail(err)
		figures[i].SVG = template.HTML(svg) // the drawing library escapes its texts
	}
	b.Put(Block{Figures: figures})
}

// Fail keeps an error, if it is the first.
func (b *Builder) Fail(err error) {
	if b.Err == nil {
		b.Err = err
	}
}

// Each scans every row of a query into the targets, and calls row.
func (b *Builder) Each(query string, args, targets []any, row func()) {
	if b.Err != nil {
		return
	}
	b.Fail(b.db.Each(b.ctx, query, args, func(rows *stdsql.Rows) error {
		err := rows.Scan(targets...)
		if err == nil {
			row()
		}
		return err
	}))
}
