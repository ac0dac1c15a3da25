package tomlx

import (
	"bytes"
	"errors"
	"fmt"
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Parse reads a TOML document; file names it in errors. A byte-order mark, as Notepad writes, is honoured.
func Parse(file string, text []byte) (*Node, error) {
	text, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), text)
	if err != nil || !utf8.Valid(text) {
		return nil, &Error{File: file, Message: "the file is not UTF-8 text; save it again with the encoding UTF-8"}
	}
	if err := validate(file, text); err != nil {
		return nil, err
	}
	b := builder{file: file}
	for i, c := range text {
		if c == '\n' {
			b.lineEnds = append(b.lineEnds, i)
		}
	}
	root := &Node{File: file}
	current := root
	var parser unstable.Parser
	for parser.Reset(text); parser.NextExpression(); {
		expression := parser.Expression()
		if expression.Kind == unstable.KeyValue {
			b.assign(current, expression)
		} else {
			current = b.header(root, expression)
		}
	}
	return root, parser.Error()
}

// validate leaves syntax and repeated keys to the library's full decoder.
func validate(file string, text []byte) error {
	var discarded map[string]any
	err := toml.NewDecoder(bytes.NewReader(text)).Decode(&discarded)
	if err == nil {
		return nil
	}
	problem := &Error{File: file, Message: "not valid TOML: " + strings.TrimPrefix(err.Error(), "toml: ")}
	if syntax, ok := errors.AsType[*toml.DecodeError](err); ok {
		problem.Line, _ = syntax.Position()
		if lines := bytes.Split(text, []byte("\n")); problem.Line >= 1 && problem.Line <= len(lines) {
			problem.Message += fmt.Sprintf(" in %.80q; text goes in straight quotes, paths use / and decimals a point",
				bytes.TrimSpace(lines[problem.Line-1]))
		}
	}
	return problem
}

type builder struct {
	file     string
	lineEnds []int
}

// parent walks a dotted key, making tables on the way, and returns the last table, key and line.
func (b *builder) parent(table *Node, expression *unstable.Node) (*Node, string, int) {
	for parts := expression.Key(); parts.Next(); {
		key := string(parts.Node().Data)
		line := 1 + sort.SearchInts(b.lineEnds, int(parts.Node().Raw.Offset))
		if parts.IsLast() {
			return table, key, line
		}
		table = b.child(table, key, Table, line)
		if table.Kind == List {
			table = table.Items[len(table.Items)-1]
		}
	}
	return table, "", 0
}

func (b *builder) child(table *Node, key string, kind Kind, line int) *Node {
	if table.Get(key) == nil {
		table.put(key, &Node{Kind: kind, File: b.file, Line: line})
	}
	return table.Get(key)
}

func (b *builder) header(root *Node, expression *unstable.Node) *Node {
	table, key, line := b.parent(root, expression)
	if expression.Kind == unstable.Table {
		return b.child(table, key, Table, line)
	}
	list, item := b.child(table, key, List, line), &Node{File: b.file, Line: line}
	list.Items = append(list.Items, item)
	return item
}

func (b *builder) assign(table *Node, expression *unstable.Node) {
	table, key, line := b.parent(table, expression)
	table.put(key, b.value(expression.Value(), line))
}

func (b *builder) value(raw *unstable.Node, line int) *Node {
	node := &Node{File: b.file, Line: line}
	switch raw.Kind {
	case unstable.InlineTable:
		for entries := raw.Children(); entries.Next(); {
			b.assign(node, entries.Node())
		}
	case unstable.Array:
		node.Kind = List
		for items := raw.Children(); items.Next(); {
			node.Items = append(node.Items, b.value(items.Node(), line))
		}
	case unstable.Integer, unstable.Float:
		node.Kind, node.Value = Number, strings.ReplaceAll(string(raw.Data), "_", "")
	case unstable.Bool:
		node.Kind, node.Value = Bool, string(raw.Data)
	default:
		node.Kind, node.Value = Text, string(raw.Data)
	}
	return node
}
