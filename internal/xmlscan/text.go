package xmlscan

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
)

var declaredEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)`)

func toUTF8(in io.Reader) (io.Reader, error) {
	buffered := bufio.NewReader(in)
	head, _ := buffered.Peek(200) // an error comes again on reading
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case starts("\xef\xbb\xbf"):
		_, err := buffered.Discard(3)
		return buffered, err
	case starts("\xff\xfe"), starts("<\x00"):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(buffered), nil
	case starts("\xfe\xff"), starts("\x00<"):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Reader(buffered), nil
	}
	// A file that says UTF-16 in single bytes has been saved again by an editor.
	match := declaredEncoding.FindSubmatch(head)
	if match == nil || strings.HasPrefix(strings.ToLower(string(match[1])), "utf") {
		return buffered, nil
	}
	encoding, err := htmlindex.Get(string(match[1]))
	if err != nil {
		return nil, &SyntaxError{1, fmt.Sprintf("the encoding %q is unknown; save the file as UTF-8", match[1])}
	}
	return encoding.NewDecoder().Reader(buffered), nil
}

var entities = map[string]rune{"lt": '<', "gt": '>', "amp": '&', "quot": '"', "apos": '\''}

// decode resolves entities and line ends.
func (s *Scanner) decode(raw []byte, hasEntities bool) []byte {
	for _, c := range raw {
		if c == '&' || c == '\r' || c >= utf8.RuneSelf {
			return s.rewrite(raw, hasEntities)
		}
	}
	return raw
}

func (s *Scanner) rewrite(raw []byte, hasEntities bool) []byte {
	if !utf8.Valid(raw) {
		s.fail(`the text is not UTF-8; name its encoding on the first line, as in <?xml version="1.0" encoding="ISO-8859-1"?>`)
	}
	text := s.unescaped[:0]
	for len(raw) > 0 {
		c := raw[0]
		raw = raw[1:]
		switch {
		case c == '\r':
			text, raw = append(text, '\n'), bytes.TrimPrefix(raw, []byte("\n"))
		case c == '&' && hasEntities:
			name, rest, closed := bytes.Cut(raw, []byte(";"))
			letter, known := entity(string(name))
			if !closed || !known {
				s.fail("%.12q starts no known entity; write & as &amp;", "&"+string(name))
				return nil
			}
			text, raw = utf8.AppendRune(text, letter), rest
		default:
			text = append(text, c)
		}
	}
	s.unescaped = text
	return text
}

func entity(name string) (rune, bool) {
	digits, isNumber := strings.CutPrefix(name, "#")
	if !isNumber {
		letter, known := entities[name]
		return letter, known
	}
	base := 10
	if hex, isHex := strings.CutPrefix(digits, "x"); isHex {
		digits, base = hex, 16
	}
	code, err := strconv.ParseUint(digits, base, 21)
	return rune(code), err == nil && code <= utf8.MaxRune
}
