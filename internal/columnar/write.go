package columnar

import (
	"cmp"
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/compress"
	"github.com/apache/arrow-go/v18/parquet/pqarrow"

	"github.com/hato-epi/hato/internal/atomicfile"
)

// batchRows is the size of a record batch and of a row group; it bounds a writer's memory.
const batchRows = 1 << 17

// A Writer streams rows to a file, which appears only on Commit.
type Writer[R any] struct {
	path     string
	file     *atomicfile.File
	sink     sink
	schema   *arrow.Schema
	parquet  *pqarrow.FileWriter
	encoders []encoder[R]
	pending  []R
}

// sink keeps a write error to itself, because the Parquet library panics on some.
type sink struct {
	to  io.Writer
	err error
}

func (s *sink) Write(p []byte) (int, error) {
	if s.err == nil {
		_, s.err = s.to.Write(p)
	}
	return len(p), nil
}

// Write stores rows as a whole file.
func (t Table[R]) Write(path string, rows []R) error {
	writer, err := t.Create(path)
	if err != nil {
		return err
	}
	for batch := range slices.Chunk(rows, batchRows) {
		if err := writer.writeBatch(batch); err != nil {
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
	w := &Writer[R]{path: path, sink: sink{to: out}, schema: schema}
	for _, column := range t.Columns {
		w.encoders = append(w.encoders, column.newEncoder())
	}
	w.parquet, err = pqarrow.NewFileWriter(schema, &w.sink, t.properties(), pqarrow.DefaultWriterProps())
	return w, err
}

func (t Table[R]) properties() *parquet.WriterProperties {
	options := []parquet.WriterProperty{
		parquet.WithCompression(compress.Codecs.Zstd),
		parquet.WithCompressionLevel(1),
		parquet.WithDictionaryDefault(false),
		parquet.WithDictionaryPageSizeLimit(1 << 28),
		parquet.WithBatchSize(1 << 14),
	}
	for _, column := range t.Columns {
		switch column.arrowType.ID() {
		case arrow.DICTIONARY:
			// The least and greatest label of a row group cost much to find and rarely rule it out.
			options = append(options, parquet.WithDictionaryFor(column.Name, true), parquet.WithStatsFor(column.Name, false))
		case arrow.BINARY:
			options = append(options, parquet.WithStatsFor(column.Name, false))
		default:
		}
	}
	return parquet.NewWriterProperties(options...)
}

// Append adds one row.
func (w *Writer[R]) Append(row R) error {
	w.pending = append(w.pending, row)
	if len(w.pending) < batchRows {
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
	return w.writeBatch(rows)
}

func (w *Writer[R]) writeBatch(rows []R) error {
	columns := make([]arrow.Array, len(w.encoders))
	for i, encode := range w.encoders {
		columns[i] = encode(rows)
	}
	return w.explain(w.parquet.Write(array.NewRecordBatch(w.schema, columns, int64(len(rows)))))
}

func (w *Writer[R]) explain(err error) error {
	if err = cmp.Or(w.sink.err, err); err != nil {
		return fmt.Errorf("writing %s: %w", w.path, err)
	}
	return nil
}

func (w *Writer[R]) finish() error {
	if err := w.flush(); err != nil {
		return err
	}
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
