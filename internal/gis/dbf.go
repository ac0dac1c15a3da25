package gis

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf8"
)

// parseDBF gives nil for a deleted record.
func (r *reader) parseDBF(data []byte, encoding string) ([]*Feature, error) {
	const entry = 32
	if len(data) < entry {
		return nil, errDamaged
	}
	order := binary.LittleEndian
	count, start, width := int(order.Uint32(data[4:])), int(order.Uint16(data[8:])), int(order.Uint16(data[10:]))
	if width == 0 || start+count*width > len(data) {
		return nil, errDamaged
	}
	// Many programs write UTF-8 whatever the language byte says.
	const languageByte = 29
	if encoding == "" && !utf8.Valid(data[start:start+count*width]) {
		encoding = codePageOfLanguage[data[languageByte]]
	}
	var failure error
	text := func(field []byte) string {
		field, _, _ = bytes.Cut(field, []byte{0})
		decoded, err := r.decode(field, encoding)
		if err != nil {
			failure = err
		}
		return strings.TrimSpace(string(decoded))
	}
	offsets := []int{1}
	var isNumber []bool
	for at := entry; at+entry <= start && data[at] != '\r'; at += entry {
		r.Columns = append(r.Columns, text(data[at:at+11]))
		isNumber = append(isNumber, data[at+11] == 'N' || data[at+11] == 'F')
		end := offsets[len(offsets)-1] + int(data[at+16])
		if offsets = append(offsets, end); end > width || data[at+16] == 0 {
			return nil, errDamaged
		}
	}
	records := make([]*Feature, count)
	for i := range records {
		record := data[start+i*width:]
		if record[0] == '*' {
			continue
		}
		records[i] = &Feature{IsNumber: isNumber}
		for j := range r.Columns {
			value := text(record[offsets[j]:offsets[j+1]])
			if isNumber[j] {
				value = strings.Trim(value, "*") // a missing number
			}
			records[i].Values = append(records[i].Values, value)
		}
	}
	return records, failure
}
