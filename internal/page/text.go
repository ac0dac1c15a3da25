package page

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"
	"unicode"
)

// maxTextRows leaves long tables to the report and the views.
const maxTextRows = 40

// WriteText writes a block for a terminal.
func (b Block) WriteText(out *strings.Builder) {
	if b.Table != nil && b.Table.Folded {
		return
	}
	lines := slices.Concat([]string{b.Title, b.Text, b.Note, b.Caution, b.Code}, b.Items)
	for _, t := range b.Tiles {
		lines = append(lines, t.Question+": "+t.Answer+" "+t.Detail)
	}
	for _, line := range lines {
		if line != "" {
			fmt.Fprintf(out, "  %s\n", Printable(line))
		}
	}
	if b.Table == nil {
		return
	}
	columns := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for _, row := range append([][]string{b.Table.Head}, b.Table.Rows[:min(len(b.Table.Rows), maxTextRows)]...) {
		cells := make([]string, len(row))
		for i, cell := range row {
			cells[i] = Printable(cell)
		}
		fmt.Fprintf(columns, "    %s\n", strings.Join(cells, "\t"))
	}
	_ = columns.Flush() // a strings.Builder cannot fail
	if more := len(b.Table.Rows) - maxTextRows; more > 0 {
		fmt.Fprintf(out, "    … +%d\n", more)
	}
}

// Printable keeps users' text from steering the terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}
