package table

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/unicode/norm"

	"github.com/hato-epi/hato/internal/tomlx"
)

// mostTitleRows is how far down the header is looked for.
const mostTitleRows = 100

// mostHeaderRows is how many rows are joined into a header, unless header_rows asks for more.
const mostHeaderRows = 3

// levelMark joins the rows of a header into one name.
const levelMark = " / "

// A Column is a position in the header.
type Column int

// NoColumn stands for a column that was not asked for. Its cells are empty.
const NoColumn Column = -1

// Fold returns a name without case, accents or extra spaces, for matching.
func Fold(name string) string {
	plain := strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Mn, unicode.Cf) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(name))
	return strings.Join(strings.Fields(plain), " ")
}

// Header returns the names of the columns, trimmed.
func (t *Table) Header() []string { return t.header }

// Titles returns the rows of text that were skipped above the header.
func (t *Table) Titles() []string { return t.titles }

// Column finds a column by its name, or by its letter as in "$B".
// An empty name gives NoColumn, so that optional keys need no special case.
func (t *Table) Column(name string) (Column, error) {
	if isBlank(name) {
		return NoColumn, nil
	}
	found := matches(t.header, name)
	if c := lettered(name); found == nil && c != NoColumn && int(c) < len(t.header) {
		found = []Column{c}
	}
	switch len(found) {
	case 0:
		return NoColumn, t.problemAt(t.headerRow, fmt.Sprintf("there is no column %q; %s", name, Choices(name, t.header)))
	case 1:
		if p, ok := t.source.(*parquetRows); ok && !p.readable(found[0]) {
			return NoColumn, t.problemAt(0, fmt.Sprintf("column %q has a Parquet type that cannot be read; name a column of text, numbers or dates", name))
		}
		return found[0], nil
	}
	return NoColumn, t.problemAt(t.headerRow, fmt.Sprintf("columns %d and %d are both named %q; choose one by writing %s",
		found[0]+1, found[1]+1, name, t.waysToName(found)))
}

// waysToName lists columns by their letters, and by their names with the row above where those differ.
func (t *Table) waysToName(columns []Column) string {
	const mostListed = 6
	full := t.header
	if t.above != nil {
		full = newCandidate(slices.Concat([][]string{t.above}, t.headerLines), 0, nil).names
	}
	var ways []string
	for _, c := range columns[:min(len(columns), mostListed)] {
		if way := strconv.Quote(c.Letter()); len(matches(full, full[c])) == 1 && len(t.headerLines) < mostHeaderRows {
			ways = append(ways, fmt.Sprintf("%q (or %s)", full[c], way))
		} else {
			ways = append(ways, way)
		}
	}
	return strings.Join(ways, " or ")
}

// lettered returns the column that a name such as "$B" stands for, or NoColumn.
func lettered(name string) Column {
	if letters, ok := strings.CutPrefix(name, "$"); ok {
		if number, err := excelize.ColumnNameToNumber(letters); err == nil {
			return Column(number - 1)
		}
	}
	return NoColumn
}

// Letter returns the name that always means this column, such as "$B".
func (c Column) Letter() string {
	letters, _ := excelize.ColumnNumberToName(int(c) + 1)
	return "$" + letters
}

// Choices ends a message about a name that was not found.
func Choices(name string, known []string) string {
	const mostListed = 30
	known = slices.DeleteFunc(slices.Clone(known), isBlank)
	if len(known) == 0 {
		return "there are none"
	}
	nearest := fmt.Sprintf("did you mean %q?", tomlx.Nearest(name, known))
	if len(known) > mostListed {
		return nearest
	}
	return fmt.Sprintf("%s The choices are %q", nearest, known)
}

// matches returns the columns spelt exactly like name or, failing that, those that fold to it,
// or else those that do so in one row of the header, without a footnote mark or with spaces for underscores.
func matches(header []string, name string) []Column {
	var exact, folded, partly []Column
	want := Fold(name)
	for i, cell := range header {
		if cell == name {
			exact = append(exact, Column(i))
		} else if Fold(cell) == want {
			folded = append(folded, Column(i))
		} else if slices.ContainsFunc(strings.Split(cell, levelMark), func(part string) bool { return words(withoutFootnoteMark(part)) == words(name) }) {
			partly = append(partly, Column(i))
		}
	}
	if exact != nil {
		return exact
	}
	if folded != nil {
		return folded
	}
	return partly
}

// words folds a name, taking underscores for spaces.
func words(name string) string { return Fold(strings.ReplaceAll(name, "_", " ")) }

// useHeader takes c as the header, and reports every wanted column that it lacks.
func (t *Table) useHeader(c candidate) error {
	if c.filled == 0 {
		return t.problemAt(0, "the table is empty")
	}
	t.header, t.headerRow, t.headerLines = c.names, c.row, c.lines
	if t.titles, t.above = c.titles, c.above; c.above != nil {
		t.note(c.row, "there is text above the header: "+shortened(strings.Join(c.titles, " | ")), "skipped it as a title")
	}
	if t.sheet != nil {
		t.mergedHeaders = t.sheet.mergedHeaders(t.header, c.row)
	}
	if last := t.options.LastRow; last > 0 && last <= c.row {
		return t.problemAt(c.row, "last_row leaves no row below the header; count rows from the top of the file")
	}
	var errs []error
	for _, name := range t.options.Want {
		_, err := t.Column(name)
		errs = append(errs, err)
	}
	return errors.Join(errs...)
}
