package report

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/hato-epi/hato/internal/chart"
)

// studies are the sections of the stages that answer one question each. Their files add them, with the stage's name as id.
var studies []section

// A Plot is one chart of a study, as a file of its own.
type Plot struct {
	Name string
	SVG  []byte
}

// Findings returns one study's section as plain text, and its charts.
func Findings(ctx context.Context, study Study, id string) (text string, plots []Plot, err error) {
	b := newBuilder(ctx, study)
	b.add(studies[slices.IndexFunc(studies, func(s section) bool { return s.id == id })])
	var out strings.Builder
	for _, part := range b.parts {
		fmt.Fprintf(&out, "\n%s\n", part.Title)
		for _, block := range part.Blocks {
			block.writeText(&out)
			for _, f := range block.Figures {
				svg, err := chart.SVG(f.chart, b.short, b.caption(f))
				b.fail(err)
				plots = append(plots, Plot{id + "-" + cmp.Or(f.name, fmt.Sprint(len(plots)+1)), svg})
			}
		}
	}
	return out.String() + "\n", plots, b.err
}

// caption lets a plot travel without its report.
func (b *builder) caption(f figure) string {
	const lettersToALine = 80
	var lines []string
	texts := []string{f.Title, f.Note}
	if b.Project.MadeUp {
		texts = append(texts, b.translate(madeUpLabel))
	}
	for _, text := range texts {
		room := 0
		for word := range strings.FieldsSeq(text) {
			if room -= len([]rune(word)) + 1; room >= 0 {
				lines[len(lines)-1] += " " + word
			} else {
				lines, room = append(lines, word), lettersToALine-len([]rune(word))
			}
		}
	}
	return strings.Join(lines, "\n")
}

// maxTextRows leaves long tables to the report and the views.
const maxTextRows = 40

func (b block) writeText(out *strings.Builder) {
	if b.Table != nil && b.Table.Folded {
		return
	}
	lines := slices.Concat([]string{b.Title, b.Text, b.Note, b.Caution, b.Code}, b.Items)
	for _, t := range b.Tiles {
		lines = append(lines, t.Question+": "+t.Answer+" "+t.Detail)
	}
	for _, line := range lines {
		if line != "" {
			fmt.Fprintf(out, "  %s\n", printable(line))
		}
	}
	if b.Table == nil {
		return
	}
	columns := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for _, row := range append([][]string{b.Table.Head}, b.Table.Rows[:min(len(b.Table.Rows), maxTextRows)]...) {
		cells := make([]string, len(row))
		for i, cell := range row {
			cells[i] = printable(cell)
		}
		fmt.Fprintf(columns, "    %s\n", strings.Join(cells, "\t"))
	}
	_ = columns.Flush() // a strings.Builder cannot fail
	if more := len(b.Table.Rows) - maxTextRows; more > 0 {
		fmt.Fprintf(out, "    … +%d\n", more)
	}
}

// printable keeps users' text from steering the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}
