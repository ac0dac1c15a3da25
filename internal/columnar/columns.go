package columnar

import (
	"fmt"
	"math"

	"github.com/apache/arrow-go/v18/arrow"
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
	size := arrowType.(arrow.FixedWidthDataType).Bytes()
	encode := func(d *draft, rows []R) error {
		d.bytes = resized(d.bytes, len(rows)*size)
		values := arrow.GetData[Stored](d.bytes)[:0]
		for i := range rows {
			if value := *field(&rows[i]); missing != nil && (value == *missing || math.IsNaN(float64(value))) {
				d.setNull(i)
			} else {
				values = append(values, Stored(value))
			}
		}
		return writeValues(d, values)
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
	return stateless(name, description, arrowType, encode, decode)
}
