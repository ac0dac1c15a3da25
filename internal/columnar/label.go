package columnar

import (
	"fmt"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/memory"
)

var labelType = &arrow.DictionaryType{IndexType: arrow.PrimitiveTypes.Int32, ValueType: arrow.BinaryTypes.String}

// Label declares a text column that rows hold as an index into distinct names.
// The index -1 and the name "" are stored as NULL.
func Label[R any, I ~int32 | ~uint16 | ~uint8](name, description string, names []string, field func(*R) *I) Column[R] {
	newEncoder := func() encoder[R] {
		used := dictionary{names: names, slots: make([]int32, len(names))}
		var indices fixedWidth[int32]
		return func(rows []R) arrow.Array {
			indices.reset(len(rows))
			for i := range rows {
				if slot := used.slot(int32(*field(&rows[i]))); slot >= 0 {
					indices.values[i] = slot
				} else {
					indices.setNull(i)
				}
			}
			return array.NewDictionaryArray(labelType, indices.array(labelType.IndexType), used.drain())
		}
	}
	newDecoder := func() decoder[R] {
		indexOf := make(map[string]int, len(names)+1)
		indexOf[""] = -1
		for i, name := range names {
			indexOf[name] = i
		}
		return eachValue(func(row *R, name string) error {
			index, known := indexOf[name]
			if !known {
				return fmt.Errorf("unknown value %q", name)
			}
			*field(row) = I(index)
			return nil
		})
	}
	return Column[R]{name, description, labelType, newEncoder, newDecoder}
}

// A dictionary holds only the names that one batch uses. With all of them, every row group
// of a small outbreak would carry the id of every farm in the country.
type dictionary struct {
	names []string
	slots []int32 // by name: its place in used, plus one; 0 while unused
	used  []int32
}

// slot returns the name's place in the dictionary, or -1 for NULL.
func (d *dictionary) slot(index int32) int32 {
	if index < 0 {
		return -1
	}
	if d.slots[index] == 0 && d.names[index] != "" {
		d.used = append(d.used, index)
		d.slots[index] = int32(len(d.used))
	}
	return d.slots[index] - 1
}

// drain returns the names used, and empties the dictionary.
func (d *dictionary) drain() arrow.Array {
	builder := array.NewStringBuilder(memory.DefaultAllocator)
	builder.Reserve(len(d.used))
	size := 0
	for _, index := range d.used {
		size += len(d.names[index])
	}
	builder.ReserveData(size)
	for _, index := range d.used {
		builder.Append(d.names[index])
		d.slots[index] = 0
	}
	d.used = d.used[:0]
	return builder.NewArray()
}
