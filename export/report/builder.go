package report

import (
	"context"
	stdsql "database/sql"
	"html/template"
	"slices"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/hato-epi/hato/internal/chart"
)

// A builder gathers the parts of a report. It keeps the first error, and does nothing useful after it.
type builder struct {
	Study
	ctx     context.Context
	printer *message.Printer
	err     error

	scenarios  []*scenario
	areaLabels map[string]string // by code
	atlas      *atlas
	parts      []*part
	// shownFor is the scenario that new blocks belong to, from 1, or 0 for all.
	shownFor int
}

// A part is a section as written.
type part struct {
	ID, Title string
	Blocks    []block
}

// A block has one of its fields from Text on.
type block struct {
	Scenario int
	Title    string

	Text, Note, Caution, Code string
	Items                     []string
	Tiles                     []tile
	Table                     *table
	Figures                   []figure
	Image                     template.URL
	// Widget names a template that the scripts bring to life.
	Widget string
}

type tile struct{ Question, Answer, Detail string }

// A table's first TextColumns hold text, and the rest numbers.
type table struct {
	Head        []string
	Rows        [][]string
	TextColumns int
	Folded      bool
}

type figure struct {
	Title, Note string
	SVG         template.HTML
	chart       chart.Chart
	name        string // of its file, in a study
}

func newBuilder(ctx context.Context, study Study) *builder {
	b := &builder{Study: study, ctx: ctx, printer: message.NewPrinter(language.English)}
	if study.Language == spanish {
		b.printer = message.NewPrinter(language.Spanish)
	}
	return b
}

func (b *builder) has(table string) bool { return slices.Contains(b.Tables, table) }

func (b *builder) add(s section) {
	if b.err == nil && (s.needs == "" || b.has(s.needs)) {
		b.parts = append(b.parts, &part{ID: s.id})
		s.write(b)
	}
}

func (b *builder) heading(english, spanish string) {
	b.parts[len(b.parts)-1].Title = b.say(english, spanish)
}

func (b *builder) put(next block) {
	next.Scenario = b.shownFor
	current := b.parts[len(b.parts)-1]
	current.Blocks = append(current.Blocks, next)
}

func (b *builder) paragraph(english, spanish string, values ...any) {
	b.put(block{Text: b.say(english, spanish, values...)})
}

// note explains the block above it, in small print.
func (b *builder) note(english, spanish string, values ...any) {
	b.put(block{Note: b.say(english, spanish, values...)})
}

func (b *builder) caution(english, spanish string, values ...any) {
	b.put(block{Caution: b.say(english, spanish, values...)})
}

// figures sets charts side by side.
func (b *builder) figures(figures ...figure) {
	for i := range figures {
		svg, err := chart.SVG(figures[i].chart, b.short, "")
		b.fail(err)
		figures[i].SVG = template.HTML(svg) // the drawing library escapes its texts
	}
	b.put(block{Figures: figures})
}

// forEachScenario shows what write adds only while its scenario is chosen.
func (b *builder) forEachScenario(write func(*scenario)) {
	for i, s := range b.scenarios {
		b.shownFor = i + 1
		write(s)
	}
	b.shownFor = 0
}

func (b *builder) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

// each scans every row of a query into the targets, and calls row.
func (b *builder) each(query string, args, targets []any, row func()) {
	if b.err != nil {
		return
	}
	b.fail(b.DB.Each(b.ctx, query, args, func(rows *stdsql.Rows) error {
		err := rows.Scan(targets...)
		if err == nil {
			row()
		}
		return err
	}))
}
