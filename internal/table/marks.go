package table

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/hato-epi/hato/internal/problem"
)

// A Mark is what a cell holds in place of a figure.
type Mark int

// The marks of statistical tables.
const (
	NoMark   Mark = iota
	Empty         // nothing at all
	Zero          // a dash, which yearbooks print for none
	Withheld      // secret or not available: "...", "x", "n.d."
)

var (
	footnoteMark = regexp.MustCompile(`(\s*[*†‡¹²³⁴⁵⁶⁷⁸⁹]+|\s+\w/|\s*\(\w\)|\s*\[\w\])$`)
	footnote     = regexp.MustCompile(`^((fuentes?|fontes?|sources?|notas?|notes?|elaboracion|elaboracao)\b|[*†‡#]|\w/\s|\(\w\)\s)`)
	totalLabel   = regexp.MustCompile(`^((sub|gran|grand)[ -]?)?tota(l|les|is|ls)\b`)
)

// Mark says whether a cell of the current row holds a mark, and which.
func (t *Table) Mark(c Column) Mark {
	switch strings.ToLower(t.Text(c)) {
	case "":
		return Empty
	case "-", "--", "–", "—", "−", ".-", "-.-":
		return Zero
	case "..", "...", "…", ":", "x", "(x)", "(d)", "*", "n.d.", "n.d", "nd", "n/d", "s/d", "s.d.", "s/i", "na", "n/a", "n.a.", "#n/a", "null":
		return Withheld
	}
	return NoMark
}

// Label returns a cell's text without a footnote mark at its end.
// In a workbook, a label merged over several rows belongs to each of them.
func (t *Table) Label(c Column) string {
	text := t.Text(c)
	if s, ok := t.source.(*sheet); ok && text == "" && c >= 0 {
		text = s.merged(t.row, c)
	}
	return withoutFootnoteMark(text)
}

// IsTotal reports whether a cell labels its row as a total or subtotal.
func (t *Table) IsTotal(c Column) bool { return totalLabel.MatchString(Fold(t.Text(c))) }

// Indent returns a cell's leading spaces plus, in a workbook, its steps of indentation. It loads a whole sheet.
func (t *Table) Indent(c Column) int {
	indent := 0
	if c >= 0 && int(c) < len(t.cells) {
		indent = max(0, slices.IndexFunc([]rune(t.cells[c]), func(r rune) bool { return !unicode.IsSpace(r) }))
	}
	if s, ok := t.source.(*sheet); ok && c >= 0 {
		indent += s.indent(t.row, c)
	}
	return indent
}

func withoutFootnoteMark(text string) string { return footnoteMark.ReplaceAllString(text, "") }

// skipsRow passes over a repeated header or a note, and records it.
func (t *Table) skipsRow() bool {
	switch {
	case len(t.header) < 2:
		return false
	case slices.ContainsFunc(t.headerLines, t.repeats):
		t.note(t.row, "the header is repeated", "skipped the row")
	case !hasText(t.cells[1:]) && footnote.MatchString(Fold(t.cells[0])):
		t.note(t.row, "the row is a note: "+t.Text(0), "left out as a note")
	default:
		return false
	}
	return true
}

func (t *Table) repeats(line []string) bool {
	for i, name := range line {
		if !strings.EqualFold(t.Text(Column(i)), name) {
			return false
		}
	}
	return hasText(line)
}

func (t *Table) note(row int, what, action string) {
	t.issues = append(t.issues, problem.Issue{File: t.options.Name, Row: row, Problem: what, Action: action})
}
