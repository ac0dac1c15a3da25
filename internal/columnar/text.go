package columnar

import (
	"fmt"
	"strings"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/memory"
)

// Text declares a column of text in which "" stands for NULL.
func Text[R any, V ~string](name, description string, field func(*R) *V) Column[R] {
	encode := func(rows []R) arrow.Array {
		builder := array.NewStringBuilder(memory.DefaultAllocator)
		builder.Reserve(len(rows))
		size := 0
		for i := range rows {
			size += len(*field(&rows[i]))
		}
		builder.ReserveData(size)
		for i := range rows {
			if text := string(*field(&rows[i])); text == "" {
				builder.AppendNull()
			} else {
				builder.Append(text)
			}
		}
		return builder.NewArray()
	}
	decode := eachValue(func(row *R, text string) error {
		*field(row) = V(strings.Clone(text))
		return nil
	})
	return stateless(name, description, arrow.BinaryTypes.String, encode, decode)
}

// Bool declares a column of true or false.
func Bool[R any](name, description string, field func(*R) *bool) Column[R] {
	encode := func(rows []R) arrow.Array {
		builder := array.NewBooleanBuilder(memory.DefaultAllocator)
		builder.Reserve(len(rows))
		for i := range rows {
			builder.UnsafeAppend(*field(&rows[i]))
		}
		return builder.NewArray()
	}
	decode := eachValue(func(row *R, value bool) error {
		*field(row) = value
		return nil
	})
	return stateless(name, description, arrow.FixedWidthTypes.Boolean, encode, decode)
}

// Bytes declares a binary column. put appends a row's value to a buffer; nothing appended stands for NULL.
// take sets the row from a value that it must not keep, and is nil if the column is not read back.
func Bytes[R any](name, description string, put func([]byte, *R) []byte, take func(*R, []byte) error) Column[R] {
	encode := func(rows []R) arrow.Array {
		builder := array.NewBinaryBuilder(memory.DefaultAllocator, arrow.BinaryTypes.Binary)
		builder.Reserve(len(rows))
		var value []byte
		for i := range rows {
			if value = put(value[:0], &rows[i]); len(value) == 0 {
				builder.AppendNull()
			} else {
				builder.Append(value)
			}
		}
		return builder.NewArray()
	}
	column := stateless(name, description, arrow.BinaryTypes.Binary, encode, eachValue(take))
	if take == nil {
		column.newDecoder = nil
	}
	return column
}

func stateless[R any](name, description string, arrowType arrow.DataType, encode encoder[R], decode decoder[R]) Column[R] {
	return Column[R]{name, description, arrowType, func() encoder[R] { return encode }, func() decoder[R] { return decode }}
}

// eachValue decodes row by row. NULL arrives as the zero value.
func eachValue[R, V any](set func(*R, V) error) decoder[R] {
	return func(column arrow.Array, rows []R) error {
		values, ok := column.(interface{ Value(int) V })
		if !ok {
			return fmt.Errorf("unexpected type %s", column.DataType())
		}
		for i := range rows {
			var value V
			if column.IsValid(i) {
				value = values.Value(i)
			}
			if err := set(&rows[i], value); err != nil {
				return err
			}
		}
		return nil
	}
}
