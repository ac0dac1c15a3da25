package table

import (
	"io"
	"maps"
	"slices"
)

// A heldBook collects, in memory, the sheets of a format that cannot be read a row at a time.
type heldBook struct {
	sheets []*heldSheet
	cells  int // with the empty ones to the left of any that is filled
	bytes  int
}

type heldSheet struct {
	name   string
	rows   map[int][]cell
	merges []merge
}

func (h *heldBook) addSheet(name string) *heldSheet {
	s := &heldSheet{name: name, rows: map[int][]cell{}}
	h.sheets, h.cells = append(h.sheets, s), h.cells+cellsPerRow
	return s
}

// set stores a cell, unless it is empty.
func (h *heldBook) set(s *heldSheet, row, column int, c cell) error {
	if c.text == "" {
		return nil
	}
	if column >= mostColumns || len(c.text) > mostRowBytes {
		return errRowTooLong
	}
	if row > mostRows {
		return limitError(tooManyRows)
	}
	cells := s.rows[row]
	if cells == nil {
		h.cells += cellsPerRow
	}
	if more := column + 1 - len(cells); more > 0 {
		cells, h.cells = append(cells, make([]cell, more)...), h.cells+more
		s.rows[row] = cells
	}
	cells[column], h.bytes = c, h.bytes+len(c.text)
	return h.check()
}

func (h *heldBook) merge(s *heldSheet, row, column, rows, columns int) error {
	if rows > 1 || columns > 1 {
		s.merges = append(s.merges, merge{top: row, bottom: row + rows - 1, left: column, right: column + columns - 1})
		h.cells += cellsPerRow
	}
	return h.check()
}

func (h *heldBook) check() error {
	if h.cells > mostHeldCells {
		return errTooManyCells
	}
	if h.bytes > mostUnpackedBytes {
		return errUnpacksTooLarge
	}
	return nil
}

func (h *heldBook) book() *book {
	b := &book{open: func(index int, _ bool) (cellRows, []merge, error) {
		s := h.sheets[index]
		return &heldRows{s, slices.Sorted(maps.Keys(s.rows))}, slices.Clone(s.merges), nil
	}}
	for _, s := range h.sheets {
		b.names = append(b.names, s.name)
	}
	return b
}

type heldRows struct {
	sheet   *heldSheet
	numbers []int // of the rows still to read
}

func (r *heldRows) next() ([]cell, int, error) {
	if len(r.numbers) == 0 {
		return nil, 0, io.EOF
	}
	row := r.numbers[0]
	r.numbers = r.numbers[1:]
	return r.sheet.rows[row], row, nil
}

func (r *heldRows) Close() error { return nil }
