package table

import (
	"cmp"
	"io"
	"strings"

	"github.com/hato-epi/hato/internal/xmlscan"
)

// readODS reads the content of an OpenDocument spreadsheet.
func readODS(content io.Reader) (*book, error) {
	var held heldBook
	var current *heldSheet
	row := 1
	err := eachElement(content, func(s *xmlscan.Scanner) error {
		switch string(s.Name) {
		case "table":
			current, row = held.addSheet(attr(s, "name")), 1
		case "dde-links": // they hold tables that are no sheets
			innerText(s)
		case "table-row":
			if current != nil {
				repeats := span(attr(s, "number-rows-repeated"))
				row += repeats
				return readODSRow(s, &held, current, row-repeats, repeats)
			}
		}
		return held.check()
	})

	return held.book(), err
}

// readODSRow stores a row and its repeats. Sheets end in millions of repeated empty cells, which cost nothing.
func readODSRow(s *xmlscan.Scanner, held *heldBook, to *heldSheet, row, repeats int) (fault error) {
	column := 0
	within(s, func(kind xmlscan.Kind) bool {
		if fault != nil || !starts(s, kind, "table-cell") && !starts(s, kind, "covered-table-cell") {
			return false
		}
		across := span(attr(s, "number-columns-repeated"))
		fault = held.merge(to, row, column, span(attr(s, "number-rows-spanned")), span(attr(s, "number-columns-spanned")))
		if c := odsCell(s); c.text != "" {
			if across*repeats > mostHeldCells {
				fault = errTooManyCells
			}
			for i := 0; i < across*repeats && fault == nil; i++ {
				fault = held.set(to, row+i/across, column+i%across, c)
			}
		}
		column += across
		return true
	})
	return fault
}

func odsCell(s *xmlscan.Scanner) cell {
	var storedAs string
	failed := false
	for _, a := range s.Attrs { // LibreOffice gives a second type, which alone tells of an error
		if strings.HasSuffix(a.Name, "value-type") {
			storedAs, failed = cmp.Or(storedAs, a.Value), failed || a.Value == "error"
		}
	}
	value, formula := attr(s, "value"), attr(s, "formula")
	other := cmp.Or(attr(s, "date-value"), attr(s, "boolean-value"), attr(s, "string-value"))
	shown, saved := odsText(s)
	switch {
	case isErrorCell(shown):
		return cell{text: shown}
	case failed:
		return cell{text: otherError}
	case value != "" && storedAs != "string":
		return storedNumber(value)
	case formula != "" && !saved && other == "" && storedAs != "string":
		return cell{text: noSavedValue}
	}
	return cell{text: cmp.Or(other, shown)}
}

// odsText reads a cell's paragraphs, without its comments and drawings.
func odsText(s *xmlscan.Scanner) (shown string, found bool) {
	var text strings.Builder
	within(s, func(kind xmlscan.Kind) bool {
		if kind != xmlscan.Start {
			return false
		}
		if string(s.Name) != "p" {
			innerText(s)
			return true
		}
		if found {
			text.WriteByte('\n')
		}
		found = true
		within(s, func(kind xmlscan.Kind) bool {
			switch {
			case text.Len() > mostRowBytes: // refused when it is stored
			case kind == xmlscan.Text:
				text.Write(s.Text)
			case starts(s, kind, "s"):
				text.WriteString(strings.Repeat(" ", min(span(attr(s, "c")), mostColumns)))
			case starts(s, kind, "tab"), starts(s, kind, "line-break"):
				text.WriteByte(' ')
			}
			return false
		})
		return true
	})
	return text.String(), found
}
