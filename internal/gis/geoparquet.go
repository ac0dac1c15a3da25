package gis

import (
	"context"
	"encoding/json"
	"errors"
	"strconv"
	"strings"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/memory"
	"github.com/apache/arrow-go/v18/parquet/file"
	"github.com/apache/arrow-go/v18/parquet/pqarrow"
)

func isGeoParquet(path string) bool {
	f, err := file.OpenParquetFile(path, false)
	if err != nil {
		return false
	}
	defer func() { _ = f.Close() }()
	return f.MetaData().KeyValueMetadata().FindValue("geo") != nil
}

func (r *reader) readParquet(path string) (err error) {
	defer func() {
		if recover() != nil { // Arrow panics on some damaged files
			err = errDamaged
		}
	}()
	f, err := file.OpenParquetFile(path, false)
	if err != nil {
		return errDamaged
	}
	defer func() { _ = f.Close() }()
	var meta struct {
		Primary string `json:"primary_column"`
		Columns map[string]struct {
			Encoding string
			CRS      json.RawMessage
		}
	}
	text := f.MetaData().KeyValueMetadata().FindValue("geo")
	if text == nil || json.Unmarshal([]byte(*text), &meta) != nil || meta.Columns[meta.Primary].Encoding != "WKB" {
		return errors.New("this is not GeoParquet with WKB geometry; name a file with that encoding")
	}
	if crs := meta.Columns[meta.Primary].CRS; json.Unmarshal(crs, &r.crs) != nil {
		r.crs = string(crs)
	} else if r.crs == "" { // null; a crs that is left out means WGS84
		r.noteNoCRS("the file says that its coordinate system is unknown")
	}
	source, err := pqarrow.NewFileReader(f, pqarrow.ArrowReadProperties{BatchSize: 4096}, memory.DefaultAllocator)
	if err != nil {
		return errDamaged
	}
	table, err := source.ReadTable(context.Background())
	if err != nil {
		return errDamaged
	}
	defer table.Release()
	r.Features = make([]Feature, table.NumRows())
	for i, field := range table.Schema().Fields() {
		_, isGeometry := meta.Columns[field.Name]
		if _, nested := field.Type.(arrow.NestedType); nested || isGeometry && field.Name != meta.Primary {
			continue
		}
		if !isGeometry {
			r.Columns = append(r.Columns, field.Name)
		}
		row := 0
		for _, chunk := range table.Column(i).Data().Chunks() {
			for j := range chunk.Len() {
				if err := r.Features[row].addArrow(chunk, j, isGeometry); err != nil {
					return r.at(row+1, err)
				}
				row++
			}
		}
	}
	return nil
}

func (f *Feature) addArrow(chunk arrow.Array, i int, isGeometry bool) error {
	if extended, ok := chunk.(array.ExtensionArray); ok {
		chunk = extended.Storage()
	}
	if isGeometry {
		blobs, ok := chunk.(interface{ Value(int) []byte })
		if !ok {
			return errDamaged
		}
		f.Geometry, f.fault = parseWKB(blobs.Value(i))
		return nil
	}
	text, kind := "", chunk.DataType().ID()
	if reals, ok := chunk.(*array.Float64); ok && chunk.IsValid(i) {
		text = strconv.FormatFloat(reals.Value(i), 'f', -1, 64)
	} else if chunk.IsValid(i) {
		text = strings.Clone(strings.TrimSpace(chunk.ValueStr(i)))
	}
	f.Values = append(f.Values, text)
	f.IsNumber = append(f.IsNumber, arrow.IsInteger(kind) || arrow.IsFloating(kind) || arrow.IsDecimal(kind))
	return nil
}
