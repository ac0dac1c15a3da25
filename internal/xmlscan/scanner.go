// Package xmlscan splits XML into tags and text, many times faster than encoding/xml and without allocating.
// Namespace prefixes are dropped, bound or not. No DTD or outside entity is ever read.
package xmlscan

import (
	"bytes"
	"errors"
	"fmt"
	"io"
)

// A Kind is a sort of token.
type Kind uint8

// The kinds of token. Done ends the input, also after an error.
const (
	Done Kind = iota
	Start
	End
	Text
)

// An Attr is an attribute, its name as written.
type Attr struct{ Name, Value string }

// A SyntaxError says where the input stops being XML.
type SyntaxError struct {
	Line    int
	Message string
}

func (e *SyntaxError) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Message) }

const (
	bufferBytes   = 1 << 16
	maxTokenBytes = 1 << 24
	maxDepth      = 100
)

// A Scanner reads tokens. What its fields hold is valid until the next call of Next.
type Scanner struct {
	Name  []byte // of a Start or End
	Attrs []Attr // of a Start
	Text  []byte

	in         io.Reader
	buffer     []byte
	pos        int
	line       int // of buffer[counted]
	counted    int
	open       []byte // the names of the open elements, end to end
	openAt     []int
	selfClosed bool
	unescaped  []byte
	err        error
}

// New returns a scanner of XML in UTF-8, UTF-16 or the encoding that it declares.
func New(in io.Reader) *Scanner {
	s := &Scanner{buffer: make([]byte, 0, bufferBytes), line: 1}
	s.in, s.err = toUTF8(in)
	return s
}

// Err returns what stopped the scanner early.
func (s *Scanner) Err() error { return s.err }

// Line returns the line on which the last token ended.
func (s *Scanner) Line() int {
	s.line += bytes.Count(s.buffer[s.counted:s.pos], []byte{'\n'})
	s.counted = s.pos
	return s.line
}

// Next moves to the next token. An empty tag gives a Start and an End.
func (s *Scanner) Next() Kind {
	if s.selfClosed {
		s.selfClosed = false
		return s.closeElement()
	}
	for s.err == nil {
		if len(s.buffer)-s.pos < len(cdataStart) && s.more() {
			continue
		}
		rest := s.buffer[s.pos:]
		switch {
		case len(rest) == 0 && len(s.openAt) > 0:
			return s.fail("the file ends inside <%s>", s.innermost())
		case len(rest) == 0:
			return Done
		case rest[0] != '<':
			return s.text()
		case len(rest) == 1:
			return s.fail("the file ends inside a tag")
		case rest[1] == '/':
			return s.endTag()
		case rest[1] != '!' && rest[1] != '?':
			return s.startTag()
		case bytes.HasPrefix(rest, []byte(cdataStart)):
			return s.setText(s.take(len(cdataStart), "]]>"), false)
		case bytes.HasPrefix(rest, []byte("<!--")):
			s.take(len("<!--"), "-->")
		case rest[1] == '?':
			s.take(len("<?"), "?>")
		case bytes.ContainsAny(s.take(len("<!"), ">"), "[<"):
			return s.fail("a DOCTYPE with declarations of its own cannot be read; remove it")
		}
	}
	return Done
}

const cdataStart = "<![CDATA["

func (s *Scanner) fail(format string, args ...any) Kind {
	if s.err == nil {
		s.err = &SyntaxError{s.Line(), fmt.Sprintf(format, args...)}
	}
	return Done
}

// more reads on, keeping all from pos, and reports whether anything came.
func (s *Scanner) more() bool {
	s.Line()
	kept := s.buffer[s.pos:]
	if len(kept) >= maxTokenBytes {
		s.fail("a tag or text is longer than %d bytes", maxTokenBytes)
		return false
	}
	if len(kept) == cap(s.buffer) {
		s.buffer = make([]byte, 0, 2*len(kept))
	}
	s.buffer, s.pos, s.counted = append(s.buffer[:0], kept...), 0, 0
	n, err := io.ReadAtLeast(s.in, s.buffer[len(kept):cap(s.buffer)], 1)
	s.buffer = s.buffer[:len(kept)+n]
	if err != nil && !errors.Is(err, io.EOF) {
		s.err = err
	}
	return n > 0
}

// take skips some bytes, returns what comes before the closing mark, and moves past that.
func (s *Scanner) take(skip int, mark string) []byte {
	for {
		rest := s.buffer[s.pos+skip:]
		if i := bytes.Index(rest, []byte(mark)); i >= 0 {
			s.pos += skip + i + len(mark)
			return rest[:i]
		}
		if !s.more() {
			s.fail("the file ends where %q should come", mark)
			return nil
		}
	}
}

func (s *Scanner) text() Kind {
	n := bytes.IndexByte(s.buffer[s.pos:], '<')
	for n < 0 {
		if s.more() {
			n = bytes.IndexByte(s.buffer[s.pos:], '<')
		} else {
			n = len(s.buffer) - s.pos
		}
	}
	s.pos += n
	return s.setText(s.buffer[s.pos-n:s.pos], true)
}

func (s *Scanner) setText(raw []byte, hasEntities bool) Kind {
	if s.Text = s.decode(raw, hasEntities); s.err != nil {
		return Done
	}
	return Text
}
