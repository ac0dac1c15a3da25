package table

import (
	"cmp"
	"errors"
	"io"
	"strings"

	"golang.org/x/net/html"

	"github.com/hato-epi/hato/internal/xmlscan"
)

// Web services often export a page, or Excel 2003's XML, under the name .xls.

// readSpreadsheetML reads Excel 2003's XML.
func readSpreadsheetML(in io.Reader) (*book, error) {
	var held heldBook
	var current *heldSheet
	var row, column int // both from 1
	err := eachElement(in, func(s *xmlscan.Scanner) error {
		switch name := string(s.Name); {
		case name == "Worksheet":
			current, row = held.addSheet(attr(s, "Name")), 0
		case name == "Row":
			row, column = max(row+1, span(attr(s, "Index"))), 0
		case name == "Cell" && current != nil:
			first := max(column+1, span(attr(s, "Index")))
			down, across := min(digits(attr(s, "MergeDown")), mostRows), min(digits(attr(s, "MergeAcross")), mostColumns)
			column = first + max(0, across)
			return cmp.Or(held.merge(current, row, first-1, max(0, down)+1, column-first+1),
				held.set(current, row, first-1, spreadsheetMLCell(s)))
		}
		return held.check()
	})
	return held.book(), err
}

func spreadsheetMLCell(s *xmlscan.Scanner) (c cell) {
	if attr(s, "Formula") != "" {
		c.text = noSavedValue
	}
	within(s, func(kind xmlscan.Kind) bool {
		if kind != xmlscan.Start {
			return false
		}
		isData, storedAs := string(s.Name) == "Data", attr(s, "Type")
		if text := innerText(s); isData && storedAs == "Number" {
			c = storedNumber(text)
		} else if isData {
			c.text = text
		}
		return true
	})
	return c
}

// A page lays out HTML as a spreadsheet does: one sheet, on which text outside the tables takes rows of its own.
type page struct {
	table       *Table
	held        heldBook
	sheet       *heldSheet
	text        strings.Builder
	row, column int
	across      int         // the columns of the open cell; 0 outside cells
	takenUntil  map[int]int // the last row that a cell from above takes in each column
	openTables  int
}

func (t *Table) readHTML(in io.Reader) (*book, error) {
	p := &page{table: t, takenUntil: map[int]int{}}
	p.sheet = p.held.addSheet("")
	tokens := html.NewTokenizer(in)
	tokens.SetMaxBuf(mostRowBytes)
	for hidden := false; ; {
		var err error
		switch kind := tokens.Next(); kind {
		case html.ErrorToken:
			if err = tokens.Err(); errors.Is(err, io.EOF) && p.openTables > 0 {
				err = errors.New("it ends inside a table")
			} else if errors.Is(err, io.EOF) {
				return p.held.book(), p.endText()
			}
		case html.TextToken:
			if !hidden {
				p.text.Write(tokens.Text())
			}
		case html.StartTagToken, html.SelfClosingTagToken, html.EndTagToken:
			tag := tokens.Token()
			hidden = kind == html.StartTagToken && (tag.Data == "script" || tag.Data == "style" || tag.Data == "title")
			err = p.tag(tag, kind != html.EndTagToken)
		case html.CommentToken, html.DoctypeToken:
		}
		if err != nil {
			return nil, err
		}
	}
}

func (p *page) tag(tag html.Token, opens bool) error {
	switch tag.Data {
	case "table", "tr", "td", "th":
	case "br", "p", "div":
		p.text.WriteByte(' ')
		return nil
	default:
		return nil
	}
	err := p.endText()
	switch {
	case tag.Data == "table" && opens:
		p.openTables++
		clear(p.takenUntil)
	case tag.Data == "table":
		p.openTables--
	case tag.Data == "tr" && opens:
		p.row, p.column = p.row+1, 0
	case opens:
		return cmp.Or(err, p.startCell(tag))
	}
	return err
}

func (p *page) startCell(tag html.Token) error {
	down := 1
	p.across, p.row = 1, max(p.row, 1)
	for _, a := range tag.Attr {
		switch a.Key {
		case "rowspan":
			down = span(a.Val)
		case "colspan":
			p.across = span(a.Val)
		}
	}
	for p.takenUntil[p.column] >= p.row {
		p.column++
	}
	if p.column+p.across > mostColumns {
		return errRowTooLong
	}
	for i := 0; i < p.across && down > 1; i++ {
		p.takenUntil[p.column+i] = p.row + down - 1
	}
	return p.held.merge(p.sheet, p.row, p.column, down, p.across)
}

// endText stores the text that has gathered. Spaces that do not break are kept, since they indent.
func (p *page) endText() error {
	words := strings.FieldsFunc(p.table.toUTF8(p.text.String(), p.row), func(r rune) bool { return r <= ' ' })
	text := strings.Join(words, " ")
	p.text.Reset()
	if p.across == 0 && !isBlank(text) {
		p.row, p.column, p.across = p.row+1, 0, 1
	} else if p.across == 0 {
		return nil
	}
	column := p.column
	p.column, p.across = column+p.across, 0
	return p.held.set(p.sheet, p.row, column, cell{text: text})
}
