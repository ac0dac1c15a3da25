package table

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/unicode/norm"

	"github.com/hato-epi/hato/internal/tomlx"
)

// mostTitleRows is how far down the header is looked for.
const mostTitleRows = 100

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
			return NoColumn, t.problemAt(0, fmt.Sprintf("column %q has a Parquet type that cannot be read; store it as text, an integer or a double", name))
		}
		return found[0], nil
	}
	return NoColumn, t.problemAt(t.headerRow,
		fmt.Sprintf("columns %d and %d are both named %q; rename one", found[0]+1, found[1]+1, name))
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

// A candidate is the row of a source that looks most like the header.
type candidate struct {
	names  []string
	lines  [][]string
	titles []string // the rows of text above it
	row    int
	wanted int // how many of the wanted columns it has
	filled int
}

func (c candidate) beats(other candidate) bool {
	return c.wanted > other.wanted || c.wanted == other.wanted && c.filled > other.filled
}

func (c candidate) complete(want []string) bool { return c.filled > 0 && c.wanted == len(want) }

// findHeader reads up to the header. If there is none, it returns the nearest thing to one.
// Unless header_rows is given, it tries each row alone and then joined to the one or two above.
func findHeader(s source, options Options) (candidate, error) {
	var best candidate
	var lines [][]string
	var titles []string
	if options.peek {
		return candidate{filled: 1}, nil
	}
	least, most := max(1, options.HeaderRows), cmp.Or(options.HeaderRows, 3)
	for range mostTitleRows + options.HeaderRow {
		cells, row, err := s.read()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return best, err
		}
		if row < options.HeaderRow || !hasText(cells) {
			continue
		}
		line := make([]string, len(cells))
		for i, cell := range cells {
			line[i] = strings.TrimSpace(cell)
		}
		lines, titles = append(lines, line), append(titles, strings.Join(slices.DeleteFunc(slices.Clone(line), isBlank), " "))
		for n := least; n <= min(most, len(lines)); n++ {
			if options.HeaderRow > 0 && n != len(lines) {
				continue
			}
			c := newCandidate(lines[len(lines)-n:], row, options.Want)
			c.titles = titles[:len(lines)-n]
			if c.complete(options.Want) && (n == least || c.distinct(options.Want)) {
				return c, nil
			}
			if n == least && c.beats(best) {
				best = c
			}
		}
	}
	return best, nil
}

// newCandidate joins the rows of a header. An upper cell spreads over the empty ones to its right, as when merged.
func newCandidate(lines [][]string, row int, want []string) candidate {
	c := candidate{row: row, lines: lines}
	spread := make([]string, len(lines))
	for i := range len(slices.MaxFunc(lines, func(a, b []string) int { return len(a) - len(b) })) {
		var parts []string
		for level, line := range lines {
			if i < len(line) && line[i] != "" {
				clear(spread[level:])
				spread[level] = line[i]
				parts = slices.DeleteFunc(slices.Clone(spread[:level+1]), isBlank)
			}
		}
		if c.names = append(c.names, strings.Join(parts, levelMark)); parts != nil {
			c.filled++
		}
	}
	named := slices.ContainsFunc(want, func(name string) bool { return lettered(name) == NoColumn })
	for _, name := range want {
		// Named columns show which row is the header. Letters alone do so by having text, unlike a title's row.
		at := int(lettered(name))
		if len(matches(c.names, name)) > 0 || at >= 0 && (named || at < len(c.names) && c.names[at] != "") {
			c.wanted++
			c.names = append(c.names, make([]string, max(0, at+1-len(c.names)))...)
		}
	}
	return c
}

// distinct reports whether each wanted name means one column.
func (c candidate) distinct(want []string) bool {
	return !slices.ContainsFunc(want, func(name string) bool { return len(matches(c.names, name)) > 1 })
}

// useHeader takes c as the header, and reports every wanted column that it lacks.
func (t *Table) useHeader(c candidate) error {
	if c.filled == 0 {
		return t.problemAt(0, "the table is empty")
	}
	t.header, t.headerRow, t.headerLines = c.names, c.row, c.lines
	if t.titles = c.titles; len(c.titles) > 0 {
		t.note(c.row, "there is text above the header", "skipped it as a title")
	}
	var errs []error
	for _, name := range t.options.Want {
		_, err := t.Column(name)
		errs = append(errs, err)
	}
	return errors.Join(errs...)
}
