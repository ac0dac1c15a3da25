package table

import (
	"cmp"
	"errors"
	"io"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/hato-epi/hato/internal/xmlscan"
)

// xlsxRows reads one sheet of an xlsx workbook, a row at a time.
type xlsxRows struct {
	io.Closer
	book    *xlsx
	scanner *xmlscan.Scanner
	row     int
	cells   []cell
}

func (r *xlsxRows) next() ([]cell, int, error) {
	s := r.scanner
	for kind := s.Next(); !starts(s, kind, "row"); kind = s.Next() {
		if kind == xmlscan.Done {
			return nil, 0, cmp.Or(s.Err(), io.EOF)
		}
	}
	r.row, r.cells = cmp.Or(digits(attr(s, "r")), r.row+1), r.cells[:0]
	var fault error
	column := 0 // from 1
	within(s, func(kind xmlscan.Kind) bool {
		if !starts(s, kind, "c") || fault != nil {
			return false
		}
		column++
		if letters := strings.TrimRight(attr(s, "r"), "0123456789"); letters != "" {
			column, fault = excelize.ColumnNameToNumber(letters)
		}
		c, err := r.readCell()
		if column > mostColumns || len(c.text) > mostRowBytes {
			err = errRowTooLong
		}
		if fault = cmp.Or(fault, err); fault == nil && c.text != "" {
			r.cells = append(r.cells, make([]cell, max(0, column-len(r.cells)))...)
			r.cells[column-1] = c
		}
		return true
	})
	return r.cells, r.row, cmp.Or(s.Err(), fault)
}

func (r *xlsxRows) readCell() (c cell, err error) {
	s := r.scanner
	storedAs, style := attr(s, "t"), digits(attr(s, "s"))
	var formula, saved bool
	within(s, func(kind xmlscan.Kind) bool {
		switch {
		case starts(s, kind, "v"):
			c.text = innerText(s)
			saved = c.text != "" || storedAs == "str"
		case starts(s, kind, "is"):
			c.text, saved = richText(s), true
		default:
			formula = formula || starts(s, kind, "f")
			return false
		}
		return true
	})
	switch {
	case formula && !saved:
		c.text = noSavedValue
	case c.text == "":
	case storedAs == "s":
		i, err := strconv.Atoi(strings.TrimSpace(c.text))
		if err != nil || i < 0 || i >= len(r.book.texts) {
			return c, errMissingText
		}
		c.text = r.book.texts[i]
	case storedAs == "e" && !isErrorCell(c.text):
		c.text = otherError
	case storedAs == "" || storedAs == "n":
		c = storedNumber(c.text)
	}
	if style >= 0 && style < len(r.book.indents) {
		c.indent = r.book.indents[style]
	}
	return c, nil
}

var errMissingText = errors.New("a cell points to text that the workbook lacks")
