package table

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
)

// A book is a file with sheets, in any format.
type book struct {
	names []string
	// open starts a sheet. Merged ranges may cost a second reading, so they are asked for.
	open     func(index int, withMerges bool) (cellRows, []merge, error)
	file     io.Closer // nil if the book is all in memory
	serials  bool      // dates are stored as day numbers
	from1904 bool
}

// cellRows gives a sheet's rows in order, with their numbers, and then io.EOF.
type cellRows interface {
	next() ([]cell, int, error)
	Close() error
}

func (b *book) close() error {
	if b.file == nil {
		return nil
	}
	return b.file.Close()
}

// zippedBook reads xlsx or ods.
func zippedBook(file *os.File, size int64) (*book, error) {
	archive, err := zip.NewReader(file, size)
	if err != nil {
		return nil, err
	}
	if unpacksTooLarge(archive) {
		return nil, errUnpacksTooLarge
	}
	if content, err := archive.Open("content.xml"); err == nil {
		defer func() { _ = content.Close() }()
		return readODS(content)
	}
	return openXLSX(archive)
}

// damaged words a fault that a format's reader met.
func (t *Table) damaged(row int, err error) error {
	if limit, ok := errors.AsType[limitError](err); ok {
		return t.problemAt(row, limit.Error())
	}
	return t.problemAt(row, fmt.Sprintf("this is not a readable %s file (%v); check that it was downloaded whole", t.kind, err))
}

func (t *Table) startBook(b *book) error {
	if len(b.names) == 0 {
		return t.problemAt(0, "the table is empty")
	}
	index, err := t.chooseSheet(b)
	if err != nil {
		return err
	}
	t.options.Sheet, t.dates.serials, t.dates.from1904 = b.names[index], b.serials, b.from1904
	s, header, err := t.openSheet(b, index, !t.options.peek)
	if err != nil {
		return err
	}
	t.source, t.sheet = s, s
	if err = t.useHeader(header); err != nil {
		_ = s.rows.Close()
	}
	return err
}

// chooseSheet returns the sheet that was asked for, or else the only one that has the wanted columns.
func (t *Table) chooseSheet(b *book) (int, error) {
	if asked := t.options.Sheet; asked != "" {
		if found := matches(b.names, asked); len(found) == 1 {
			return int(found[0]), nil
		}
		return 0, t.problemAt(0, "there is no such sheet; "+Choices(asked, b.names))
	}
	if t.options.peek || len(b.names) == 1 {
		return 0, nil
	}
	var best candidate
	var choice int
	var complete []string
	for i, name := range b.names {
		s, header, err := t.openSheet(b, i, false)
		if err != nil {
			return 0, err
		}
		_ = s.rows.Close()
		if header.complete(t.options.Want) {
			complete = append(complete, name)
		}
		if header.beats(best) {
			best, choice = header, i
		}
	}
	if len(complete) > 1 {
		return 0, t.problemAt(0, fmt.Sprintf("sheets %q could each be meant; name one with the sheet key", complete))
	}
	return choice, nil
}

func (t *Table) openSheet(b *book, index int, withMerges bool) (*sheet, candidate, error) {
	options := t.options
	options.Sheet = b.names[index]
	place := &Table{options: options, kind: t.kind}
	rows, merges, err := b.open(index, withMerges)
	if err != nil {
		return nil, candidate{}, place.damaged(0, err)
	}
	slices.SortFunc(merges, func(a, b merge) int { return a.top - b.top })
	s := &sheet{book: b, rows: rows, place: place, merges: merges, waiting: merges}
	header, err := findHeader(s, t.options)
	if err != nil {
		_ = rows.Close()
	}
	return s, header, err
}
