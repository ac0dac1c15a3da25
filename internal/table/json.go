package table

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"
)

const mostJSONLevels = 100

// jsonReader makes a sheet of each list of records. Row 1 has the keys, and a nested key is "outer / inner".
type jsonReader struct {
	held    heldBook
	decoder *json.Decoder
	budget  *rowBudget
}

// records is a sheet that is being filled.
type records struct {
	sheet   *heldSheet
	columns map[string]int
	row     int
}

// readJSON reads a list of records, an object that wraps such lists, or one record after another.
func readJSON(in io.Reader) (*book, error) {
	r := &jsonReader{budget: &rowBudget{Reader: in}}
	r.decoder = json.NewDecoder(r.budget)
	r.decoder.UseNumber()
	top, values := r.newRecords(""), 0
	for ; r.decoder.More(); values++ {
		first, err := r.token()
		if err == nil && first == json.Delim('[') {
			err = r.list(top, 1)
		} else if err == nil {
			err = r.record(top, first, 1, values == 0)
		}
		if err != nil {
			return nil, fmt.Errorf("near byte %d: %w", r.decoder.InputOffset(), err)
		}
	}
	if _, err := r.decoder.Token(); !errors.Is(err, io.EOF) {
		return nil, cmp.Or(err, errors.New("something follows the records"))
	}
	if values == 1 && len(r.held.sheets) > 1 {
		r.held.sheets = r.held.sheets[1:]
	} else {
		r.held.sheets = r.held.sheets[:1]
	}
	return r.held.book(), nil
}

func (r *jsonReader) newRecords(name string) *records {
	return &records{sheet: r.held.addSheet(name), columns: map[string]int{}}
}

// token reads a token that must be there.
func (r *jsonReader) token() (json.Token, error) {
	r.budget.spent = 0
	token, err := r.decoder.Token()
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	if text, ok := token.(string); ok && strings.ContainsRune(text, utf8.RuneError) {
		err = limitError(`the text is not UTF-8; set the encoding key, such as "windows-1252"`)
	}
	return token, cmp.Or(err, r.held.check())
}

// each calls visit with the first token of each item, or with each key, and moves past the closing bracket.
func (r *jsonReader) each(level int, visit func(json.Token) error) error {
	if level > mostJSONLevels {
		return limitError("the records are nested over 100 levels deep, which is the limit")
	}
	for {
		token, err := r.token()
		if err != nil || token == json.Delim(']') || token == json.Delim('}') {
			return err
		}
		if err := visit(token); err != nil {
			return err
		}
	}
}

func (r *jsonReader) list(to *records, level int) error {
	return r.each(level, func(first json.Token) error { return r.record(to, first, level+1, false) })
}

// record reads one row: an object, or a list of cells. The lists of an object that wraps become sheets.
func (r *jsonReader) record(to *records, first json.Token, level int, wraps bool) error {
	switch first {
	case json.Delim('{'):
		to.row = max(to.row, 1) + 1
		return r.fields(to, "", level, wraps)
	case json.Delim('['):
		to.row++
		column := -1
		return r.each(level, func(first json.Token) error {
			column++
			c, err := r.value(first, level)
			return cmp.Or(err, r.held.set(to.sheet, to.row, column, c))
		})
	}
	return nil
}

func (r *jsonReader) fields(to *records, prefix string, level int, wraps bool) error {
	return r.each(level, func(key json.Token) error {
		name := prefix + fmt.Sprint(key)
		first, err := r.token()
		switch {
		case err != nil:
			return err
		case first == json.Delim('{'):
			return r.fields(to, name+levelMark, level+1, wraps)
		case first == json.Delim('[') && wraps:
			inner := r.newRecords(name)
			if err = r.list(inner, level+1); inner.row == 0 {
				r.held.sheets = r.held.sheets[:len(r.held.sheets)-1]
			}
			return err
		}
		c, err := r.value(first, level)
		column, known := to.columns[name]
		if !known {
			column = len(to.columns)
			to.columns[name] = column
			err = cmp.Or(err, r.held.set(to.sheet, 1, column, cell{text: name}))
		} else if cells := to.sheet.rows[to.row]; column < len(cells) && cells[column].text != "" {
			return fmt.Errorf("a record has the key %q twice", name)
		}
		return cmp.Or(err, r.held.set(to.sheet, to.row, column, c))
	})
}

func (r *jsonReader) value(first json.Token, level int) (cell, error) {
	switch v := first.(type) {
	case string:
		return cell{text: v}, nil
	case json.Number:
		return storedNumber(string(v)), nil
	case bool:
		return cell{text: strconv.FormatBool(v)}, nil
	case json.Delim:
		return cell{text: listOfValues}, r.each(level+1, func(first json.Token) error {
			_, err := r.value(first, level+1)
			return err
		})
	}
	return cell{}, nil
}
