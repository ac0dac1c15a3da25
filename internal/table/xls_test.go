package table

import (
	"bytes"
	"encoding/binary"
	"strings"
	"testing"
	"unicode/utf16"
)

func packed(fields ...any) string {
	var data bytes.Buffer
	for _, field := range fields {
		if text, ok := field.(string); ok {
			data.WriteString(text)
		} else {
			_ = binary.Write(&data, binary.LittleEndian, field)
		}
	}
	return data.String()
}

func biff(kind uint16, fields ...any) string {
	data := packed(fields...)
	return packed(kind, uint16(len(data)), data)
}

// xlsStream is the table of TestEveryWorkbookHasTheSameRules. The word "head" turns wide in a continued record.
func xlsStream() string {
	begin, end := biff(recordBOF, uint16(biff8), uint16(0)), biff(recordEOF)
	shared := func(sheetAt int) string {
		return begin + biff(recordBoundSheet, uint32(sheetAt), "\x00\x00\x01\x00S") +
			biff(recordSST, []uint32{2, 2}, "\x02\x00\x08\x01\x00idRUNS", "\x04\x00\x00he") +
			biff(recordContinue, "\x01a\x00d\x00") + end
	}
	at := func(row, column uint16) []uint16 { return []uint16{row, column, 0} }
	return shared(len(shared(0))) + begin +
		biff(recordLabelSST, at(0, 0), uint32(0)) + biff(recordLabelSST, at(0, 1), uint32(1)) +
		biff(recordFormula, at(0, 2), uint64(0xffff<<48)) + biff(recordString, "\x01\x00\x00k") +
		biff(recordMulRK, at(1, 0), uint32(51000123<<2|2), uint16(0), uint32(700<<2|3), uint16(1)) +
		biff(recordNumber, at(2, 2), 1.0) + begin + biff(recordNumber, at(1, 1), 99.0) + end +
		biff(recordBoolErr, at(4, 0), "\x17\x01") + biff(recordFormula, at(4, 1), uint64(0xffff<<48|7<<16|2)) +
		biff(recordMergeCells, []uint16{2, 1, 2, 0, 0, 1, 2, 1, 1}) + end
}

// compoundFile has a sector of links, one of directory, and eight of the stream.
func compoundFile(stream string) string {
	const last, free = 0xfffffffe, 0xffffffff
	fill := func(text, with string, size int) string { return text + strings.Repeat(with, size-len(text)) }
	entry := func(name string, kind byte, child, start, size uint32) string {
		return packed(fill(packed(utf16.Encode([]rune(name))), "\x00", 64), uint16(2*len(name)+2), kind, byte(1),
			[]uint32{free, free, child}, make([]byte, 36), []uint32{start, size, 0})
	}
	header := packed("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", make([]byte, 16), []uint16{0x3e, 3, 0xfffe, 9, 6, 0, 0, 0},
		[]uint32{0, 1, 1, 0, 4096, last, 0, last, 0, 0})
	return fill(header, "\xff", 512) + fill(packed([]uint32{0xfffffffd, last, 3, 4, 5, 6, 7, 8, 9, last}), "\xff", 512) +
		fill(entry("Root Entry", 5, 1, last, 0)+entry("Workbook", 2, free, 2, 4096), "\x00", 512) + fill(stream, "\x00", 4096)
}

func TestRKNumbers(t *testing.T) {
	for rk, want := range map[uint32]float64{0x3ff00000: 1, 0x3ff00001: 0.01, 1234<<2 | 2: 1234, 0xfffffffe: -1} {
		if got := rkNumber(rk); got != want {
			t.Errorf("%#x: got %v, want %v", rk, got, want)
		}
	}
}

func FuzzXLS(f *testing.F) {
	whole := compoundFile(xlsStream())
	f.Add(whole[:1536], xlsStream())
	f.Fuzz(func(t *testing.T, container, stream string) {
		readWhole(t, "t.xls", whole[:1536]+(stream + whole[1536:])[:4096])
		readWhole(t, "t.xls", container+whole[1536:])
	})
}
