package table

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
)

// A Grid is the top of a sheet, or of a file that has no sheets.
type Grid struct {
	Sheet   string
	Rows    [][]string
	Numbers []int // of each row, as a spreadsheet shows it
}

// Peek returns the first rows that are not empty of every sheet, trimmed, titles included.
func Peek(path string, rows int) ([]Grid, error) {
	t, err := Open(path, Options{peek: true})
	if err != nil {
		return nil, err
	}
	defer func() { _ = t.Close() }()
	if t.sheet == nil {
		var grid Grid
		if t.header != nil { // the format keeps names apart from rows
			grid = Grid{Rows: [][]string{t.header}, Numbers: []int{t.headerRow}}
		}
		grid = grid.filled(t.source, rows, &err)
		return []Grid{grid}, err
	}
	var grids []Grid
	for i, name := range t.sheet.book.names {
		s, _, err := t.openSheet(t.sheet.book, i, false)
		if err != nil {
			return nil, err
		}
		grids = append(grids, Grid{Sheet: name}.filled(s, rows, &err))
		if _ = s.rows.Close(); err != nil {
			return nil, err
		}
	}
	return grids, nil
}

func (g Grid) filled(s source, rows int, fault *error) Grid {
	for len(g.Rows) < rows {
		cells, row, err := s.read()
		if err != nil {
			if !errors.Is(err, io.EOF) {
				*fault = err
			}
			break
		}
		if hasText(cells) {
			g.Rows, g.Numbers = append(g.Rows, trimmed(cells)), append(g.Numbers, row)
		}
	}
	return g
}

func trimmed(cells []string) []string {
	line := slices.Clone(cells)
	for i, cell := range line {
		line[i] = strings.TrimSpace(cell)
	}
	return line
}

// steadiestSeparator is for when no column's name is known. It returns the separator that cuts the most rows into
// the same number of cells. Decimal commas can tie with a semicolon, which then wins.
func steadiestSeparator(start []byte) rune {
	choice, most := ',', 1
	for _, separator := range ",|;\t" {
		source, widths := newDelimited(&Table{}, bytes.NewReader(start), separator), map[int]int{}
		for range 2 * mostTitleRows {
			cells, _, err := source.read()
			if err != nil {
				break
			}
			if widths[len(cells)]++; len(cells) > 1 && widths[len(cells)] >= most {
				choice, most = separator, widths[len(cells)]
			}
		}
	}
	return choice
}
