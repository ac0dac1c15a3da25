// Package input holds what every reader is told: where the project file is, and how a table is written.
package input

import (
	"path/filepath"
	"slices"

	"github.com/hato-epi/hato/internal/table"
)

// A Format has the fields of ingest.TableFormat, which explains them.
type Format struct {
	Sheet      string
	Encoding   string
	Separator  string
	Decimal    string
	DateOrder  string
	HeaderRow  int
	HeaderRows int
	LastRow    int
	Scale      float64
}

// Options says how to open the table called name, whose header has the wanted columns.
func (f Format) Options(name string, want ...string) table.Options {
	return table.Options{
		Name: name, Want: want, Sheet: f.Sheet, Encoding: f.Encoding, Separator: f.Separator, Decimal: f.Decimal,
		DateOrder: table.DateOrder(f.DateOrder), HeaderRow: f.HeaderRow, HeaderRows: f.HeaderRows,
		LastRow: f.LastRow, Scale: f.Scale,
	}
}

// A Project is the project file that names the files to read.
type Project struct{ Path string }

// Resolve returns where a path of the project file points.
func (p Project) Resolve(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(filepath.Dir(p.Path), filepath.FromSlash(path))
}

// Lists says whether list has the value, whatever its case and accents.
func Lists(list []string, value string) bool {
	value = table.Fold(value)
	return slices.ContainsFunc(list, func(listed string) bool { return table.Fold(listed) == value })
}
