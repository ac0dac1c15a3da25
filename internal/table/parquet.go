package table

import (
	"fmt"
	"io"
	"math"
	"math/big"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/file"
	"github.com/apache/arrow-go/v18/parquet/schema"

	"github.com/hato-epi/hato/internal/problem"
)

const batchRows = 4096

// parquetRows gives a Parquet file as text, with its column names as row 1.
type parquetRows struct {
	table            *Table
	reader           *file.Reader
	group, left, row int
	columns          []func() (string, error)
	cells            []string
}

func (t *Table) openParquet(f *os.File) error {
	reader, err := file.NewParquetReader(f)
	if err != nil {
		return t.problemAt(0, fmt.Sprintf("this is not a readable Parquet file (%v)", err))
	}
	if reader.NumRows() > mostRows {
		_ = reader.Close()
		return t.problemAt(0, tooManyRows)
	}
	header, fields := candidate{row: 1}, reader.MetaData().Schema
	for i := range fields.NumColumns() {
		header.names, header.filled = append(header.names, fields.Column(i).Path()), i+1
	}
	t.source = &parquetRows{table: t, reader: reader, row: 1, cells: make([]string, header.filled)}
	if err = t.useHeader(header); err != nil {
		_ = reader.Close()
	}
	return err
}

func (p *parquetRows) read() (cells []string, row int, err error) {
	defer func() { // the library panics on some damaged pages
		if fault := recover(); fault != nil {
			err = p.table.problemAt(p.row, fmt.Sprintf("the Parquet file is damaged (%v)", fault))
		}
	}()
	for ; p.left <= 0; p.group++ {
		if p.group == p.reader.NumRowGroups() {
			return nil, 0, io.EOF
		}
		group := p.reader.RowGroup(p.group)
		p.left, p.columns = int(group.NumRows()), nil
		for i := range p.cells {
			chunk, err := group.Column(i)
			if err != nil {
				return nil, 0, problem.Unreadable(p.table.options.Name, err)
			}
			p.columns = append(p.columns, columnText(chunk))
		}
	}
	p.left, p.row = p.left-1, p.row+1
	for i, next := range p.columns {
		if p.cells[i], err = next(); err != nil {
			return nil, 0, problem.Unreadable(p.table.options.Name, err)
		}
	}
	return p.cells, p.row, nil
}

func columnText(chunk file.ColumnChunkReader) func() (string, error) {
	field := chunk.Descriptor()
	kind, top := field.LogicalType(), field.MaxDefinitionLevel()
	decimal, isDecimal := kind.(schema.DecimalLogicalType)
	integer, isInteger := kind.(schema.IntLogicalType)
	unsigned := isInteger && !integer.IsSigned()
	if field.MaxRepetitionLevel() == 0 {
		switch c := chunk.(type) {
		case *file.Int32ColumnChunkReader:
			if unsigned {
				return batches(c.ReadBatch, top, func(v int32) string { return strconv.FormatUint(uint64(uint32(v)), 10) })
			}
			return batches(c.ReadBatch, top, func(v int32) string { return integerText(int64(v), kind) })
		case *file.Int64ColumnChunkReader:
			if unsigned {
				return batches(c.ReadBatch, top, func(v int64) string { return strconv.FormatUint(uint64(v), 10) })
			}
			return batches(c.ReadBatch, top, func(v int64) string { return integerText(v, kind) })
		case *file.Int96ColumnChunkReader:
			return batches(c.ReadBatch, top, func(v parquet.Int96) string { return v.ToTime().Format(time.DateTime) })
		case *file.Float32ColumnChunkReader:
			return batches(c.ReadBatch, top, func(v float32) string { return floatText(float64(v), 32) })
		case *file.Float64ColumnChunkReader:
			return batches(c.ReadBatch, top, func(v float64) string { return floatText(v, 64) })
		case *file.BooleanColumnChunkReader:
			return batches(c.ReadBatch, top, strconv.FormatBool)
		case *file.ByteArrayColumnChunkReader:
			if !isDecimal {
				return batches(c.ReadBatch, top, func(v parquet.ByteArray) string { return string(v) })
			}
			return batches(c.ReadBatch, top, func(v parquet.ByteArray) string { return decimalText(signed(v), decimal) })
		case *file.FixedLenByteArrayColumnChunkReader:
			if isDecimal {
				return batches(c.ReadBatch, top, func(v parquet.FixedLenByteArray) string { return decimalText(signed(v), decimal) })
			}
		}
	}
	return func() (string, error) { return "(unreadable)", nil }
}

