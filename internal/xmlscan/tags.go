package xmlscan

import "bytes"

const spaces = " \t\r\n"

var isNameByte = func() (table [256]bool) {
	for c := range table {
		table[c] = c >= 0x80 || c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' || c >= '0' && c <= ':' || c == '_' || c == '-' || c == '.'
	}
	return table
}()

func nameLength(text []byte) int {
	for i, c := range text {
		if !isNameByte[c] {
			return i
		}
	}
	return len(text)
}

func localName(name []byte) []byte { return name[bytes.IndexByte(name, ':')+1:] }

func (s *Scanner) innermost() []byte { return s.open[s.openAt[len(s.openAt)-1]:] }

func (s *Scanner) startTag() Kind {
	s.Attrs = s.Attrs[:0]
	tag := s.buffer[s.pos+1:]
	n := nameLength(tag)
	if n < len(tag) && tag[n] == '>' { // by far the commonest form
		s.pos += n + len("<>")
	} else {
		var empty bool
		tag, empty = bytes.CutSuffix(s.wholeTag(), []byte("/"))
		n = nameLength(tag)
		if n > 0 && !s.readAttrs(tag[n:]) {
			return s.fail(`the tag <%s> is malformed; write attributes as name="value"`, tag[:n])
		}
		s.selfClosed = empty && n > 0
	}
	switch {
	case n == 0:
		return s.fail("a tag has no name; in text, write < as &lt;")
	case len(s.openAt) == maxDepth:
		s.selfClosed = false
		return s.fail("elements are nested more than %d deep", maxDepth)
	}
	s.openAt, s.open = append(s.openAt, len(s.open)), append(s.open, tag[:n]...)
	s.Name = localName(tag[:n])
	return Start
}

// wholeTag returns what stands between < and >, where a > in quotes does not count.
func (s *Scanner) wholeTag() []byte {
	var quote byte
	for i := 1; s.pos+i < len(s.buffer) || s.more(); i++ {
		switch c := s.buffer[s.pos+i]; {
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '"' || c == '\'':
			quote = c
		case c == '>':
			s.pos += i + 1
			return s.buffer[s.pos-i : s.pos-1]
		}
	}
	s.fail("a tag or its quotes are never closed")
	return nil
}

func (s *Scanner) readAttrs(rest []byte) bool {
	for {
		if rest = bytes.TrimLeft(rest, spaces); len(rest) == 0 {
			return s.err == nil
		}
		name := rest[:nameLength(rest)]
		value, found := bytes.CutPrefix(bytes.TrimLeft(rest[len(name):], spaces), []byte("="))
		value = bytes.TrimLeft(value, spaces)
		if !found || len(name) == 0 || len(value) == 0 || value[0] != '"' && value[0] != '\'' {
			return false
		}
		if value, rest, found = bytes.Cut(value[1:], value[:1]); !found || bytes.ContainsRune(value, '<') {
			return false
		}
		s.Attrs = append(s.Attrs, Attr{string(name), string(s.decode(value, true))})
	}
}

func (s *Scanner) endTag() Kind {
	if len(s.openAt) == 0 {
		return s.fail("</%s> closes nothing", s.take(len("</"), ">"))
	}
	name, tag := s.innermost(), s.buffer[s.pos+len("</"):]
	if len(tag) > len(name) && tag[len(name)] == '>' && bytes.Equal(tag[:len(name)], name) {
		s.pos += len(name) + len("</>")
	} else if tag = bytes.TrimRight(s.take(len("</"), ">"), spaces); !bytes.Equal(tag, name) {
		return s.fail("<%s> is closed by </%.40s>", name, tag)
	}
	return s.closeElement()
}

// Plain is a short cut after a Start. If the element holds only simple text that is already at hand,
// it returns that and moves past the element's end. Otherwise it does nothing.
func (s *Scanner) Plain() (text []byte, ok bool) {
	rest, n := s.buffer[s.pos:], 0
	for n < len(rest) && isPlainByte[rest[n]] {
		n++
	}
	name := s.innermost()
	end := n + len("</") + len(name)
	if s.selfClosed || end >= len(rest) || rest[n] != '<' || rest[n+1] != '/' || rest[end] != '>' || !bytes.Equal(rest[n+2:end], name) {
		return nil, false
	}
	s.pos += end + 1
	s.open, s.openAt = s.open[:len(s.open)-len(name)], s.openAt[:len(s.openAt)-1]
	return rest[:n], true
}

var isPlainByte = func() (table [256]bool) {
	for c := range 0x80 {
		table[c] = c != '<' && c != '&' && c != '\r'
	}
	return table
}()

func (s *Scanner) closeElement() Kind {
	last := len(s.openAt) - 1
	s.Name = localName(s.innermost())
	s.open, s.openAt = s.open[:s.openAt[last]], s.openAt[:last]
	return End
}
