package columnar

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/ipc"
	"github.com/apache/arrow-go/v18/arrow/memory"
	"github.com/apache/arrow-go/v18/parquet/file"
	"github.com/apache/arrow-go/v18/parquet/pqarrow"
)

// Read returns every row of a file that the table wrote.
func (t Table[R]) Read(path string) ([]R, error) {
	var rows []R
	err := withReader(path, func(reader *pqarrow.FileReader) error {
		columns, places, err := t.locate(reader)
		if err != nil {
			return err
		}
		decoders := make([]decoder[R], len(columns))
		for i, column := range columns {
			decoders[i] = column.newDecoder()
		}
		rows = slices.Grow(rows, int(reader.ParquetReader().NumRows()))
		return eachBatch(reader, places, func(batch arrow.RecordBatch) error {
			first := len(rows)
			rows = append(rows, make([]R, batch.NumRows())...)
			for i, decode := range decoders {
				if err := decode(batch.Column(i), rows[first:]); err != nil {
					return fmt.Errorf("column %q: %w", columns[i].Name, err)
				}
			}
			return nil
		})
	})
	return rows, err
}

// locate returns the columns that are read back, and their places in the file.
func (t Table[R]) locate(reader *pqarrow.FileReader) (columns []Column[R], places []int, err error) {
	schema, err := reader.Schema()
	if err != nil {
		return nil, nil, err
	}
	for _, column := range t.Columns {
		if column.newDecoder == nil {
			continue
		}
		want := column.arrowType
		if want.ID() == arrow.DICTIONARY {
			want = labelType.ValueType
		}
		found := schema.FieldIndices(column.Name)
		if len(found) != 1 || !arrow.TypeEqual(schema.Field(found[0]).Type, want) {
			return nil, nil, fmt.Errorf("no column %q of type %s", column.Name, want)
		}
		columns, places = append(columns, column), append(places, found[0])
	}
	return columns, places, nil
}

// ReadMetadata returns one entry of a file's footer.
func ReadMetadata(path, key string) (string, error) {
	var text string
	err := withReader(path, func(reader *pqarrow.FileReader) error {
		value := reader.ParquetReader().MetaData().KeyValueMetadata().FindValue(key)
		if value == nil {
			return fmt.Errorf("no %q in its metadata", key)
		}
		text = *value
		return nil
	})
	return text, err
}

// CopyAsArrow writes any Parquet file as an Arrow IPC stream.
func CopyAsArrow(w io.Writer, path string) error {
	return withReader(path, func(reader *pqarrow.FileReader) error {
		schema, err := reader.Schema()
		if err != nil {
			return err
		}
		stream := ipc.NewWriter(w, ipc.WithSchema(schema))
		return errors.Join(eachBatch(reader, nil, stream.Write), stream.Close())
	})
}

func withReader(path string, use func(*pqarrow.FileReader) error) (err error) {
	defer func() {
		// The Parquet library panics on some damaged pages.
		if damage := recover(); damage != nil {
			err = fmt.Errorf("the file is damaged: %v", damage)
		}
		if err != nil {
			err = fmt.Errorf("reading %s: %w", path, err)
		}
	}()
	source, err := file.OpenParquetFile(path, false)
	if err != nil {
		return err
	}
	defer func() { _ = source.Close() }()
	reader, err := pqarrow.NewFileReader(source, pqarrow.ArrowReadProperties{BatchSize: groupRows}, memory.DefaultAllocator)
	if err != nil {
		return err
	}
	return use(reader)
}

// eachBatch reads the columns at the given places, or all of them for nil.
func eachBatch(reader *pqarrow.FileReader, places []int, use func(arrow.RecordBatch) error) error {
	if reader.ParquetReader().NumRows() == 0 {
		return nil
	}
	batches, err := reader.GetRecordReader(context.Background(), places, nil)
	if err != nil {
		return err
	}
	defer batches.Release()
	for batches.Next() {
		if err := use(batches.RecordBatch()); err != nil {
			return err
		}
	}
	return batches.Err()
}
