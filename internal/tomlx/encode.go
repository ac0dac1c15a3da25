package tomlx

import (
	"encoding"
	"fmt"
	"math"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Encode returns the table that decodes to source. Keys whose absence means the same are left out.
func Encode[T any](source *T) *Node { return encode(reflect.ValueOf(source)) }

// Float returns the node of a number.
func Float(x float64) *Node {
	format := byte('g')
	if x == math.Trunc(x) && math.Abs(x) < 1e15 {
		format = 'f'
	}
	return &Node{Kind: Number, Value: strconv.FormatFloat(x, format, -1, 64)}
}

func encode(v reflect.Value) *Node {
	if node, ok := v.Interface().(*Node); ok {
		return node
	}
	v = reflect.Indirect(v)
	if marshaler, ok := v.Interface().(encoding.TextMarshaler); ok {
		text, _ := marshaler.MarshalText()
		if x, err := strconv.ParseFloat(string(text), 64); err == nil {
			return Float(x)
		}
		return &Node{Kind: Text, Value: string(text)}
	}
	switch v.Kind() {
	case reflect.Struct:
		return encodeStruct(v)
	case reflect.Map:
		return encodeMap(v)
	case reflect.Slice:
		list := &Node{Kind: List}
		for i := range v.Len() {
			list.Items = append(list.Items, encode(v.Index(i)))
		}
		return list
	case reflect.String:
		return &Node{Kind: Text, Value: v.String()}
	case reflect.Bool:
		return &Node{Kind: Bool, Value: strconv.FormatBool(v.Bool())}
	case reflect.Float32, reflect.Float64:
		return Float(v.Float())
	}
	return &Node{Kind: Number, Value: fmt.Sprint(v.Interface())}
}

func encodeStruct(v reflect.Value) *Node {
	table := &Node{}
	for _, f := range fieldsOf(v.Type()) {
		value := v.FieldByIndex(f.index)
		fallback, hasDefault := f.tag.Lookup("default")
		isScalar := value.Kind() <= reflect.Float64
		if value.IsZero() && (!isScalar || !f.required && !hasDefault) {
			continue
		}
		if node := encode(value); !hasDefault || node.Inline() != defaultNode(fallback).Inline() {
			table.put(f.key, node)
		}
	}
	return table
}

func encodeMap(v reflect.Value) *Node {
	keys := v.MapKeys()
	if _, ok := v.Interface().(Defaulted); ok && len(keys) == 1 && keys[0].String() == DefaultKey {
		return encode(v.MapIndex(keys[0]))
	}
	slices.SortFunc(keys, func(a, b reflect.Value) int { return strings.Compare(a.String(), b.String()) })
	table := &Node{}
	for _, key := range keys {
		table.put(key.String(), encode(v.MapIndex(key)))
	}
	return table
}

// Document writes a table as TOML, its own tables and lists of tables under headings that start with prefix.
func (n *Node) Document(prefix string) string {
	var plain, sections strings.Builder
	for i, item := range n.Items {
		key := quoteKey(n.Keys[i])
		switch {
		case item.Kind == Table:
			fmt.Fprintf(&sections, "\n[%s]\n%s", join(prefix, key), item.lines())
		case item.Kind == List && len(item.Items) > 0 && item.Items[0].Kind == Table:
			for _, entry := range item.Items {
				fmt.Fprintf(&sections, "\n[[%s]]\n%s", join(prefix, key), entry.lines())
			}
		default:
			fmt.Fprintf(&plain, "%s = %s\n", key, item.Inline())
		}
	}
	return plain.String() + sections.String()
}

func (n *Node) lines() string {
	var text strings.Builder
	for i, item := range n.Items {
		fmt.Fprintf(&text, "%s = %s\n", quoteKey(n.Keys[i]), item.Inline())
	}
	return text.String()
}

// Inline writes a value on one line.
func (n *Node) Inline() string {
	parts := make([]string, len(n.Items))
	for i, item := range n.Items {
		parts[i] = item.Inline()
		if n.Kind == Table {
			parts[i] = quoteKey(n.Keys[i]) + " = " + parts[i]
		}
	}
	switch n.Kind {
	case Table:
		return "{ " + strings.Join(parts, ", ") + " }"
	case List:
		return "[" + strings.Join(parts, ", ") + "]"
	case Text:
		return Quote(n.Value)
	}
	return n.Value
}

var bareKey = regexp.MustCompile(`^[A-Za-z0-9_-]+$`)

func quoteKey(key string) string {
	if bareKey.MatchString(key) {
		return key
	}
	return Quote(key)
}

// Quote writes text as a TOML string. It differs from strconv.Quote, some of whose escapes TOML lacks.
func Quote(text string) string {
	var quoted strings.Builder
	for _, c := range text {
		switch {
		case c == '"' || c == '\\':
			quoted.WriteString(`\` + string(c))
		case c < ' ' || c == 0x7f:
			fmt.Fprintf(&quoted, `\u%04X`, c)
		default:
			quoted.WriteRune(c)
		}
	}
	return `"` + quoted.String() + `"`
}
