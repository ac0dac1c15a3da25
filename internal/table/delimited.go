package table

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/hato-epi/hato/internal/problem"
)

const (
	separators  = ",;\t|"
	bufferBytes = 1 << 18
)

var separatorLine = regexp.MustCompile(`^(?i)"?sep=(.)"?\r?\n`)

// delimited is a CSV file, or one with another separator.
type delimited struct {
	table  *Table
	file   io.Closer
	reader *csv.Reader
	budget *rowBudget
	row    int // the last that was read
	// innerLines counts line breaks inside cells, which a spreadsheet does not number.
	innerLines int
}

// startDelimited reads the header of text whose first bytes are start.
func (t *Table) startDelimited(file io.Closer, text *bufio.Reader, start []byte) error {
	if t.options.Sheet != "" {
		return t.problemAt(0, "only workbooks have sheets; remove the sheet key")
	}
	var lines io.Reader = text
	if bytes.IndexByte(start, '\n') < 0 {
		lines, start = returnsAsNewlines{text}, bytes.ReplaceAll(start, []byte("\r"), []byte("\n"))
	}
	stated := strings.NewReplacer("tab", "\t", `\t`, "\t").Replace(t.options.Separator)
	if m := separatorLine.FindSubmatch(start); m != nil {
		stated = cmp.Or(stated, string(m[1]))
		_, _ = text.Discard(len(m[0])) // already buffered; spreadsheets do not number this line
	}
	packed := eurostatHeader.FindSubmatch(start)
	unpack := packed != nil && !slices.Contains(t.options.Want, string(packed[1]))
	if unpack {
		stated = "\t"
	}
	separator, size := utf8.DecodeRuneInString(stated)
	if stated == "" {
		separator = likeliestSeparator(start, t.options)
	} else if size != len(stated) || strings.ContainsRune("\"\r\n\x00\ufffd", separator) {
		return t.problemAt(0, `the separator must be one character, such as ";", or "tab"`)
	}
	source := newDelimited(t, lines, separator)
	source.file = file
	t.source, t.delimited = source, true
	if unpack {
		t.source = &eurostat{delimited: source}
	}
	header, err := findHeader(t.source, t.options)
	if err != nil {
		return err
	}
	return t.useHeader(header)
}

// likeliestSeparator returns the separator that gives the best header.
func likeliestSeparator(start []byte, options Options) rune {
	var best candidate
	choice := ','
	if options.peek {
		return steadiestSeparator(start)
	}
	for _, separator := range separators {
		// Misplaced quotes only show that this is the wrong separator.
		c, _ := findHeader(newDelimited(&Table{}, bytes.NewReader(start), separator), options)
		if c.beats(best) {
			best, choice = c, separator
		}
	}
	return choice
}

func newDelimited(t *Table, text io.Reader, separator rune) *delimited {
	budget := &rowBudget{Reader: text}
	reader := csv.NewReader(budget)
	reader.Comma, reader.FieldsPerRecord, reader.ReuseRecord = separator, -1, true
	return &delimited{table: t, reader: reader, budget: budget}
}

func (d *delimited) read() ([]string, int, error) {
	d.budget.spent = 0
	cells, err := d.reader.Read()
	if len(cells) > mostColumns || d.budget.spent > mostRowBytes {
		return nil, 0, d.table.problemAt(d.row+1, rowTooLong)
	}
	if err != nil {
		return nil, 0, d.explain(err)
	}
	line, _ := d.reader.FieldPos(0)
	row := line - d.innerLines
	d.row = row
	for i, cell := range cells {
		if !isPlain(cell) {
			d.innerLines += strings.Count(cell, "\n")
			cells[i] = d.table.toUTF8(cell, row)
		}
	}
	return cells, row, nil
}

// isPlain reports whether a cell is one line of ASCII, as nearly all are.
func isPlain(cell string) bool {
	for i := range len(cell) {
		if cell[i] >= utf8.RuneSelf || cell[i] == '\n' {
			return false
		}
	}
	return true
}

func (t *Table) toUTF8(cell string, row int) string {
	if utf8.ValidString(cell) {
		return cell
	}
	if !t.recoded {
		t.recoded = true
		t.note(row, "the text is not UTF-8", "read as Windows-1252 (Western European); set the encoding key if it is another")
	}
	var text strings.Builder
	for cell != "" {
		// Accented letters already in UTF-8 are kept: files are pasted together from several sources.
		r, size := utf8.DecodeRuneInString(cell)
		if r > 0xff {
			r, size = charmap.Windows1252.DecodeByte(cell[0]), 1
		}
		text.WriteRune(r)
		cell = cell[size:]
	}
	return text.String()
}

func (d *delimited) explain(err error) error {
	if errors.Is(err, io.EOF) {
		return err
	}
	if parse, ok := errors.AsType[*csv.ParseError](err); ok {
		return d.table.problemAt(parse.StartLine-d.innerLines,
			"a quotation mark is out of place, so the cells cannot be told apart; check the separator key"+orLastRow)
	}
	return problem.Unreadable(d.table.options.Name, err)
}

// Where the decimal mark is a comma, spreadsheets separate with something else.
func (d *delimited) pointIsDecimal(int, Column) bool { return d.reader.Comma == ',' }

func (d *delimited) close() error { return d.file.Close() }
