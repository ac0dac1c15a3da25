package columnar

import "github.com/apache/arrow-go/v18/arrow"

// Count declares a column of whole numbers in which -1 stands for NULL.
func Count[R any](name, description string, field func(*R) *int32) Column[R] {
	return number[R, int32, int32](name, description, arrow.PrimitiveTypes.Int32, field, new(int32(-1)))
}
