package table

import (
	"archive/zip"
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"path"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/hato-epi/hato/internal/xmlscan"
)

// An xlsx workbook is read here because excelize's row iterator hides damaged XML, and the types of cells.
type xlsx struct {
	members map[string]*zip.File // by their names in lower case
	parts   []string             // the member that holds each sheet
	texts   []string             // the shared strings
	indents []uint8              // of each style
}

func openXLSX(archive *zip.Reader) (*book, error) {
	x := &xlsx{members: map[string]*zip.File{}}
	for _, member := range archive.File {
		x.members[strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(member.Name, `\`, "/"), "/"))] = member
	}
	root, _ := x.relations("") // without it, the usual names serve
	main := cmp.Or(root["officeDocument"], "xl/workbook.xml")
	if path.Ext(main) == ".bin" {
		return nil, limitError(otherFormat)
	}
	related, err := x.relations(main)
	if err != nil {
		return nil, err
	}
	b := &book{open: x.openSheet, serials: true}
	err = x.scan(main, func(s *xmlscan.Scanner) error {
		switch string(s.Name) {
		case "workbookPr":
			b.from1904 = b.from1904 || attr(s, "date1904") == "1" || attr(s, "date1904") == "true"
		case "sheet":
			b.names, x.parts = append(b.names, attr(s, "name")), append(x.parts, related["#"+attr(s, "id")])
		}
		return nil
	})
	return b, cmp.Or(err, x.readTexts(cmp.Or(related["sharedStrings"], "xl/sharedStrings.xml")),
		x.readStyles(cmp.Or(related["styles"], "xl/styles.xml")))
}

func (x *xlsx) has(part string) bool { return x.members[strings.ToLower(part)] != nil }

func (x *xlsx) open(part string) (io.ReadCloser, error) {
	if !x.has(part) {
		return nil, fmt.Errorf("its part %q is missing", part)
	}
	return x.members[strings.ToLower(part)].Open()
}

func (x *xlsx) scan(part string, visit func(*xmlscan.Scanner) error) error {
	in, err := x.open(part)
	if err != nil {
		return err
	}
	defer func() { _ = in.Close() }()
	return eachElement(in, visit)
}

// relations returns the parts that a part points to, by their kind and by "#" and their id.
func (x *xlsx) relations(part string) (map[string]string, error) {
	folder, name := path.Split(part)
	found := map[string]string{}
	return found, x.scan(folder+"_rels/"+name+".rels", func(s *xmlscan.Scanner) error {
		target, absolute := strings.CutPrefix(strings.ReplaceAll(attr(s, "Target"), `\`, "/"), "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		found["#"+attr(s, "Id")], found[path.Base(attr(s, "Type"))] = target, target
		return nil
	})
}

func (x *xlsx) readTexts(part string) error {
	if !x.has(part) {
		return nil
	}
	return x.scan(part, func(s *xmlscan.Scanner) error {
		if string(s.Name) == "si" {
			x.texts = append(x.texts, richText(s))
		}
		if len(x.texts) > mostHeldCells {
			return errTooManyCells
		}
		return nil
	})
}

func (x *xlsx) readStyles(part string) error {
	if !x.has(part) {
		return nil
	}
	return x.scan(part, func(s *xmlscan.Scanner) error {
		if string(s.Name) == "cellXfs" {
			within(s, func(kind xmlscan.Kind) bool {
				if starts(s, kind, "xf") {
					x.indents = append(x.indents, 0)
				} else if starts(s, kind, "alignment") && len(x.indents) > 0 {
					x.indents[len(x.indents)-1] = uint8(digits(attr(s, "indent")))
				}
				return false
			})
		}
		return nil
	})
}

var escapedLetter = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// richText joins the runs of a string, without its phonetic guide.
func richText(s *xmlscan.Scanner) string {
	var text strings.Builder
	within(s, func(kind xmlscan.Kind) bool {
		switch {
		case starts(s, kind, "t"):
			text.WriteString(innerText(s))
		case starts(s, kind, "rPh"):
			innerText(s)
		default:
			return false
		}
		return true
	})
	if !strings.Contains(text.String(), "_x") {
		return text.String()
	}
	return escapedLetter.ReplaceAllStringFunc(text.String(), func(escape string) string {
		code, _ := strconv.ParseUint(escape[2:6], 16, 16)
		return string(rune(code))
	})
}

func (x *xlsx) openSheet(index int, withMerges bool) (cellRows, []merge, error) {
	part := x.parts[index]
	var merges []merge
	if withMerges && x.mentions(part, "mergeCell") {
		err := x.scan(part, func(s *xmlscan.Scanner) error {
			if string(s.Name) != "mergeCell" {
				return nil
			}
			first, last, _ := strings.Cut(attr(s, "ref"), ":")
			left, top, err := excelize.CellNameToCoordinates(first)
			right, bottom, lastErr := excelize.CellNameToCoordinates(cmp.Or(last, first))
			merges = append(merges, merge{top: top, bottom: bottom, left: left - 1, right: right - 1})
			if len(merges) > mostHeldCells/cellsPerRow {
				return errTooManyCells
			}
			return cmp.Or(err, lastErr)
		})
		if err != nil {
			return nil, nil, err
		}
	}
	in, err := x.open(part)
	if err != nil {
		return nil, nil, err
	}
	return &xlsxRows{book: x, Closer: in, scanner: xmlscan.New(in)}, merges, nil
}

// mentions is much quicker than parsing. A fault shows again when the part is read.
func (x *xlsx) mentions(part, word string) bool {
	in, err := x.open(part)
	if err != nil {
		return false
	}
	defer func() { _ = in.Close() }()
	for text := bufio.NewReaderSize(in, bufferBytes); ; _, _ = text.Discard(bufferBytes - len(word)) {
		block, err := text.Peek(bufferBytes)
		if found := bytes.Contains(block, []byte(word)); found || err != nil {
			return found
		}
	}
}
