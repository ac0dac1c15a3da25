// Package export writes the stages' results as Parquet, and reads them back.
//
// Files are compressed with zstd and appear whole or not at all. Areas and farms are GeoParquet.
// A scenario's tables lie in Hive-style folders, such as events/scenario=baseline.
package export

import (
	"crypto/sha256"
	"fmt"
	"path"
	"path/filepath"
	"strings"

	"github.com/hato-epi/hato/internal/columnar"
)

// A Folder is a project's output folder.
type Folder struct {
	Root string
	// Claim, if set, is told of each file before it is written, and may refuse it. Workers call it concurrently.
	Claim func(File) error
}

// A File is one file of an output folder.
type File struct {
	Table    string // empty when the file is not a table
	Scenario string // empty when it belongs to the whole project
	Path     string // relative to the folder, with slashes
}

// place says which file of a table is meant. The zero value means that the table is a single file.
type place struct{ scenario, part string }

func (p place) file(table string) File {
	name := table
	if p.scenario != "" {
		name = path.Join(name, "scenario="+escape(p.scenario))
	}
	return File{Table: table, Scenario: p.scenario, Path: path.Join(name, p.part) + ".parquet"}
}

func (f Folder) locate(file File) string { return filepath.Join(f.Root, filepath.FromSlash(file.Path)) }

func (f Folder) claim(file File) (string, error) {
	if f.Claim != nil {
		if err := f.Claim(file); err != nil {
			return "", err
		}
	}
	return f.locate(file), nil
}

func write[R any](f Folder, table columnar.Table[R], at place, rows []R) error {
	name, err := f.claim(at.file(table.Name))
	if err != nil {
		return err
	}
	return table.Write(name, rows)
}

func create[R any](f Folder, table columnar.Table[R], at place) (*columnar.Writer[R], error) {
	name, err := f.claim(at.file(table.Name))
	if err != nil {
		return nil, err
	}
	return table.Create(name)
}

func read[R any](f Folder, table columnar.Table[R], at place) ([]R, error) {
	return table.Read(f.locate(at.file(table.Name)))
}

func (f Folder) metadata(table, key string) (string, error) {
	return columnar.ReadMetadata(f.locate(place{}.file(table)), key)
}

// maxEscapedBytes leaves room for prefixes and suffixes within the 255 bytes that a file name may have.
const maxEscapedBytes = 180

// escape makes a name safe as part of a file name, by the percent-encoding that readers of Hive folders undo.
func escape(name string) string {
	readAsNull := strings.EqualFold(name, "null") || name == "__HIVE_DEFAULT_PARTITION__"
	var escaped strings.Builder
	for i, c := range []byte(name) {
		if escaped.Len() > maxEscapedBytes {
			hash := sha256.Sum256([]byte(name))
			return fmt.Sprintf("%s~%x", escaped.String(), hash[:8])
		}
		plain := 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9' || c == '-' || c == '_'
		if plain && (i > 0 || !readAsNull) {
			escaped.WriteByte(c)
		} else {
			fmt.Fprintf(&escaped, "%%%02X", c)
		}
	}
	return escaped.String()
}
