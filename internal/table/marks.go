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
	Withheld      // secret or not available: "...", "x", "n.d.", or an error such as #REF!
)

var (
	footnoteMark   = regexp.MustCompile(`(\s*[*†‡¹²³⁴⁵⁶⁷⁸⁹]+|\s+\w/|\s*\(\w\)|\s*\[\w\])$`)
	footnote       = regexp.MustCompile(`^((fuentes?|fontes?|sources?|notas?|notes?|elaboracion|elaboracao)\b|[*†‡#]|\w/\s|\(\w\)\s)`)
	wholeTableNote = regexp.MustCompile(`^(fuente|fonte|source|nota|note)`)
	totalLabel     = regexp.MustCompile(`^((sub|gran|grand)[ -]?)?tota(l|les|is|ls)\b`)
)

// Mark says whether a cell of the current row holds a mark, and which.
func (t *Table) Mark(c Column) Mark {
	text := t.Written(c)
	if isErrorCell(text) {
		t.noteErrorCell(c, text)
		return Withheld
	}
	switch strings.ToLower(text) {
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
// In a workbook, a merged label belongs to each of its cells, and may be in any column under a merged header.
func (t *Table) Label(c Column) string {
	c = t.labelColumn(c)
	text := t.Text(c)
	if m := t.sheet.mergeAt(c); m != nil && text == "" {
		text = t.Text(Column(m.left))
	}
	return withoutFootnoteMark(text)
}

// labelColumn returns the first column under c's header that has text in this row.
func (t *Table) labelColumn(c Column) Column {
	if last, merged := t.mergedHeaders[c]; merged {
		for under := c; under <= last; under++ {
			if !isBlank(t.sheet.shown(under).text) {
				return under
			}
		}
	}
	return c
}

// IsTotal reports whether a cell labels its row as a total or subtotal.
func (t *Table) IsTotal(c Column) bool { return totalLabel.MatchString(Fold(t.Text(c))) }

// Indent returns a label's leading spaces plus, in a workbook, its steps of indentation and of columns.
func (t *Table) Indent(c Column) int {
	at, indent := t.labelColumn(c), 0
	if at >= 0 && int(at) < len(t.cells) {
		indent = max(0, slices.IndexFunc([]rune(t.cells[at]), func(r rune) bool { return !unicode.IsSpace(r) }))
	}
	if t.sheet != nil {
		indent += int(t.sheet.shown(at).indent) + int(at-c)
	}
	return indent
}

func withoutFootnoteMark(text string) string { return footnoteMark.ReplaceAllString(text, "") }

// skipsRow passes over a repeated header or a note, and records it.
func (t *Table) skipsRow() bool {
	first := !t.started
	t.started = true
	switch {
	case len(t.header) < 2:
		return false
	case first && t.continuesHeader():
		t.titles = append(slices.Clip(t.titles), strings.Join(slices.DeleteFunc(trimmed(t.cells), isBlank), "; "))
		t.note(t.row, "the header goes on in this row", "skipped the row")
	case slices.ContainsFunc(t.headerLines, t.repeats):
		t.note(t.row, "the header is repeated", "skipped the row")
	case !hasText(t.cells[1:]) && footnote.MatchString(Fold(t.cells[0])) && !isErrorCell(t.own(0)):
		t.note(t.row, "the row is a note: "+t.own(0), "left out as a note")
		if wholeTableNote.MatchString(Fold(t.cells[0])) && t.units.checked != nil {
			t.askForScale(t.row, "the note", t.own(0))
		}
	default:
		return false
	}
	return true
}

// continuesHeader reports whether the row repeats the named columns' names. Only letters can leave such a row unread.
func (t *Table) continuesHeader() bool {
	var letters, names bool
	for _, name := range t.options.Want {
		if found := matches(t.header, name); len(found) != 1 {
			letters = true
		} else if names = true; t.Written(found[0]) != t.header[found[0]] {
			return false
		}
	}
	return letters && names
}

func (t *Table) repeats(line []string) bool {
	for i, name := range line {
		if !strings.EqualFold(t.own(Column(i)), name) {
			return false
		}
	}
	return hasText(line)
}

func (t *Table) note(row int, what, action string) {
	t.issues = append(t.issues, problem.Issue{File: t.options.Name, Row: row, Problem: what, Action: action})
}
