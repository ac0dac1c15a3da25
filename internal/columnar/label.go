package columnar

import (
	"fmt"
	"math/bits"

	"github.com/apache/arrow-go/v18/arrow"
)

var labelType = &arrow.DictionaryType{IndexType: arrow.PrimitiveTypes.Int32, ValueType: arrow.BinaryTypes.String}

// Label declares a text column that rows hold as an index into distinct names.
// The index -1 and the name "" are stored as NULL.
func Label[R any, I ~int32 | ~uint16 | ~uint8](name, description string, names []string, field func(*R) *I) Column[R] {
	encode := func(d *draft, rows []R) {
		indices := resized(d.dictionary.indices, len(rows))
		for i := range rows {
			indices[i] = uint32(*field(&rows[i]))
		}
		d.dictionary.indices = indices
		d.encodeLabels(names)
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
	indices []uint32 // by row: its name at first, and then its place in used
	slots   []uint32 // by name: its place in used, plus one; all 0 between columns
	used    []uint32
	page    []byte
}

// encodeLabels encodes the names that the dictionary's indices point at.
func (d *draft) encodeLabels(names []string) {
	dict := &d.dictionary
	if len(dict.slots) < len(names) {
		dict.slots = make([]uint32, len(names))
	}
	slots, used, page, places := dict.slots[:len(names)], dict.used, dict.page[:0], dict.indices[:0]
	for row, index := range dict.indices {
		if int32(index) < 0 || slots[index] == 0 && names[index] == "" {
			d.setNull(row)
			continue
		}
		if slots[index] == 0 {
			used = append(used, index)
			slots[index] = uint32(len(used))
		}
		places = append(places, slots[index]-1)
	}
	for _, index := range used {
		page = appendPrefixed(page, names[index])
		slots[index] = 0
	}
	if dict.used, dict.page = used, page; len(used) > 0 {
		width := max(bits.Len(uint(len(used)-1)), 1)
		d.values = appendRuns(append(d.values, byte(width)), places, width)
	}
}
