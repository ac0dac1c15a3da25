package table

import (
	"bufio"
	"bytes"
	"fmt"
	"io"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// decoded returns a file's text. A byte-order mark outranks the encoding key.
func (t *Table) decoded(file io.Reader) (io.Reader, error) {
	raw := bufio.NewReader(file)
	start, _ := raw.Peek(512) // a fault shows again at the next read
	if bytes.HasPrefix(start, []byte("\xff\xfe\x00\x00")) || bytes.HasPrefix(start, []byte("\x00\x00\xfe\xff")) {
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder().Reader(raw), nil
	}
	var decoder transform.Transformer = transform.Nop
	if name := t.options.Encoding; name != "" {
		stated, err := htmlindex.Get(name)
		if err != nil {
			stated, _ = ianaindex.IANA.Encoding(name)
		}
		if stated == nil {
			return nil, t.problemAt(0, fmt.Sprintf(`there is no encoding %q; write one such as "utf-8", "windows-1250" or "cp850"`, name))
		}
		if stated != unicode.UTF8 { // whose decoder would hide bad bytes
			decoder = stated.NewDecoder()
		}
	} else if order, found := utf16Order(start); found {
		decoder = unicode.UTF16(order, unicode.IgnoreBOM).NewDecoder()
	}
	return transform.NewReader(raw, unicode.BOMOverride(decoder)), nil
}

// utf16Order knows UTF-16 by the zero in every other byte of Latin text.
func utf16Order(start []byte) (order unicode.Endianness, found bool) {
	var zeros [2]int
	for i, b := range start {
		if b == 0 {
			zeros[i%2]++
		}
	}
	most, least := max(zeros[0], zeros[1]), min(zeros[0], zeros[1])
	if order = unicode.LittleEndian; zeros[0] > zeros[1] {
		order = unicode.BigEndian
	}
	return order, most > len(start)/4 && least*10 < most
}

// returnsAsNewlines reads a file whose lines end in a bare carriage return, as a Mac's Excel may save it.
type returnsAsNewlines struct{ io.Reader }

func (r returnsAsNewlines) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	for i, b := range p[:n] {
		if b == '\r' {
			p[i] = '\n'
		}
	}
	return n, err
}
