package draft

import (
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/hato-epi/hato/internal/table"
)

// mostRows is as much of a table as a guess rests on.
const mostRows = 100_000

// A sheet is one table of a file.
type sheet struct {
	file, name string
	// several is true if the file has other sheets.
	several bool
	titles  []string
	header  []string
	// headerRow is where a header of two rows starts, or 0 for one of a single row, which the readers find unaided.
	headerRow int
	rows      [][]string
}

func readSheets(file string) (sheets []*sheet, err error) {
	grids, err := table.Peek(file, mostRows)
	for _, grid := range grids {
		if s := newSheet(file, grid); s != nil {
			s.several, sheets = len(grids) > 1, append(sheets, s)
		}
	}
	return sheets, err
}

func filled(row []string) (cells int) {
	for _, cell := range row {
		if cell != "" {
			cells++
		}
	}
	return cells
}

func holdsFigures(row []string) bool {
	return slices.ContainsFunc(row, func(cell string) bool {
		_, isNumber := numberOf(cell)
		return isNumber && yearOf(cell) == 0
	})
}

// newSheet takes for the header the first row of words that is about as wide as the rows below it.
func newSheet(file string, grid table.Grid) *sheet {
	const mostTitleRows, rowsCompared = 100, 20
	rows := grid.Rows
	for at := range min(len(rows)-1, mostTitleRows) {
		widest := 0
		for _, row := range rows[at+1 : min(len(rows), at+1+rowsCompared)] {
			widest = max(widest, filled(row))
		}
		if filled(rows[at]) < max(2, widest/2) || holdsFigures(rows[at]) {
			continue
		}
		s := &sheet{file: file, name: grid.Sheet, header: rows[at], rows: rows[at+1:]}
		gaps := filled(rows[at]) < widest || len(distinct(rows[at])) < filled(rows[at])
		switch {
		case gaps && at+2 < len(rows) && filled(rows[at+1]) > 1 && !holdsFigures(rows[at+1]) && holdsFigures(rows[at+2]):
			s.joinHeader(grid.Numbers[at], rows[at+2:])
		case gaps && at > 0 && len(distinct(rows[at-1])) > 1:
			s.joinHeader(grid.Numbers[at-1], s.rows)
			at--
		}
		for _, row := range rows[:at] {
			s.titles = append(s.titles, strings.Join(distinct(row), " "))
		}
		return s
	}
	return nil
}

// joinHeader takes a header of two rows, with the names that the readers will give its columns.
func (s *sheet) joinHeader(firstRow int, rows [][]string) {
	if t, err := table.Open(s.file, table.Options{Sheet: s.name, HeaderRow: firstRow, HeaderRows: 2}); err == nil {
		s.header, s.headerRow, s.rows = t.Header(), firstRow, rows
		_ = t.Close() // it was only read
	}
}

func (s *sheet) column(c int) []string {
	cells := make([]string, len(s.rows))
	for i, row := range s.rows {
		if c < len(row) {
			cells[i] = row[c]
		}
	}
	return cells
}

// distinct returns the values that are not empty, in the order in which they first come.
func distinct(values []string) (all []string) {
	seen := map[string]bool{"": true}
	for _, value := range values {
		if !seen[value] {
			seen[value], all = true, append(all, value)
		}
	}
	return all
}

// isNumeric allows for the marks of withheld cells, and for flags after numbers.
func (s *sheet) isNumeric(c int) bool {
	numbers, cells := 0, s.column(c)
	for _, cell := range cells {
		figure, _, _ := strings.Cut(cell, " ")
		if _, isNumber := numberOf(figure); isNumber {
			numbers++
		}
	}
	return numbers > 0 && 2*numbers >= filled(cells)
}

// addsUp counts the rows in which some columns add up to another. It is 0 unless nearly all do.
func (s *sheet) addsUp(parts []int, total int) (rows int) {
	tried := 0
	for _, row := range s.rows {
		figure := func(c int) float64 {
			if c >= len(row) {
				return 0
			}
			value, _ := numberOf(row[c])
			return value
		}
		sum := 0.0
		for _, part := range parts {
			sum += figure(part)
		}
		if figure(total) > 0 {
			if tried++; math.Abs(sum-figure(total)) < 0.5 {
				rows++
			}
		}
	}
	if rows < tried*95/100 || rows < min(tried, 2) {
		return 0
	}
	return rows
}

// nameOf returns how the project file names a column: by its heading, or by its letter where that is no help.
func (s *sheet) nameOf(c int) string {
	same := func(heading string) bool { return table.Fold(heading) == table.Fold(s.header[c]) }
	if s.header[c] != "" && !slices.ContainsFunc(s.header[:c], same) && !slices.ContainsFunc(s.header[c+1:], same) {
		return s.header[c]
	}
	letters := ""
	for n := c + 1; n > 0; n = (n - 1) / 26 {
		letters = string(rune('A'+(n-1)%26)) + letters
	}
	return "$" + letters
}

func (s *sheet) quoted(c int) string { return quote(s.nameOf(c)) }

// find returns the first column that is not taken and whose heading has one of some words, or -1.
func (s *sheet) find(among vocabulary, taken ...int) int {
	for c, heading := range s.header {
		if among.in(heading) && !slices.Contains(taken, c) {
			return c
		}
	}
	return -1
}

func (s *sheet) label() string { return strings.TrimSuffix(filepath.Base(s.file)+", "+s.name, ", ") }

// writeFormat writes the keys that lead the readers to this table.
func (t *text) writeFormat(s *sheet, evidence string) {
	if s.several {
		t.guess("sheet", quote(s.name), "%s", evidence)
	}
	if s.headerRow > 0 {
		t.guess("header_row", strconv.Itoa(s.headerRow), "the headings take two rows")
		t.set("header_rows", "2", "")
	}
}
