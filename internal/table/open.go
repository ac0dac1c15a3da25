package table

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/hato-epi/hato/internal/problem"
)

const otherFormat = "this kind of file cannot be read; set path to the same table as " +
	"xlsx, xls (Excel 97 or later), ods, CSV, JSON or Parquet"

var (
	jsonStart   = regexp.MustCompile(`^\s*(\[\s*(\{|\[|\]\s*$)|\{\s*")`)
	markupStart = regexp.MustCompile(`(?i)^\s*<(\?xml|!doctype|!--|(html|head|body|meta|style|table|div|link|p|h\d|center|workbook)[\s>])`)
)

// open tells the format from the file's first bytes, since services give many formats the name .xls.
func (t *Table) open(file *os.File) error {
	info, err := file.Stat()
	if err != nil {
		return problem.Unreadable(t.options.Name, err)
	}
	start := make([]byte, 4)
	_, _ = file.ReadAt(start, 0) // a fault shows again at the next read
	t.kind = strings.ToLower(strings.TrimPrefix(filepath.Ext(t.path), "."))
	var b *book
	switch {
	case t.kind == "parquet":
		return t.openParquet(file)
	case string(start) == "\xd0\xcf\x11\xe0":
		b, err = openXLS(file, info.Size())
	case string(start) == "PK\x03\x04" && slices.Contains([]string{"xlsx", "xlsm", "xls", "xlsb", "ods"}, t.kind):
		b, err = zippedBook(file, info.Size())
	default:
		return t.openText(file, info.Size(), bytes.HasPrefix(start, []byte("\x1f\x8b")))
	}
	if err != nil {
		return t.damaged(0, err)
	}
	b.file = file
	return t.startBook(b)
}

func (t *Table) openText(file *os.File, size int64, gzipped bool) error {
	var raw io.Reader = file
	if gzipped {
		t.kind = "gzip"
		whole, err := gzip.NewReader(io.NewSectionReader(file, 0, size))
		if err == nil {
			err = checkLength(&unpackBudget{Reader: whole})
		}
		if err == nil {
			raw, err = gzip.NewReader(file)
		}
		if err != nil {
			return t.damaged(0, err)
		}
	} else if size > mostRows { // a smaller file cannot have too many lines
		if err := checkLength(io.NewSectionReader(file, 0, size)); err != nil {
			return t.damaged(0, err)
		}
	}
	decoded, err := t.decoded(raw)
	if err != nil {
		return err
	}
	text := bufio.NewReaderSize(decoded, bufferBytes)
	start, err := text.Peek(bufferBytes)
	if err != nil && !errors.Is(err, io.EOF) {
		return problem.Unreadable(t.options.Name, err)
	}
	var b *book
	switch whole := (&unpackBudget{Reader: text}); {
	case jsonStart.Match(start):
		t.kind = "JSON"
		b, err = readJSON(whole)
	case markupStart.Match(start) && bytes.Contains(start, []byte("Worksheet ")) && bytes.Contains(start, []byte("Workbook ")):
		b, err = readSpreadsheetML(whole)
	case markupStart.Match(start):
		if !bytes.Contains(bytes.ToLower(start), []byte("<table")) {
			return t.problemAt(0, "this is a web page or XML with no table; check that the download worked, and the path key")
		}
		b, err = t.readHTML(whole)
	case t.kind == "xlsx" || t.kind == "xlsm" || t.kind == "ods":
		err = errors.New("it does not start as a workbook does")
	case bytes.IndexByte(start, 0) >= 0:
		return t.problemAt(0, "this is not a text table: "+otherFormat)
	default:
		return t.startDelimited(file, text, start)
	}
	if err != nil {
		t.kind = cmp.Or(t.kind, "table")
		return t.damaged(0, err)
	}
	b.file = file
	return t.startBook(b)
}
