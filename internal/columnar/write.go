package columnar

import (
	"cmp"
	"fmt"
	"io"
	"iter"
	"math"
	"reflect"
	"slices"
	"sync"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/compress"
	"github.com/apache/arrow-go/v18/parquet/file"
	"github.com/apache/arrow-go/v18/parquet/metadata"
	"github.com/apache/arrow-go/v18/parquet/pqarrow"

	"github.com/hato-epi/hato/internal/atomicfile"
)

// groupRows is the size of a row group; it bounds a writer's memory.
const groupRows = 1 << 17

// A Writer streams rows to a file, which appears only on Commit.
type Writer[R any] struct {
	path    string
	file    *atomicfile.File
	sink    *sink
	parquet *file.Writer
	columns []Column[R]
	pending []R
}

// A sink keeps the first error of writing from the library, which would panic on some and close the file.
type sink struct {
	out io.Writer
	err error
}

func (s *sink) Write(p []byte) (int, error) {
	if s.err == nil {
		_, s.err = s.out.Write(p)
	}
	return len(p), nil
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
	for group := range slices.Chunk(rows, groupRows) {
		if err := writer.writeGroup(group); err != nil {
			writer.Discard()
			return err
		}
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
	properties := t.properties()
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
	w := &Writer[R]{path: path, sink: &sink{out: out}, columns: t.Columns}
	w.parquet = file.NewParquetWriter(w.sink, stored.Root(),
		file.WithWriterProps(properties), file.WithWriteMetadata(entries))
	if spare, ok := spareRowsOf[R]().Get().(*[]R); ok {
		w.pending = *spare
	}
	return w, w.explain(nil)
}

// properties are chosen for speed: the fastest compression, large pages, and dictionaries only for labels.
func (t Table[R]) properties() *parquet.WriterProperties {
	options := []parquet.WriterProperty{
		parquet.WithCompression(compress.Codecs.Zstd), parquet.WithCompressionLevel(1), parquet.WithBatchSize(groupRows),
		parquet.WithDictionaryDefault(false), parquet.WithDictionaryPageSizeLimit(math.MaxInt32),
	}
	for _, column := range t.Columns {
		kind := column.arrowType.ID()
		options = append(options, parquet.WithDictionaryFor(column.Name, kind == arrow.DICTIONARY),
			parquet.WithStatsFor(column.Name, kind != arrow.DICTIONARY && kind != arrow.BINARY))
	}
	return parquet.NewWriterProperties(options...)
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
	return w.writeGroup(rows)
}

func (w *Writer[R]) writeGroup(rows []R) error {
	group, err := w.parquet.AppendRowGroupChecked()
	if err != nil {
		return w.explain(err)
	}
	d := drafts.Get().(*draft)
	for _, column := range w.columns {
		out, err := group.NextColumn()
		if err != nil {
			return w.explain(err)
		}
		d.reset(out, len(rows))
		if err := cmp.Or(column.encode(d, rows), out.Close()); err != nil {
			return w.explain(fmt.Errorf("column %q: %w", column.Name, err))
		}
	}
	d.out = nil
	drafts.Put(d)
	return w.explain(group.Close())
}

func (w *Writer[R]) explain(err error) error {
	if err := cmp.Or(w.sink.err, err); err != nil {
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
	return w.explain(w.parquet.Close())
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
