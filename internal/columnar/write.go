package columnar

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"iter"
	"reflect"
	"sync"

	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/compress"
	"github.com/apache/arrow-go/v18/parquet/metadata"
	"github.com/apache/arrow-go/v18/parquet/pqarrow"

	"github.com/hato-epi/hato/internal/atomicfile"
)

// magic begins and ends a Parquet file.
const magic = "PAR1"

// A Writer streams rows to a file, which appears only on Commit.
type Writer[R any] struct {
	path    string
	file    *atomicfile.File
	out     io.Writer
	written int64
	columns []Column[R]
	footer  *metadata.FileMetaDataBuilder
	groups  int
	pending []R
}

// spareRows holds a pool of *[]R for each type R, so that a writer takes over the memory of an earlier one.
var spareRows sync.Map

func spareRowsOf[R any]() *sync.Pool {
	pool, _ := spareRows.LoadOrStore(reflect.TypeFor[R](), new(sync.Pool))
	return pool.(*sync.Pool)
}

// Write stores rows as a whole file.
func (t Table[R]) Write(path string, rows []R) error {
	writer, err := t.Create(path)
	if err != nil {
		return err
	}
	if err := encodeGroups(t.Columns, rows, writer.writeGroup); err != nil {
		writer.Discard()
		return err
	}
	return writer.Commit()
}

// Stream writes rows as a whole file to out, which it leaves open. It stops at the first error among them.
func (t Table[R]) Stream(out io.Writer, rows iter.Seq2[R, error]) error {
	w, err := t.start(t.Name, out)
	if err != nil {
		return err
	}
	for row, err := range rows {
		if err != nil {
			return err
		}
		if err := w.Append(row); err != nil {
			return err
		}
	}
	return w.finish()
}

// Create starts a file. End it with Commit or Discard.
func (t Table[R]) Create(path string) (*Writer[R], error) {
	file, err := atomicfile.Create(path)
	if err != nil {
		return nil, err
	}
	w, err := t.start(path, file)
	if err != nil {
		file.Discard()
		return nil, err
	}
	w.file = file
	return w, nil
}

func (t Table[R]) start(path string, out io.Writer) (*Writer[R], error) {
	schema, err := t.schema()
	if err != nil {
		return nil, err
	}
	properties := parquet.NewWriterProperties(parquet.WithCompression(compress.Codecs.Zstd))
	stored, err := pqarrow.ToParquet(schema, properties, pqarrow.DefaultWriterProps())
	if err != nil {
		return nil, err
	}
	var entries metadata.KeyValueMetadata
	for i, key := range schema.Metadata().Keys() {
		if err := entries.Append(key, schema.Metadata().Values()[i]); err != nil {
			return nil, err
		}
	}
	w := &Writer[R]{path: path, out: out, columns: t.Columns, footer: metadata.NewFileMetadataBuilder(stored, properties, entries)}
	if spare, ok := spareRowsOf[R]().Get().(*[]R); ok {
		w.pending = *spare
	}
	return w, w.write([]byte(magic))
}

// Append adds one row.
func (w *Writer[R]) Append(row R) error {
	w.pending = append(w.pending, row)
	if len(w.pending) < groupRows {
		return nil
	}
	return w.flush()
}

func (w *Writer[R]) flush() error {
	rows := w.pending
	if len(rows) == 0 {
		return nil
	}
	w.pending = rows[:0]
	return w.writeGroup(encodeGroup(w.columns, rows))
}

func (w *Writer[R]) writeGroup(group *rowGroup) error {
	defer rowGroups.Put(group)
	if group.err != nil {
		return w.explain(group.err)
	}
	footer := w.footer.AppendRowGroup()
	footer.SetNumRows(group.rows)
	for i := range group.chunks {
		if err := group.chunks[i].describe(footer.NextColumnChunk(), group.rows, w.written); err != nil {
			return w.explain(err)
		}
		if err := w.write(group.chunks[i].pages); err != nil {
			return err
		}
	}
	w.groups++
	return w.explain(footer.Finish(0, int16(w.groups-1)))
}

func (w *Writer[R]) write(p []byte) error {
	n, err := w.out.Write(p)
	w.written += int64(n)
	return w.explain(err)
}

func (w *Writer[R]) explain(err error) error {
	if err != nil {
		return fmt.Errorf("writing %s: %w", w.path, err)
	}
	return nil
}

func (w *Writer[R]) finish() error {
	if err := w.flush(); err != nil {
		return err
	}
	spareRowsOf[R]().Put(new(w.pending))
	w.pending = nil
	footer, err := w.footer.Finish()
	if err != nil {
		return w.explain(err)
	}
	var end bytes.Buffer
	if _, err := footer.WriteTo(&end, nil); err != nil {
		return w.explain(err)
	}
	return w.write(append(binary.LittleEndian.AppendUint32(end.Bytes(), uint32(end.Len())), magic...))
}

// Commit finishes the file and gives it its name.
func (w *Writer[R]) Commit() error {
	if err := w.finish(); err != nil {
		w.Discard()
		return err
	}
	return w.file.Commit()
}

// Discard abandons a file that was not committed.
func (w *Writer[R]) Discard() { w.file.Discard() }
