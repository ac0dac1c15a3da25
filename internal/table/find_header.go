package table

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"strings"
)

// A candidate is the row of a source that looks most like the header.
type candidate struct {
	names  []string
	lines  [][]string
	titles []string // the rows of text above it
	above  []string // the last of them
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
	least, most := max(1, options.HeaderRows), cmp.Or(options.HeaderRows, mostHeaderRows)
	for range mostTitleRows + options.HeaderRow {
		cells, row, err := s.read()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return best, err
		}
		if !hasText(cells) {
			continue
		}
		line := trimmed(cells)
		titles = append(titles, strings.Join(slices.DeleteFunc(slices.Clone(line), isBlank), "; "))
		if row < options.HeaderRow {
			titles = titles[max(0, len(titles)-mostTitleRows):]
			continue
		}
		lines = append(lines, line)
		for n := least; n <= min(most, len(lines)); n++ {
			if options.HeaderRow > 0 && n != len(lines) {
				continue
			}
			c := newCandidate(lines[len(lines)-n:], row, options.Want)
			if c.titles = titles[:len(titles)-n]; n < len(lines) {
				c.above = lines[len(lines)-n-1]
			}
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
