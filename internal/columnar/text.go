package columnar

import (
	"fmt"
	"strings"

	"github.com/apache/arrow-go/v18/arrow"
)

// Text declares a column of text in which "" stands for NULL.
func Text[R any, V ~string](name, description string, field func(*R) *V) Column[R] {
	encode := func(d *draft, rows []R) error {
		return writeAppended(d, rows, func(buffer []byte, row *R) []byte { return append(buffer, *field(row)...) })
	}
	decode := eachValue(func(row *R, text string) error {
		*field(row) = V(strings.Clone(text))
		return nil
	})
	return stateless(name, description, arrow.BinaryTypes.String, encode, decode)
}

// Bool declares a column of true or false.
func Bool[R any](name, description string, field func(*R) *bool) Column[R] {
	encode := func(d *draft, rows []R) error {
		values := make([]bool, len(rows))
		for i := range rows {
			values[i] = *field(&rows[i])
		}
		return writeValues(d, values)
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
	encode := func(d *draft, rows []R) error { return writeAppended(d, rows, put) }
	column := stateless(name, description, arrow.BinaryTypes.Binary, encode, eachValue(take))
	if take == nil {
		column.newDecoder = nil
	}
	return column
}

func stateless[R any](name, description string, arrowType arrow.DataType, encode encoder[R], decode decoder[R]) Column[R] {
	return Column[R]{name, description, arrowType, encode, func() decoder[R] { return decode }}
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
