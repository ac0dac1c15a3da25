package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
)

// These are checked before a table fills memory. docs/limits.md states them.
const (
	mostRows          = 100_000_000
	mostRowBytes      = 2 << 20
	mostColumns       = 16_384 // as in a spreadsheet
	mostUnpackedBytes = 1 << 30
	mostHeldCells     = 20_000_000
	cellsPerRow       = 3 // what it costs to hold a row or a merged range, beyond its cells
)

// A limitError is a refusal that needs no more words.
type limitError string

func (e limitError) Error() string { return string(e) }

const (
	tooManyRows = "the table has over 100 million rows, which is the limit; keep one year or one species"
	rowTooLong  = "the row is over the limit of 2 MiB or 16,384 cells; look for a quotation mark that is never closed"

	errRowTooLong      limitError = "a row is over the limit of 2 MiB or 16,384 cells"
	errUnpacksTooLarge limitError = "the file unpacks to over 1 GiB, which is the limit; plain CSV and Parquet may be larger"
	errTooManyCells    limitError = "the file has over 20 million cells, which is the limit; CSV and Parquet may have more"
)

// checkLength reads text to its end, or until it has too many lines.
func checkLength(text io.Reader) error {
	buffer := make([]byte, bufferBytes)
	for lines := 0; lines <= mostRows; {
		n, err := text.Read(buffer)
		if lines += bytes.Count(buffer[:n], []byte("\n")); errors.Is(err, io.EOF) && lines <= mostRows {
			return nil
		} else if err != nil && lines <= mostRows {
			return err
		}
	}
	return limitError(tooManyRows)
}

// A rowBudget fails once a row has taken too many bytes.
type rowBudget struct {
	io.Reader
	spent int
}

func (b *rowBudget) Read(p []byte) (int, error) {
	if b.spent > mostRowBytes {
		return 0, errRowTooLong
	}
	n, err := b.Reader.Read(p)
	b.spent += n
	return n, err
}

// An unpackBudget fails once a file has given too many bytes.
type unpackBudget struct {
	io.Reader
	spent int
}

func (b *unpackBudget) Read(p []byte) (int, error) {
	n, err := b.Reader.Read(p)
	if b.spent += n; b.spent > mostUnpackedBytes {
		return 0, errUnpacksTooLarge
	}
	return n, err
}

// unpacksTooLarge can trust the declared sizes, since archive/zip fails on a member that is longer.
func unpacksTooLarge(archive *zip.Reader) bool {
	total := 0.0
	for _, member := range archive.File {
		total += float64(member.UncompressedSize64)
	}
	return total > mostUnpackedBytes
}
