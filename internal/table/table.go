// Package table reads users' tables a row at a time: CSV, xlsx, xls, ods, JSON, HTML and Parquet.
//
//	t, err := table.Open(path, table.Options{Name: "census.csv", Want: []string{"area", "head"}})
//	defer t.Close()
//	head, err := t.Column("head")
//	for t.Next() {
//		n, err := t.Count(head)
//	}
//	err = t.Err()
//
// Every error about the file's content is a *problem.Problem.
package table

import (
	"cmp"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hato-epi/hato/internal/problem"
)

// Options say which table to read.
type Options struct {
	Name      string   // the file, as the project spells it
	Sheet     string   // of a workbook; may be empty when only one sheet has the wanted columns
	Want      []string // the header is the first row that has all of these; with none, the first row that is not empty
	DateOrder DateOrder

	// Each of these is found from the file when it is not given.
	Encoding, Separator, Decimal string
	HeaderRow, HeaderRows        int

	LastRow int     // 0 to read to the end
	Scale   float64 // multiplies what Count reads; 0 if not stated

	peek bool // no header is looked for, so that every row is read
}

// A source is one file format.
type source interface {
	// read returns the next row and its number as a spreadsheet shows it, or io.EOF.
	read() (cells []string, row int, err error)
	// pointIsDecimal reports whether a point in this cell is known to be a decimal mark.
	pointIsDecimal(row int, column Column) bool
	close() error
}

// A Table is an open table, positioned on one row.
type Table struct {
	options Options
	source  source
	header  []string
	cells   []string
	row     int
	err     error
	issues  []problem.Issue
	// counted says that Count was called, and so that the scale has had an effect.
	counted bool

	path             string
	titles           []string
	above            []string // the row above the header
	headerLines      [][]string
	decimals, orders map[Column]string // what each column's evidence showed
	headerRow        int
	delimited        bool
	kind             string            // of file, for messages
	sheet            *sheet            // nil unless the format has sheets
	mergedHeaders    map[Column]Column // the last column under each
	failed           map[Column]bool   // columns in which an error cell was read
	units            units
	recoded, started bool
	dates            dateReader
}

// Open opens a table and finds its header.
func Open(path string, options Options) (*Table, error) {
	if options.Name == "" {
		options.Name = filepath.Base(path)
	}
	options.Want = slices.DeleteFunc(slices.Clone(options.Want), isBlank)
	t := &Table{
		options: options, path: path, dates: dateReader{stated: options.DateOrder},
		decimals: map[Column]string{}, orders: map[Column]string{}, failed: map[Column]bool{},
	}
	if d := options.Decimal; d != "" && d != "." && d != "," {
		return nil, t.problemAt(0, `the decimal key must be "." or ","`)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, problem.Unreadable(options.Name, err)
	}
	if err := t.open(file); err != nil {
		_ = file.Close()
		return nil, err
	}
	return t, nil
}

const orLastRow = "; if the table ends above this row, set last_row"

// Next moves to the next row that is not empty. When it returns false, see Err.
func (t *Table) Next() bool {
	for t.err == nil {
		last := t.options.LastRow
		atLast := last > 0 && max(t.row, t.headerRow) >= last // what follows need not even be readable
		t.cells, t.row, t.err = t.source.read()
		if atLast && !errors.Is(t.err, io.EOF) || last > 0 && t.row > last {
			t.note(last+1, "the file goes on below last_row", "left the rest out")
			t.err = io.EOF
		}
		if t.err != nil || !hasText(t.cells) || t.skipsRow() {
			continue
		}
		// An unquoted separator shifts every later cell into the wrong column.
		if t.delimited && len(t.cells) > len(t.header) && hasText(t.cells[len(t.header):]) {
			t.err = t.problemAt(t.row, "the row has more cells than the header: a value may hold the separator; "+
				"check the separator and header_row keys"+orLastRow)
			return false
		}
		return true
	}
	return false
}

// Err returns what stopped Next, or nil at the end of the table.
func (t *Table) Err() error {
	if errors.Is(t.err, io.EOF) {
		return nil
	}
	return t.err
}

// Close releases the file.
func (t *Table) Close() error { return t.source.close() }

// Row returns the number of the current row, as a spreadsheet shows it.
func (t *Table) Row() int { return t.row }

// Sheet returns the name of the sheet being read; it is empty for CSV.
func (t *Table) Sheet() string { return t.options.Sheet }

// Issues returns what was assumed in reading the rows so far.
func (t *Table) Issues() []problem.Issue {
	if t.options.Scale > 0 && t.options.Scale != 1 && !t.counted {
		return append(slices.Clip(t.issues), problem.Issue{
			File: t.options.Name, Problem: "scale is set, but no count of animals is read from this table", Action: "its numbers are read as they are",
		})
	}
	return t.issues
}

// Text returns a cell of the current row, trimmed; "" for NoColumn.
// A cell merged over several rows belongs to each. An error such as #N/A gives "", and its Mark is Withheld.
// The text shares memory with its whole row: clone it to keep it.
func (t *Table) Text(c Column) string {
	text := t.Written(c)
	if isErrorCell(text) {
		t.noteErrorCell(c, text)
		return ""
	}
	return text
}

// Written is Text, except that it gives an error such as #N/A as it stands. It is never for an id or a name.
func (t *Table) Written(c Column) string {
	if m := t.sheet.mergeAt(c); m != nil && m.left == int(c) {
		return strings.TrimSpace(m.value.text)
	}
	return t.own(c)
}

// own returns what the row itself holds in a column.
func (t *Table) own(c Column) string {
	if c < 0 || int(c) >= len(t.cells) {
		return ""
	}
	return strings.TrimSpace(t.cells[c])
}

// Problem describes a fault in a cell of the current row, or in the whole row for NoColumn.
func (t *Table) Problem(c Column, message string) *problem.Problem {
	p := t.problemAt(t.row, message)
	if c >= 0 && int(c) < len(t.header) {
		p.Column, p.Value = cmp.Or(t.header[c], c.Letter()), t.Written(c)
	}
	return p
}

func (t *Table) problemAt(row int, message string) *problem.Problem {
	return &problem.Problem{File: t.options.Name, Sheet: t.options.Sheet, Row: row, Message: message}
}

func isBlank(cell string) bool { return strings.TrimSpace(cell) == "" }

func hasText(cells []string) bool {
	return slices.ContainsFunc(cells, func(cell string) bool { return !isBlank(cell) })
}