// floatText gives a whole number all its digits, and takes NaN for missing, as data frames do.
func floatText(v float64, bits int) string {
	switch {
	case math.IsNaN(v):
		return ""
	case bits == 64 || v == math.Trunc(v):
		return numberCell(v).text
	}
	return strconv.FormatFloat(v, 'f', -1, bits)
}

// signed reads a big-endian integer in two's complement.
func signed(bytes []byte) *big.Int {
	n := new(big.Int).SetBytes(bytes)
	if len(bytes) > 0 && bytes[0] >= 0x80 {
		n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(bytes))))
	}
	return n
}

// decimalText has no zeros after the last decimal, so that 101.000 is the id 101.
func decimalText(unscaled *big.Int, kind schema.DecimalLogicalType) string {
	const mostDecimals = 76 // of the widest decimal type
	scale := int(kind.Scale())
	if scale <= 0 {
		return unscaled.String()
	} else if scale > mostDecimals {
		return otherError
	}
	unit := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil)
	return strings.TrimSuffix(strings.TrimRight(new(big.Rat).SetFrac(unscaled, unit).FloatString(scale), "0"), ".")
}

func integerText(v int64, kind schema.LogicalType) string {
	switch kind := kind.(type) {
	case schema.DateLogicalType:
		return time.Unix(v*86400, 0).UTC().Format(time.DateOnly)
	case schema.DecimalLogicalType:
		return decimalText(big.NewInt(v), kind)
	case schema.TimestampLogicalType:
		moment := time.Unix(0, v)
		if kind.TimeUnit() == schema.TimeUnitMillis {
			moment = time.UnixMilli(v)
		} else if kind.TimeUnit() == schema.TimeUnitMicros {
			moment = time.UnixMicro(v)
		}
		return moment.UTC().Format(time.DateTime)
	}
	return strconv.FormatInt(v, 10)
}

// batches returns a function that gives a column's next cell, "" for a null.
func batches[T any](read func(int64, []T, []int16, []int16) (int64, int, error), top int16, text func(T) string) func() (string, error) {
	values, levels := make([]T, batchRows), make([]int16, batchRows)
	var rows, row, value int64
	return func() (_ string, err error) {
		if row == rows {
			row, value = 0, 0
			if rows, _, err = read(batchRows, values, levels, nil); err != nil {
				return "", err
			} else if rows == 0 {
				return "", io.ErrUnexpectedEOF
			}
		}
		if row++; levels[row-1] < top {
			return "", nil
		}
		value++
		return text(values[value-1]), nil
	}
}

func (p *parquetRows) pointIsDecimal(_ int, c Column) bool {
	field := p.reader.MetaData().Schema.Column(int(c))
	_, decimal := field.LogicalType().(schema.DecimalLogicalType)
	return decimal || field.PhysicalType() != parquet.Types.ByteArray
}

// readable reports whether a column holds single texts, numbers or dates.
func (p *parquetRows) readable(c Column) bool {
	field := p.reader.MetaData().Schema.Column(int(c))
	_, decimal := field.LogicalType().(schema.DecimalLogicalType)
	return field.MaxRepetitionLevel() == 0 && (decimal || field.PhysicalType() != parquet.Types.FixedLenByteArray)
}

func (p *parquetRows) close() error { return p.reader.Close() }
