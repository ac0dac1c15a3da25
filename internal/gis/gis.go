// Package gis reads polygons and points, with their attributes, from the files that a GIS writes.
package gis

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/paulmach/orb"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"

	"github.com/hato-epi/hato/internal/problem"
)

const mostFileBytes = 2 << 30

// Options name the file for messages; CRS and Encoding override what the file declares.
type Options struct{ Name, Layer, CRS, Encoding string }

// A Layer is a table of features.
type Layer struct {
	Columns  []string
	Features []Feature
	Issues   []problem.Issue
}

// A Feature is one record. Its geometry, in WGS84, is nil, a Point, a MultiPoint or a MultiPolygon.
type Feature struct {
	Geometry orb.Geometry
	Values   []string
	IsNumber []bool // whether the file holds each value as a number
}

type reader struct {
	Layer
	options Options
	crs     string // as the file declares it
}

var formats = map[string]func(*reader, string) error{
	".geojson": (*reader).readJSON, ".json": (*reader).readJSON, ".topojson": (*reader).readJSON,
	".shp": (*reader).readShapefile, ".zip": (*reader).readZip, ".gpkg": (*reader).readGeoPackage,
	".parquet": (*reader).readParquet, ".geoparquet": (*reader).readParquet,
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

// IsVectorFile reports whether Read is the reader for a file. Parquet counts only if it declares a geometry.
func IsVectorFile(path string) bool {
	if extension(path) == ".parquet" {
		return isGeoParquet(path)
	}
	return formats[extension(path)] != nil
}

// Read reads a layer. In problems and issues, a row is a feature, counted from 1.
func Read(path string, options Options) (*Layer, error) {
	options.Name = cmp.Or(options.Name, path)
	r := &reader{options: options}
	if info, err := os.Stat(path); err != nil {
		return nil, problem.Unreadable(options.Name, err)
	} else if !info.Mode().IsRegular() {
		return nil, r.at(0, errors.New("this is not an ordinary file; name the file that holds the layer"))
	} else if info.Size() > mostFileBytes {
		return nil, r.at(0, errors.New("the file is over 2 GiB, which is the limit; simplify the shapes in a GIS, or save points as CSV"))
	}
	read := formats[extension(path)]
	if read == nil {
		read = (*reader).readJSON
	}
	err := read(r, path)
	if err == nil {
		err = r.toWGS84()
	}
	if err == nil {
		return &r.Layer, nil
	}
	if placed := new(problem.Problem); !errors.As(err, &placed) {
		err = r.at(0, err)
	}
	return nil, err
}

func (r *reader) at(row int, err error) error {
	return &problem.Problem{File: r.options.Name, Row: row, Message: err.Error()}
}

func (r *reader) note(what, action string) {
	issue := problem.Issue{File: r.options.Name, Problem: what, Action: action}
	if !slices.Contains(r.Issues, issue) {
		r.Issues = append(r.Issues, issue)
	}
}

func (r *reader) chooseLayer(names []string) (string, error) {
	slices.Sort(names)
	switch {
	case len(names) == 0:
		return "", errors.New("the file holds no layer of features")
	case len(names) == 1 && r.options.Layer == "":
		return names[0], nil
	case slices.Contains(names, r.options.Layer):
		return r.options.Layer, nil
	}
	return "", fmt.Errorf("set the layer key to one of the file's layers: %q", names)
}

func (r *reader) decode(data []byte, declared string) ([]byte, error) {
	if name := cmp.Or(r.options.Encoding, declared); name != "" {
		for _, prefix := range []string{"", "windows-", "iso"} {
			if encoding, err := htmlindex.Get(prefix + strings.TrimPrefix(name, "ANSI ")); err == nil {
				return encoding.NewDecoder().Bytes(data)
			}
		}
		if strings.TrimPrefix(strings.ToLower(name), "cp") == "850" {
			return charmap.CodePage850.NewDecoder().Bytes(data)
		}
		return nil, fmt.Errorf(`the encoding %q is not known; give one such as encoding = "windows-1252"`, name)
	}
	if utf8.Valid(data) {
		return data, nil
	}
	r.note("the text is not UTF-8", "read as Windows-1252 (Western European)")
	return charmap.Windows1252.NewDecoder().Bytes(data)
}
