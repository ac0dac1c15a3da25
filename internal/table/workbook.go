package table

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/hato-epi/hato/internal/problem"
)

// sheet is one sheet of an xlsx workbook.
type sheet struct {
	file string
	name string
	book *excelize.File
	rows *excelize.Rows
	row  int
	// merges is loaded when first needed.
	merges []excelize.MergeCell
}

func (t *Table) openWorkbook(path string) error {
	if unpacksTooLarge(path) {
		return t.problemAt(0, "the workbook unpacks to over 1 GiB, which is the limit; save the sheet as CSV")
	}
	book, err := excelize.OpenFile(path)
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, fs.ErrPermission) {
		return problem.Unreadable(t.options.Name, err)
	}
	if err != nil {
		return t.problemAt(0, fmt.Sprintf("this is not a readable xlsx workbook (%v); save it again as xlsx or CSV", err))
	}
	if err := t.startWorkbook(book); err != nil {
		_ = book.Close()
		return err
	}
	return nil
}

func (t *Table) startWorkbook(book *excelize.File) error {
	name, err := t.chooseSheet(book)
	if err != nil {
		return err
	}
	t.options.Sheet = name
	properties, err := book.GetWorkbookProps()
	if err != nil {
		return problem.Unreadable(t.options.Name, err)
	}
	t.dates.serials, t.dates.from1904 = true, properties.Date1904 != nil && *properties.Date1904
	s, header, err := t.openSheet(book, name)
	if err != nil {
		return err
	}
	t.source = s
	if err := t.useHeader(header); err != nil {
		_ = s.rows.Close()
		return err
	}
	return nil
}

// chooseSheet returns the sheet that was asked for, or else the only one that has the wanted columns.
func (t *Table) chooseSheet(book *excelize.File) (string, error) {
	names := book.GetSheetList()
	if t.options.peek && len(names) > 0 {
		return names[0], nil
	}
	if asked := t.options.Sheet; asked != "" {
		if found := matches(names, asked); len(found) == 1 {
			return names[found[0]], nil
		}
		return "", t.problemAt(0, "there is no such sheet; "+Choices(asked, names))
	}
	var best candidate
	var choice string
	var complete []string
	for _, name := range names {
		s, header, err := t.openSheet(book, name)
		if err != nil {
			return "", err
		}
		_ = s.rows.Close()
		if header.complete(t.options.Want) {
			complete = append(complete, name)
		}
		if choice == "" || header.beats(best) {
			best, choice = header, name
		}
	}
	if len(complete) > 1 {
		return "", t.problemAt(0, fmt.Sprintf("sheets %q could each be meant; name one with the sheet key", complete))
	}
	return choice, nil
}

func (t *Table) openSheet(book *excelize.File, name string) (*sheet, candidate, error) {
	rows, err := book.Rows(name)
	if err != nil {
		return nil, candidate{}, problem.Unreadable(t.options.Name, err)
	}
	s := &sheet{file: t.options.Name, name: name, book: book, rows: rows}
	header, err := findHeader(s, t.options)
	if err != nil {
		_ = rows.Close()
	}
	return s, header, err
}

func (s *sheet) read() ([]string, int, error) {
	if !s.rows.Next() {
		if err := s.rows.Error(); err != nil {
			return nil, 0, problem.Unreadable(s.file, err)
		}
		return nil, 0, io.EOF
	}
	s.row++
	// Raw values, because a cell's display format rounds numbers and reorders dates.
	cells, err := s.rows.Columns(excelize.Options{RawCellValue: true})
	if err != nil {
		return nil, 0, problem.Unreadable(s.file, err)
	}
	return cells, s.row, nil
}

// pointIsDecimal loads the whole sheet, so it is asked only about cells that read two ways.
func (s *sheet) pointIsDecimal(row int, column Column) bool {
	cell, err := excelize.CoordinatesToCellName(int(column)+1, row)
	if err != nil {
		return false
	}
	kind, err := s.book.GetCellType(s.name, cell)
	return err == nil && (kind == excelize.CellTypeNumber || kind == excelize.CellTypeUnset)
}

// merged returns the text of the merged range that holds a cell, if there is one.
func (s *sheet) merged(row int, column Column) string {
	cell, _ := excelize.CoordinatesToCellName(int(column)+1, row)
	text, _ := s.book.GetCellValue(s.name, cell, excelize.Options{RawCellValue: true})
	return strings.TrimSpace(text)
}

func (s *sheet) firstOfMerged(cell string, row, column int) string {
	if s.merges == nil {
		found, _ := s.book.GetMergeCells(s.name, true)
		s.merges = append([]excelize.MergeCell{}, found...)
	}
	for _, merge := range s.merges {
		left, top, _ := excelize.CellNameToCoordinates(merge.GetStartAxis())
		right, bottom, _ := excelize.CellNameToCoordinates(merge.GetEndAxis())
		if left <= column && column <= right && top <= row && row <= bottom {
			return merge.GetStartAxis()
		}
	}
	return cell
}

func (s *sheet) indent(row int, column Column) int {
	cell, _ := excelize.CoordinatesToCellName(int(column)+1, row)
	cell = s.firstOfMerged(cell, row, int(column)+1)
	id, _ := s.book.GetCellStyle(s.name, cell) // a cell without a style is not indented
	if style, err := s.book.GetStyle(id); err == nil && style.Alignment != nil {
		return style.Alignment.Indent
	}
	return 0
}

func (s *sheet) close() error { return errors.Join(s.rows.Close(), s.book.Close()) }
