// Package catalog is where each study lists its keys, tables and views, for the packages beneath it that read them.
package catalog

import (
	"io/fs"
	"iter"
	"maps"
	"reflect"
	"slices"

	"github.com/hato-epi/hato/internal/columnar"
	"github.com/hato-epi/hato/internal/tomlx"
)

// An Entry is what one study adds to the project file and to the results.
type Entry struct {
	// Keys is left empty where ingest.Project has a field for the study's table.
	Keys Keys
	// Tables are those that the package export does not know. They let views be described before any run.
	Tables []Table
	// Views holds a folder "views" of files in the form of the package sql's own.
	Views fs.FS
}

// Keys describe a study's table of the project file.
type Keys struct {
	Type  reflect.Type
	Check func(table *tomlx.Node, path string) error
}

// KeysOf returns the keys that a struct's tags declare.
func KeysOf[T any]() Keys {
	return Keys{reflect.TypeFor[T](), func(table *tomlx.Node, path string) error { return tomlx.Decode(table, path, new(T)) }}
}

// A Table is one of a study's results.
type Table struct {
	Name       string
	WriteEmpty func(path string) error
}

// TableOf lists a table.
func TableOf[R any](table columnar.Table[R]) Table {
	return Table{table.Name, func(path string) error { return table.Write(path, nil) }}
}

var entries = map[string]Entry{}

// Add lists a study under the name of its table in the project file. It is for a package's init function.
func Add(table string, entry Entry) { entries[table] = entry }

// All gives the entries in the order of their tables' names.
func All() iter.Seq2[string, Entry] {
	return func(yield func(string, Entry) bool) {
		for _, table := range slices.Sorted(maps.Keys(entries)) {
			if !yield(table, entries[table]) {
				return
			}
		}
	}
}
