package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"os"
)

// These are checked before a table fills memory. docs/limits.md states them.
const (
	mostRows          = 100_000_000
	mostRowBytes      = 2 << 20
	mostColumns       = 16_384 // as in a spreadsheet
	mostWorkbookBytes = 1 << 30
)

const (
	tooManyRows = "the table has over 100 million rows, which is the limit; keep one year or one species"
	rowTooLong  = "the row is over the limit of 2 MiB or 16,384 cells; look for a quotation mark that is never closed"
)

// hasTooManyLines counts only in a file that is large enough to hold so many.
func hasTooManyLines(file *os.File) bool {
	info, err := file.Stat()
	if err != nil || info.Size() <= mostRows {
		return false
	}
	buffer, lines := make([]byte, bufferBytes), 0
	for at := int64(0); err == nil && lines <= mostRows; at += bufferBytes {
		var n int
		n, err = file.ReadAt(buffer, at) // a fault shows again when the table is read
		lines += bytes.Count(buffer[:n], []byte("\n"))
	}
	return lines > mostRows
}

// A rowBudget fails once a row has taken too many bytes.
type rowBudget struct {
	io.Reader
	spent int
}

func (b *rowBudget) Read(p []byte) (int, error) {
	if b.spent > mostRowBytes {
		return 0, errors.New(rowTooLong)
	}
	n, err := b.Reader.Read(p)
	b.spent += n
	return n, err
}

// unpacksTooLarge can trust the declared sizes, since archive/zip fails on a member that is longer.
func unpacksTooLarge(path string) bool {
	archive, err := zip.OpenReader(path)
	if err != nil {
		return false
	}
	defer func() { _ = archive.Close() }()
	total := 0.0
	for _, member := range archive.File {
		total += float64(member.UncompressedSize64)
	}
	return total > mostWorkbookBytes
}
