package naadsm

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/hato-epi/hato/internal/problem"
	"github.com/hato-epi/hato/internal/tomlx"
	"github.com/hato-epi/hato/internal/xmlscan"
)

// An element remembers what was asked of it, so that whatever is left over can be refused.
type element struct {
	name, text string
	line       int
	attrs      []xmlscan.Attr
	children   []*element

	read, textRead bool
	asked          []string
}

func lineError(file string, line int, format string, args ...any) error {
	return &problem.Problem{File: fmt.Sprintf("%s, line %d", file, line), Message: fmt.Sprintf(format, args...)}
}

func scanError(file string, err error) error {
	if syntax := new(xmlscan.SyntaxError); errors.As(err, &syntax) {
		return lineError(file, syntax.Line, "this is not valid XML: %s", syntax.Message)
	}
	return unreadable(file, err)
}

func unreadable(file string, err error) error {
	if errors.Is(err, os.ErrNotExist) {
		return &problem.Problem{File: file, Message: "there is no such file"}
	}
	return problem.Unreadable(file, err)
}

func readTree(path string) (*element, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	defer func() { _ = file.Close() }()
	scanner := xmlscan.New(file)
	document := readElement(scanner)
	if err := scanner.Err(); err != nil {
		return nil, scanError(path, err)
	}
	if len(document.children) != 1 || document.text != "" {
		return nil, &problem.Problem{File: path, Message: "this is not an XML file with one outermost element"}
	}
	return document.children[0], nil
}

// readElement reads the rest of the element that the scanner has just started.
func readElement(s *xmlscan.Scanner) *element {
	e := &element{name: string(s.Name), line: s.Line(), attrs: slices.Clone(s.Attrs)}
	var text []byte
	for {
		switch s.Next() {
		case xmlscan.Start:
			e.children = append(e.children, readElement(s))
		case xmlscan.Text:
			text = append(text, s.Text...)
		default:
			e.text = strings.TrimSpace(string(text))
			return e
		}
	}
}

// child returns the first child with one of the names, or nil.
func (e *element) child(names ...string) *element {
	e.asked = append(e.asked, names...)
	for _, c := range e.children {
		if slices.Contains(names, c.name) {
			c.read = true
			return c
		}
	}
	return nil
}

func (e *element) all(names ...string) (found []*element) {
	e.asked = append(e.asked, names...)
	for _, c := range e.children {
		if slices.Contains(names, c.name) {
			c.read = true
			found = append(found, c)
		}
	}
	return found
}

// ignore accepts children that change nothing, whatever they hold.
func (e *element) ignore(names ...string) {
	for _, c := range e.all(names...) {
		c.skip()
	}
}

func (e *element) skip() { e.children, e.attrs, e.textRead = nil, nil, true }

// attr returns an attribute's value, or "", and takes it off the element.
func (e *element) attr(name string) string {
	i := slices.IndexFunc(e.attrs, func(a xmlscan.Attr) bool { return a.Name == name })
	if i < 0 {
		return ""
	}
	value := e.attrs[i].Value
	e.attrs = slices.Delete(e.attrs, i, i+1)
	return strings.TrimSpace(value)
}

func (r *reader) refuse(e *element, format string, args ...any) {
	r.problems.Add(lineError(r.file, e.line, "<%s> %s", e.name, fmt.Sprintf(format, args...)))
}

func (r *reader) warn(e *element, format string, args ...any) {
	r.Warnings = append(r.Warnings, lineError(r.file, e.line, "<%s>: %s", e.name, fmt.Sprintf(format, args...)).Error())
}

// need is child for one that must be there.
func (r *reader) need(e *element, names ...string) *element {
	c := e.child(names...)
	if c == nil {
		r.refuse(e, "lacks <%s>", names[0])
	}
	return c
}

// labelAttrs change no result.
var labelAttrs = []string{"version", "name", "production-type-id", "from-production-type-id", "to-production-type-id", "zone-id", "xmlns"}

// refuseUnread reports every element, attribute and text that nothing asked for.
func (r *reader) refuseUnread(e *element) {
	if version := versionOf[e.name]; version != 0 {
		r.onlyIn[version] = e.name
	}
	for _, a := range e.attrs {
		if !slices.Contains(labelAttrs, a.Name) && !strings.Contains(a.Name, ":") {
			r.refuse(e, "has the attribute %q, which is not understood there", a.Name)
		}
	}
	switch {
	case e.text == "" || e.textRead:
	case len(e.children) > 0:
		r.warn(e, "the stray text %.40q is ignored", e.text)
	default:
		r.refuse(e, "holds the text %.40q, which is not understood there", e.text)
	}
	for _, c := range e.children {
		switch {
		case c.read:
			r.refuseUnread(c)
		case slices.Contains(e.asked, c.name):
			r.refuse(c, "repeats what <%s> already has; keep one", e.name)
		case len(e.asked) > 0:
			slices.Sort(e.asked)
			r.refuse(c, "is not understood in <%s>; the nearest known element is <%s>", e.name, tomlx.Nearest(c.name, e.asked))
		default:
			r.refuse(c, "is not understood in <%s>", e.name)
		}
	}
}
