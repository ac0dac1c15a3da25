package table

import (
	"io"
	"strconv"
	"strings"

	"github.com/hato-epi/hato/internal/xmlscan"
)

// attr returns an attribute of the element that has just started, whatever its prefix.
func attr(s *xmlscan.Scanner, name string) string {
	for _, a := range s.Attrs {
		if a.Name[strings.IndexByte(a.Name, ':')+1:] == name {
			return a.Value
		}
	}
	return ""
}

// span reads how many rows or columns something takes: at least 1, and at most just past any limit.
func span(text string) int {
	n, _ := strconv.Atoi(strings.TrimSpace(text))
	return min(max(n, 1), mostRows+1)
}

// eachElement calls visit at the start of every element.
func eachElement(in io.Reader, visit func(s *xmlscan.Scanner) error) error {
	s := xmlscan.New(in)
	for kind := s.Next(); kind != xmlscan.Done; kind = s.Next() {
		if kind == xmlscan.Start {
			if err := visit(s); err != nil {
				return err
			}
		}
	}
	return s.Err()
}

// within calls visit for each token inside the element that has just started, and moves past its end.
// Visit returns true if it has read a starting element to its end.
func within(s *xmlscan.Scanner, visit func(kind xmlscan.Kind) bool) {
	for depth := 1; ; {
		kind := s.Next()
		if kind == xmlscan.End {
			depth--
		}
		if kind == xmlscan.Done || depth == 0 {
			return
		}
		if !visit(kind) && kind == xmlscan.Start {
			depth++
		}
	}
}

func starts(s *xmlscan.Scanner, kind xmlscan.Kind, name string) bool {
	return kind == xmlscan.Start && string(s.Name) == name
}

// innerText reads all the text of the element that has just started.
func innerText(s *xmlscan.Scanner) string {
	var text strings.Builder
	within(s, func(kind xmlscan.Kind) bool {
		if kind == xmlscan.Text {
			text.Write(s.Text)
		}
		return false
	})
	return text.String()
}
