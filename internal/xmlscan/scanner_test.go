package xmlscan

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"
)

func trace(in io.Reader) (string, error) {
	var out strings.Builder
	for s := New(in); ; {
		switch s.Next() {
		case Start:
			fmt.Fprintf(&out, "<%s", s.Name)
			for _, a := range s.Attrs {
				fmt.Fprintf(&out, " %s=%q", localName([]byte(a.Name)), a.Value)
			}
			out.WriteString(">")
			if text, ok := s.Plain(); ok {
				fmt.Fprintf(&out, "%s</%s>", text, s.Name)
			}
		case End:
			fmt.Fprintf(&out, "</%s>", s.Name)
		case Text:
			out.Write(s.Text)
		case Done:
			return out.String(), s.Err()
		}
	}
}

// standardTrace reports false for what encoding/xml refuses, and for DOCTYPEs, which it reads by rules of its own.
func standardTrace(text string) (string, bool) {
	var out strings.Builder
	for decoder := xml.NewDecoder(strings.NewReader(text)); ; {
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			fmt.Fprintf(&out, "<%s", localName([]byte(token.Name.Local)))
			for _, a := range token.Attr {
				fmt.Fprintf(&out, " %s=%q", localName([]byte(a.Name.Local)), a.Value)
			}
			out.WriteString(">")
		case xml.EndElement:
			fmt.Fprintf(&out, "</%s>", localName([]byte(token.Name.Local)))
		case xml.CharData:
			out.Write(token)
		case xml.Directive:
			return "", false
		case nil:
			return out.String(), errors.Is(err, io.EOF)
		}
	}
}

func FuzzAgreesWithEncodingXML(f *testing.F) {
	for _, seed := range []string{
		`<?xml version="1.0"?><a:b xmlns:a="u" c = 'x>y' d="&lt;&#65;&#x42;"><e/><e />t&amp;ñ</a:b >`,
		"<a>one\r\ntwo\r<!-- <b> --><![CDATA[<&]]]><?pi > ?></a>\n",
		"<herd><id>1</id></herd>", "<a><b></a>", "<a b=c>", "<a>&x;</a>", "<", "</a>", "<a b='",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, err := trace(strings.NewReader(text))
		if slow, slowErr := trace(iotest.OneByteReader(strings.NewReader(text))); slow != got || (err == nil) != (slowErr == nil) {
			t.Fatalf("whole: %q, %v; byte by byte: %q, %v", got, err, slow, slowErr)
		}
		want, valid := standardTrace(text)
		beyondScope := strings.Contains(text, "encoding") || strings.HasPrefix(text, "\ufeff") || strings.Count(text, "<") > maxDepth
		if valid && !beyondScope && (err != nil || got != want) {
			t.Fatalf("got %q, %v; want %q", got, err, want)
		}
	})
}

func TestEncodingsAndLongTokens(t *testing.T) {
	utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) string {
		text, _ := unicode.UTF16(order, mark).NewEncoder().String(`<?xml version="1.0" encoding="UTF-16"?><a>ñ</a>`)
		return text
	}
	for _, text := range []string{
		"\ufeff<a>ñ</a>", "<?xml version='1.0' encoding='ISO-8859-1'?><a>\xf1</a>", "<!DOCTYPE a SYSTEM 'a.dtd'><a>ñ</a>",
		utf16(unicode.LittleEndian, unicode.UseBOM), utf16(unicode.BigEndian, unicode.UseBOM), utf16(unicode.BigEndian, unicode.IgnoreBOM),
		"<a><!--" + strings.Repeat("x", 3*bufferBytes) + "-->ñ</a>",
	} {
		if got, err := trace(strings.NewReader(text)); got != "<a>ñ</a>" || err != nil {
			t.Errorf("%.60q gives %q, %v", text, got, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		strings.Repeat("\n", 2*bufferBytes) + "<a></b>": "line 131073: <a> is closed by </b>",
		"<a>\n<b>":                        "line 2: the file ends inside <b>",
		"</a>":                            "closes nothing",
		"<a b=c>":                         "malformed",
		"<a b='c>":                        "never closed",
		"<a>1 < 2</a>":                    "has no name",
		"<a>R&D</a>":                      "no known entity",
		"<a>\xf1</a>":                     "not UTF-8",
		"<a><!-- ":                        `ends where "-->"`,
		"<?xml encoding='x'?>":            `encoding "x" is unknown`,
		"<!DOCTYPE a [<!ENTITY b 'c'>]>":  "DOCTYPE",
		strings.Repeat("<a>", maxDepth+1): "nested",
	} {
		if _, err := trace(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %q", text, err, want)
		}
	}
}
