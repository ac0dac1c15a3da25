package columnar

import (
	"fmt"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/memory"
	"github.com/apache/arrow-go/v18/parquet/file"
)

var labelType = &arrow.DictionaryType{IndexType: arrow.PrimitiveTypes.Int32, ValueType: arrow.BinaryTypes.String}

// Label declares a text column that rows hold as an index into distinct names.
// The index -1 and the name "" are stored as NULL.
func Label[R any, I ~int32 | ~uint16 | ~uint8](name, description string, names []string, field func(*R) *I) Column[R] {
	encode := func(d *draft, rows []R) error {
		indices := resized(d.dictionary.indices, len(rows))
		for i := range rows {
			indices[i] = int32(*field(&rows[i]))
		}
		d.dictionary.indices = indices
		return d.writeLabels(names)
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
	return Column[R]{name, description, labelType, encode, newDecoder}
}

// A dictionary holds only the names that one row group uses. With all of them, every row group
// of a small outbreak would carry the id of every farm in the country.
type dictionary struct {
	indices []int32 // by row: its name at first, and then its place in used
	slots   []int32 // by name: its place in used, plus one; all 0 between columns
	used    []int32
}

// A dictionaryEncoder is the library's, which takes indices and so need not hash the name of every row.
type dictionaryEncoder interface {
	PutDictionary(arrow.Array) error
	NumEntries() int
}

// writeLabels stores the names that the dictionary's indices point at.
func (d *draft) writeLabels(names []string) error {
	used := d.keepUsed(names)
	defer used.Release()
	out, isText := d.out.(*file.ByteArrayColumnChunkWriter)
	encoder, takesIndices := d.out.CurrentEncoder().(dictionaryEncoder)
	if isText && takesIndices && used.Len() > 0 {
		if err := encoder.PutDictionary(used); err != nil {
			return err
		}
		// The library merges names that repeat, and the indices would then point at the wrong ones.
		if encoder.NumEntries() == used.Len() {
			return out.WriteDictIndices(d.indexArray(), d.present, nil)
		}
	}
	for row, place := range d.dictionary.indices {
		if d.present[row] == 1 {
			d.texts = append(d.texts, []byte(used.Value(int(place))))
		}
	}
	return writeValues(d, d.texts)
}

// indexArray shares the draft's memory.
func (d *draft) indexArray() arrow.Array {
	d.bytes = resized(d.bytes, (len(d.present)+7)/8)
	clear(d.bytes)
	for row, present := range d.present {
		d.bytes[row/8] |= byte(present) << (row % 8)
	}
	indices := arrow.GetBytes(d.dictionary.indices)
	buffers := []*memory.Buffer{memory.NewBufferBytes(d.bytes), memory.NewBufferBytes(indices)}
	data := array.NewData(arrow.PrimitiveTypes.Int32, len(d.present), buffers, nil, array.UnknownNullCount, 0)
	return array.NewInt32Data(data)
}

// keepUsed returns the names in use, and points the indices at those.
func (d *draft) keepUsed(names []string) *array.String {
	dict := &d.dictionary
	if len(dict.slots) < len(names) {
		dict.slots = make([]int32, len(names))
	}
	slots, used := dict.slots[:len(names)], dict.used[:0]
	for row, index := range dict.indices {
		if index < 0 || slots[index] == 0 && names[index] == "" {
			d.setNull(row)
			dict.indices[row] = 0
			continue
		}
		if slots[index] == 0 {
			used = append(used, index)
			slots[index] = int32(len(used))
		}
		dict.indices[row] = slots[index] - 1
	}
	dict.used = used
	builder := array.NewStringBuilder(memory.DefaultAllocator)
	defer builder.Release()
	builder.Reserve(len(used))
	for _, index := range used {
		builder.Append(names[index])
		slots[index] = 0
	}
	return builder.NewStringArray()
}
