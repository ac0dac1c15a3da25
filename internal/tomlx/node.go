// Package tomlx reads TOML into typed structs, with every mistake reported at once by file, line and key.
// Documents can be laid over one another before they are decoded, as a scenario is laid over its preset.
package tomlx

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A Kind is the type of a TOML value.
type Kind uint8

// The kinds of value. Dates are kept as Text.
const (
	Table Kind = iota
	List
	Text
	Number
	Bool
)

func (k Kind) String() string {
	return [...]string{"a table", "a list", "text in quotes", "a number", "true or false"}[k]
}

// DefaultKey names the entry of a [Defaulted] map that a lone value stands for.
const DefaultKey = "default"

// Defaulted marks a map that can also be written as one value for all keys.
type Defaulted interface{ TakesLoneValue() }

// A Node is one TOML value and where it was written. Nodes are shared, so never changed once parsed.
type Node struct {
	Kind  Kind
	Value string   // of Text, Number and Bool
	Keys  []string // of a Table, in the order written
	Items []*Node  // of a List, or of a Table beside its Keys
	File  string
	Line  int
}

// Get returns the value of a table's key, or nil.
func (n *Node) Get(key string) *Node {
	if n == nil {
		return nil
	}
	if i := slices.Index(n.Keys, key); i >= 0 {
		return n.Items[i]
	}
	return nil
}

func (n *Node) put(key string, value *Node) {
	if i := slices.Index(n.Keys, key); i >= 0 {
		n.Items[i] = value
		return
	}
	n.Keys, n.Items = append(n.Keys, key), append(n.Items, value)
}

func (n *Node) clone() *Node {
	c := *n
	c.Keys, c.Items = slices.Clone(n.Keys), slices.Clone(n.Items)
	return &c
}

// Split parts a table into one with the given keys and one with the rest.
func (n *Node) Split(keys []string) (with, rest *Node) {
	with, rest = &Node{File: n.File, Line: n.Line}, &Node{File: n.File, Line: n.Line}
	for i, key := range n.Keys {
		if slices.Contains(keys, key) {
			with.put(key, n.Items[i])
		} else {
			rest.put(key, n.Items[i])
		}
	}
	return with, rest
}

// Merge lays top over base. Tables merge key by key and anything else replaces,
// but a table laid over a lone value keeps that value as its default.
func Merge(base, top *Node) *Node {
	switch {
	case top == nil:
		return base
	case base == nil || top.Kind != Table:
		return top
	case base.Kind != Table:
		base = &Node{Keys: []string{DefaultKey}, Items: []*Node{base}}
	}
	merged := base.clone()
	merged.File, merged.Line = top.File, top.Line
	for i, key := range top.Keys {
		merged.put(key, Merge(base.Get(key), top.Items[i]))
	}
	return merged
}

// Set returns root with the value at a dotted path replaced. List items are counted from 1: "contact.2.rate".
func Set(root *Node, path string, value *Node) (*Node, error) {
	key, rest, deeper := strings.Cut(path, ".")
	descend := func(child *Node) (*Node, error) {
		if deeper {
			return Set(child, rest, value)
		}
		return value, nil
	}
	if i, err := strconv.Atoi(key); err == nil && root != nil && root.Kind == List {
		if i < 1 || i > len(root.Items) {
			return nil, fmt.Errorf("there is no item %d in a list of %d", i, len(root.Items))
		}
		changed := root.clone()
		changed.Items[i-1], err = descend(root.Items[i-1])
		return changed, err
	}
	changed := Merge(root, &Node{File: value.File, Line: value.Line}).clone()
	child, err := descend(changed.Get(key))
	changed.put(key, child)
	return changed, err
}
