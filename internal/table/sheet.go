package table

import (
	"errors"
	"io"
	"math"
	"strconv"
	"strings"
)

// A cell is what a sheet stores, without its display format, which rounds numbers and reorders dates.
type cell struct {
	text     string
	isNumber bool
	indent   uint8
}

// A merge is a range of merged cells. Rows count from 1 and columns from 0; both ends are included.
type merge struct {
	top, bottom, left, right int
	value                    cell // of its first cell, once that row is read
}

// sheet is one sheet of a book.
type sheet struct {
	book  *book
	rows  cellRows
	place *Table // words the problems
	row   int
	cells []cell
	texts []string

	merges, waiting []merge  // all, and those below the current row
	latest          []*merge // the last to begin in each column
}

func (s *sheet) read() ([]string, int, error) {
	cells, row, err := s.rows.next()
	if errors.Is(err, io.EOF) {
		return nil, 0, io.EOF
	} else if err != nil {
		return nil, 0, s.place.damaged(s.row+1, err)
	}
	s.cells, s.row, s.texts = cells, row, s.texts[:0]
	for ; len(s.waiting) > 0 && s.waiting[0].top <= row; s.waiting = s.waiting[1:] {
		m := &s.waiting[0]
		if m.top < row || m.left >= len(cells) || cells[m.left].text == "" {
			continue
		}
		m.value = cells[m.left]
		right := min(m.right, mostColumns-1)
		s.latest = append(s.latest, make([]*merge, max(0, right+1-len(s.latest)))...)
		for i := m.left; i <= right; i++ {
			s.latest[i] = m
		}
	}
	for _, c := range cells {
		s.texts = append(s.texts, c.text)
	}
	return s.texts, row, nil
}

// mergeAt returns the merged range that holds a cell of the current row, or nil.
func (s *sheet) mergeAt(c Column) *merge {
	if s == nil || c < 0 || int(c) >= len(s.latest) || s.latest[c] == nil || s.latest[c].bottom < s.row {
		return nil
	}
	return s.latest[c]
}

// shown returns the cell that a spreadsheet shows in a column of the current row.
func (s *sheet) shown(c Column) cell {
	if m := s.mergeAt(c); m != nil {
		return m.value
	}
	if c < 0 || int(c) >= len(s.cells) {
		return cell{}
	}
	return s.cells[c]
}

func (s *sheet) pointIsDecimal(_ int, c Column) bool { return s.shown(c).isNumber }

func (s *sheet) close() error { return errors.Join(s.rows.Close(), s.book.close()) }

// mergedHeaders returns the last column under each header that is merged over columns with no name of their own.
func (s *sheet) mergedHeaders(header []string, row int) map[Column]Column {
	ends := map[Column]Column{}
	for _, m := range s.merges {
		if m.top <= row && row <= m.bottom && m.left < m.right &&
			!hasText(header[min(m.left+1, len(header)):min(m.right+1, len(header))]) {
			ends[Column(m.left)] = Column(min(m.right, mostColumns))
		}
	}
	return ends
}

// numberCell spells a number as a spreadsheet shows it in full, so that 101.0 and 1.01E2 are the id 101.
func numberCell(value float64) cell {
	if value == 0 {
		return cell{text: "0", isNumber: true} // never -0
	}
	if size := math.Abs(value); size > 1e30 || size < 1e-30 {
		return cell{text: strconv.FormatFloat(value, 'g', -1, 64), isNumber: true}
	}
	return cell{text: strconv.FormatFloat(value, 'f', -1, 64), isNumber: true}
}

// storedNumber is numberCell for a format that stores numbers as text. Long whole numbers keep every digit.
func storedNumber(text string) cell {
	if whole, fraction, _ := strings.Cut(text, "."); whole != "" && strings.Trim(whole, "0123456789") == "" &&
		strings.Trim(fraction, "0") == "" {
		return cell{text: whole, isNumber: true}
	}
	if value, err := strconv.ParseFloat(strings.TrimSpace(text), 64); err == nil {
		return numberCell(value)
	}
	return cell{text: text}
}
