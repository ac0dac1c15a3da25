package table

import (
	"encoding/binary"
	"unicode/utf16"
)

// A record is the data of one record of an xls workbook, and of those that continue it.
type record struct {
	part  []byte
	rest  [][]byte
	short bool // more was asked for than it has
}

// nextRecord returns the record that starts at a place in the stream, and where the following one starts.
func nextRecord(stream []byte, at int) (kind int, r *record, next int) {
	r = &record{}
	for next = at; next+4 <= len(stream); {
		partKind := int(binary.LittleEndian.Uint16(stream[next:]))
		end := next + 4 + int(binary.LittleEndian.Uint16(stream[next+2:]))
		if next > at && partKind != recordContinue || end > len(stream) {
			break
		}
		if next == at {
			kind, r.part = partKind, stream[next+4:end]
		} else {
			r.rest = append(r.rest, stream[next+4:end])
		}
		next = end
	}
	r.short = next == at
	return kind, r, next
}

// more reports whether a byte is left, and moves to the part that has it.
func (r *record) more() bool {
	for len(r.part) == 0 && len(r.rest) > 0 {
		r.part, r.rest = r.rest[0], r.rest[1:]
	}
	return len(r.part) > 0
}

// uint reads a little-endian number of so many bytes.
func (r *record) uint(bytes int) (n int) {
	for i := range bytes {
		if !r.more() {
			r.short = true
			return 0
		}
		n, r.part = n|int(r.part[0])<<(8*i), r.part[1:]
	}
	return n
}

func (r *record) skip(bytes int) {
	for bytes > 0 && r.more() {
		n := min(bytes, len(r.part))
		r.part, bytes = r.part[n:], bytes-n
	}
	r.short = r.short || bytes > 0
}

// text reads a string of so many letters. Each part that it runs into says anew whether a letter takes two bytes.
func (r *record) text(letters int) string {
	const wide, phonetic, rich = 1, 4, 8
	if letters == 0 && !r.more() {
		return ""
	}
	flags, extra := r.uint(1), 0
	if flags&rich != 0 {
		extra = 4 * r.uint(2)
	}
	if flags&phonetic != 0 {
		extra += r.uint(4)
	}
	var units []uint16
	for len(units) < letters && !r.short {
		if len(r.part) == 0 {
			flags = r.uint(1)
		}
		units = append(units, uint16(r.uint(1+flags&wide)))
	}
	r.skip(extra)
	return string(utf16.Decode(units))
}
