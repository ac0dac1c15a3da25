package table

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/hato-epi/hato/internal/tomlx"
)

// mostTitleRows is how far down the header is looked for.
const mostTitleRows = 100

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

// Has reports whether the header has a column of this name.
func (t *Table) Has(name string) bool { return !isBlank(name) && len(matches(t.header, name)) > 0 }

// Column finds a column by its name. An empty name gives NoColumn, so that optional keys need no special case.
func (t *Table) Column(name string) (Column, error) {
	if isBlank(name) {
		return NoColumn, nil
	}
	found := matches(t.header, name)
	switch len(found) {
	case 0:
		return NoColumn, t.problemAt(t.headerRow, fmt.Sprintf("there is no column %q; %s", name, Choices(name, t.header)))
	case 1:
		return found[0], nil
	}
	return NoColumn, t.problemAt(t.headerRow,
		fmt.Sprintf("columns %d and %d are both named %q; rename one", found[0]+1, found[1]+1, name))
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

// matches returns the columns spelt exactly like name or, failing that, those that fold to it.
func matches(header []string, name string) []Column {
	var exact, folded []Column
	want := Fold(name)
	for i, cell := range header {
		if cell == name {
			exact = append(exact, Column(i))
		} else if Fold(cell) == want {
			folded = append(folded, Column(i))
		}
	}
	if exact != nil {
		return exact
	}
	return folded
}

// A candidate is the row of a source that looks most like the header.
type candidate struct {
	names  []string
	row    int
	wanted int // how many of the wanted columns it has
	filled int
}

func (c candidate) beats(other candidate) bool {
	return c.wanted > other.wanted || c.wanted == other.wanted && c.filled > other.filled
}

func (c candidate) complete(want []string) bool { return c.filled > 0 && c.wanted == len(want) }

// findHeader reads up to the header. If there is none, it returns the nearest thing to one.
func findHeader(s source, want []string) (candidate, error) {
	var best candidate
	for range mostTitleRows {
		cells, row, err := s.read()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return best, err
		}
		c := candidate{row: row}
		for _, cell := range cells {
			c.names = append(c.names, strings.TrimSpace(cell))
			if !isBlank(cell) {
				c.filled++
			}
		}
		for _, name := range want {
			if len(matches(c.names, name)) > 0 {
				c.wanted++
			}
		}
		if c.complete(want) {
			return c, nil
		}
		if c.beats(best) {
			best = c
		}
	}
	return best, nil
}

// useHeader takes c as the header, and reports every wanted column that it lacks.
func (t *Table) useHeader(c candidate) error {
	if c.filled == 0 {
		return t.problemAt(0, "the table is empty")
	}
	t.header, t.headerRow = c.names, c.row
	var errs []error
	for _, name := range t.options.Want {
		_, err := t.Column(name)
		errs = append(errs, err)
	}
	return errors.Join(errs...)
}
