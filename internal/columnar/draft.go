package columnar

import (
	"fmt"
	"slices"
	"sync"

	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/file"
)

// A draft is the memory in which one column of one row group is gathered. It is reused from file to file.
type draft struct {
	out        file.ColumnChunkWriter
	present    []int16 // Parquet's definition levels: 1 for each row, or 0 for NULL
	bytes      []byte
	texts      []parquet.ByteArray
	dictionary dictionary
}

var drafts = sync.Pool{New: func() any { return new(draft) }}

func (d *draft) reset(out file.ColumnChunkWriter, rows int) {
	d.out, d.present, d.bytes, d.texts = out, resized(d.present, rows), d.bytes[:0], d.texts[:0]
	for i := range d.present {
		d.present[i] = 1
	}
}

func resized[T any](s []T, length int) []T { return slices.Grow(s[:0], length)[:length] }

func (d *draft) setNull(row int) { d.present[row] = 0 }

// writeValues takes the values of the rows that are not NULL.
func writeValues[T any](d *draft, values []T) error {
	out, ok := d.out.(interface {
		WriteBatch(values []T, definitionLevels, repetitionLevels []int16) (int64, error)
	})
	if !ok {
		return fmt.Errorf("%T cannot be stored as %s", values, d.out.Type())
	}
	_, err := out.WriteBatch(values, d.present, nil)
	return err
}

// writeAppended stores what put appends to a buffer for each row, and NULL where it appends nothing.
func writeAppended[R any](d *draft, rows []R, put func([]byte, *R) []byte) error {
	var value []byte
	for i := range rows {
		if value = put(value[:0], &rows[i]); len(value) == 0 {
			d.setNull(i)
			continue
		}
		d.bytes = append(d.bytes, value...)
		d.texts = append(d.texts, d.bytes[len(d.bytes)-len(value):])
	}
	return writeValues(d, d.texts)
}
