package register

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/internal/gis"
	"github.com/hato-epi/hato/internal/problem"
	"github.com/hato-epi/hato/internal/table"
)

// registerRows are the rows of a table, or the features of a GIS file.
type registerRows interface {
	Header() []string
	Next() bool
	Row() int
	Text(table.Column) string
	Count(table.Column) (int64, error)
	UnscaledCount(table.Column) (int64, error)
	Number(table.Column) (float64, error)
	Problem(c table.Column, message string) *problem.Problem
	Issues() []problem.Issue
	Err() error
	Close() error
}

func openRegister(path string, spec *Spec) (registerRows, error) {
	if gis.IsVectorFile(path) {
		layer, err := gis.Read(path, gis.Options{Name: spec.Path, Layer: spec.Layer, CRS: spec.CRS, Encoding: spec.Encoding})
		if err != nil {
			return nil, err
		}
		return &registerFeatures{layer: layer, file: spec.Path, scale: spec.Scale}, nil
	}
	named := spec.namedColumns()
	t, err := table.Open(path, spec.Options(spec.Path, named...))
	hasLatitude := func(t *table.Table) bool { return len(usualColumns(t.Header(), usualLat)) > 0 }
	if spec.Lat != nil || err == nil && hasLatitude(t) {
		return t, err
	}
	// The header may be under a title, or on another sheet.
	for _, lat := range strings.Fields(usualLat) {
		other, otherErr := table.Open(path, spec.Options(spec.Path, append(slices.Clip(named), lat)...))
		if otherErr == nil {
			if err == nil {
				_ = t.Close()
			}
			return other, nil
		}
	}
	return t, err
}

// registerFeatures numbers features from 1.
type registerFeatures struct {
	layer *gis.Layer
	file  string
	row   int
	scale float64
}

func (f *registerFeatures) Header() []string        { return f.layer.Columns }
func (f *registerFeatures) Row() int                { return f.row }
func (f *registerFeatures) Issues() []problem.Issue { return f.layer.Issues }
func (f *registerFeatures) Err() error              { return nil }
func (f *registerFeatures) Close() error            { return nil }

func (f *registerFeatures) Next() bool {
	f.row++
	return f.row <= len(f.layer.Features)
}

func (f *registerFeatures) Text(c table.Column) string {
	if values := f.layer.Features[f.row-1].Values; c >= 0 && int(c) < len(values) {
		return strings.TrimSpace(values[c])
	}
	return ""
}

func (f *registerFeatures) Number(c table.Column) (float64, error) {
	value, ok := plainNumber(f.Text(c))
	if !ok {
		return 0, f.Problem(c, "this is not a number; check that the key names the right column")
	}
	return value, nil
}

func (f *registerFeatures) Count(c table.Column) (int64, error) {
	if f.scale == 0 || f.scale == 1 {
		return f.UnscaledCount(c)
	}
	value, err := f.Number(c)
	return f.whole(c, math.Round(value*f.scale), err)
}

func (f *registerFeatures) UnscaledCount(c table.Column) (int64, error) {
	value, err := f.Number(c)
	return f.whole(c, value, err)
}

func (f *registerFeatures) whole(c table.Column, value float64, err error) (int64, error) {
	if err == nil && (value < 0 || value > math.MaxInt32 || value != math.Round(value)) {
		return 0, f.Problem(c, "a count must be a whole number, and cannot be negative")
	}
	return int64(value), err
}

func (f *registerFeatures) Problem(c table.Column, message string) *problem.Problem {
	p := &problem.Problem{File: f.file, Row: f.row, Message: message}
	if c >= 0 {
		p.Column, p.Value = f.layer.Columns[c], f.Text(c)
	}
	return p
}

func (f *registerFeatures) point() (orb.Point, error) {
	switch shape := f.layer.Features[f.row-1].Geometry.(type) {
	case orb.Point:
		return shape, nil
	case orb.MultiPoint:
		if len(shape) == 1 {
			return shape[0], nil
		}
	}
	return nowhere, f.Problem(table.NoColumn, "a farm must be one point; the key layer chooses a layer of points")
}

func plainNumber(text string) (float64, bool) {
	value, err := strconv.ParseFloat(text, 64)
	return value, err == nil && !strings.ContainsAny(text, "nNxX_") // not NaN, Inf or hexadecimal
}
