package columnar

import (
	"fmt"
	"math"
	"slices"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/bitutil"
	"github.com/apache/arrow-go/v18/arrow/memory"
)

// Int32 declares a column of whole numbers.
func Int32[R any](name, description string, field func(*R) *int32) Column[R] {
	return number[R, int32, int32](name, description, arrow.PrimitiveTypes.Int32, field, nil)
}

// Int64 declares a column of large whole numbers.
func Int64[R any, V int | int64](name, description string, field func(*R) *V) Column[R] {
	return number[R, V, int64](name, description, arrow.PrimitiveTypes.Int64, field, nil)
}

// Positive declares a column of whole numbers in which 0 stands for NULL.
func Positive[R any, V int | int32](name, description string, field func(*R) *V) Column[R] {
	return number[R, V, int32](name, description, arrow.PrimitiveTypes.Int32, field, new(V))
}

// Float declares a column of real numbers in which NaN stands for NULL.
func Float[R any](name, description string, field func(*R) *float64) Column[R] {
	return number[R, float64, float64](name, description, arrow.PrimitiveTypes.Float64, field, new(math.NaN()))
}

// Whole declares a column of whole numbers that rows hold as reals, so that NaN can stand for NULL.
func Whole[R any](name, description string, field func(*R) *float64) Column[R] {
	return number[R, float64, int32](name, description, arrow.PrimitiveTypes.Int32, field, new(math.NaN()))
}

// Date declares a column of dates, held as days since 1970-01-01.
func Date[R any](name, description string, field func(*R) *int32) Column[R] {
	return number[R, int32, int32](name, description, arrow.FixedWidthTypes.Date32, field, nil)
}

type numeric interface{ int | int32 | int64 | float64 }

// number stores a field of type V as Stored. If missing is not nil, that value is stored as NULL.
func number[R any, V numeric, Stored int32 | int64 | float64](
	name, description string, arrowType arrow.DataType, field func(*R) *V, missing *V,
) Column[R] {
	newEncoder := func() encoder[R] {
		var buffer fixedWidth[Stored]
		return func(rows []R) arrow.Array {
			buffer.reset(len(rows))
			for i := range rows {
				value := *field(&rows[i])
				buffer.values[i] = Stored(value)
				if missing != nil && (value == *missing || math.IsNaN(float64(value))) {
					buffer.setNull(i)
				}
			}
			return buffer.array(arrowType)
		}
	}
	decode := func(column arrow.Array, rows []R) error {
		if column.Len() != len(rows) {
			return fmt.Errorf("%d values for %d rows", column.Len(), len(rows))
		}
		for i, value := range arrow.GetValues[Stored](column.Data(), 1) {
			if missing != nil && column.IsNull(i) {
				*field(&rows[i]) = *missing
			} else {
				*field(&rows[i]) = V(value)
			}
		}
		return nil
	}
	return Column[R]{name, description, arrowType, newEncoder, func() decoder[R] { return decode }}
}

// fixedWidth is the memory of an Arrow array of numbers, reused from batch to batch.
type fixedWidth[T int32 | int64 | float64] struct {
	values []T
	valid  []byte
	nulls  int
}

func (b *fixedWidth[T]) reset(length int) {
	b.values = slices.Grow(b.values[:0], length)[:length]
	b.valid = slices.Grow(b.valid[:0], length/8+1)[:length/8+1]
	memory.Set(b.valid, 0xff)
	b.nulls = 0
}

func (b *fixedWidth[T]) setNull(i int) {
	b.values[i] = 0
	bitutil.ClearBit(b.valid, i)
	b.nulls++
}

func (b *fixedWidth[T]) array(arrowType arrow.DataType) arrow.Array {
	buffers := []*memory.Buffer{memory.NewBufferBytes(b.valid), memory.NewBufferBytes(arrow.GetBytes(b.values))}
	return array.MakeFromData(array.NewData(arrowType, len(b.values), buffers, nil, b.nulls, 0))
}
