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

	"github.com/paulmach/orb"
	"golang.org/x/text/encoding"

	"github.com/hato-epi/hato/internal/problem"
)

const mostFileBytes = 2 << 30

// Options name the file for messages; CRS and Encoding override what the file declares.
type Options struct {
	Name, Layer, CRS, Encoding string
	// Select may remove features. It sees them before their geometry is checked or converted.
	Select func(*Layer) error
	// FarFromMeridian says that the 180th meridian is of no interest: see geo.SplitWithStraightBoxes.
	FarFromMeridian bool
}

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
	Row      int    // its place in the file, from 1

	fault error // in its geometry
}

type reader struct {
	Layer
	options Options
	crs     string // as the file declares it

	encodingName string // the last one looked up
	encoding     encoding.Encoding
}

var formats = map[string]func(*reader, string) error{
	".geojson": (*reader).readJSON, ".json": (*reader).readJSON, ".topojson": (*reader).readJSON,
	".shp": (*reader).readShapefile, ".zip": (*reader).readZip, ".gpkg": (*reader).readGeoPackage,
	".parquet": (*reader).readParquet, ".geoparquet": (*reader).readParquet,
	".kml": (*reader).readKML, ".kmz": (*reader).readZip,
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

// IsVectorFile reports whether Read is the reader for a file. Parquet and JSON count only if they hold features.
func IsVectorFile(path string) bool {
	switch kind := innerExtension(path); kind {
	case ".parquet":
		return isGeoParquet(path)
	case ".json":
		return holdsFeatures(path)
	default:
		return formats[kind] != nil
	}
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
		return nil, r.at(0, errors.New("the file is over 2 GiB, which is the limit; name one with simpler shapes, or points in CSV"))
	}
	read := formats[innerExtension(path)]
	if read == nil {
		read = (*reader).readJSON
	}
	err := read(r, path)
	if err == nil {
		err = r.selectFeatures()
	}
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

// selectFeatures applies Options.Select, and reports the faults of the features that remain.
func (r *reader) selectFeatures() error {
	for i := range r.Features {
		f := &r.Features[i]
		f.Row = cmp.Or(f.Row, i+1)
		for j, isNumber := range f.IsNumber {
			if isNumber {
				f.Values[j] = plainInteger(f.Values[j])
			}
		}
	}
	if r.options.Select != nil {
		if err := r.options.Select(&r.Layer); err != nil {
			return err
		}
	}
	var problems problem.List
	for _, f := range r.Features {
		if f.fault != nil {
			problems.Add(r.at(f.Row, f.fault))
		}
	}
	return problems.Err()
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

// checkCells stops a small file from filling memory by giving every feature properties of its own.
func checkCells(features, columns int) error {
	const mostCells = 100_000_000
	if features*columns > mostCells {
		return fmt.Errorf("the file has %d features and %d properties, over the limit of 100 million values",
			features, columns)
	}
	return nil
}
