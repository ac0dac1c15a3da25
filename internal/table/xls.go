package table

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/richardlehane/mscfb"
)

// The records of an Excel 97 workbook that are read, as Microsoft's [MS-XLS] numbers them.
const (
	recordFormula    = 0x006
	recordEOF        = 0x00a
	recordDate1904   = 0x022
	recordFilePass   = 0x02f
	recordContinue   = 0x03c
	recordBoundSheet = 0x085
	recordMulRK      = 0x0bd
	recordRString    = 0x0d6
	recordXF         = 0x0e0
	recordMergeCells = 0x0e5
	recordSST        = 0x0fc
	recordLabelSST   = 0x0fd
	recordNumber     = 0x203
	recordLabel      = 0x204
	recordBoolErr    = 0x205
	recordString     = 0x207
	recordRK         = 0x27e
	recordBOF        = 0x809

	biff8 = 0x600
)

var (
	errPassword = limitError("the workbook is encrypted with a password; set path to a copy that has none")
	errCutShort = errors.New("it is cut short")
	xlsErrors   = map[int]string{0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
)

// openXLS finds the workbook in a compound file.
func openXLS(file io.ReaderAt, size int64) (b *book, err error) {
	defer func() { // the library may panic on a damaged directory
		if fault := recover(); fault != nil {
			err = fmt.Errorf("%v", fault)
		}
	}()
	if size > mostUnpackedBytes {
		return nil, errUnpacksTooLarge
	}
	// The library allocates by the header's counts of sectors.
	header := make([]byte, 76)
	if _, err := file.ReadAt(header, 0); err != nil {
		return nil, errCutShort
	}
	for _, at := range []int{40, 44, 64, 72} {
		if int64(binary.LittleEndian.Uint32(header[at:])) > size/512 {
			return nil, errCutShort
		}
	}
	compound, err := mscfb.New(file)
	if err != nil {
		return nil, err
	}
	for _, entry := range compound.File {
		switch name := strings.ToLower(entry.Name); {
		case len(entry.Path) > 0:
		case name == "encryptedpackage":
			return nil, errPassword
		case name == "workbook" && entry.Size > size:
			return nil, errCutShort
		case name == "workbook":
			stream := make([]byte, entry.Size)
			if _, err := io.ReadFull(entry, stream); err != nil {
				return nil, err
			}
			return readBIFF(stream)
		}
	}
	return nil, limitError(otherFormat)
}

type xlsReader struct {
	held     heldBook
	starts   map[int]*heldSheet // by where in the stream each begins
	sheet    *heldSheet
	texts    []string
	indents  []uint8
	from1904 bool
	awaiting struct{ row, column, style int } // the formula whose text follows it
}

// readBIFF reads the stream of records: first what the sheets share, then each sheet.
func readBIFF(stream []byte) (*book, error) {
	x := &xlsReader{starts: map[int]*heldSheet{}}
	for at, depth := 0, 0; at == 0 || depth > 0 || len(x.starts) > 0; {
		kind, r, next := nextRecord(stream, at)
		var err error
		switch {
		case r.short:
		case at == 0 && (kind != recordBOF || r.uint(2) != biff8):
			return nil, limitError(otherFormat)
		case kind == recordBOF:
			if depth++; depth == 1 {
				x.sheet = x.starts[at]
				delete(x.starts, at)
			}
		case kind == recordEOF:
			depth = max(0, depth-1)
		case depth != 1: // a chart inside a sheet
		case x.sheet == nil:
			err = x.readShared(kind, r)
		default:
			err = x.readCells(kind, r)
		}
		if r.short {
			return nil, errCutShort
		}
		if err = cmp.Or(err, x.held.check()); err != nil {
			return nil, err
		}
		at = next
	}
	b := x.held.book()
	b.serials, b.from1904 = true, x.from1904
	return b, nil
}

func (x *xlsReader) readShared(kind int, r *record) error {
	switch kind {
	case recordFilePass:
		return errPassword
	case recordDate1904:
		x.from1904 = r.uint(2) == 1
	case recordXF:
		r.skip(8)
		x.indents = append(x.indents, uint8(r.uint(1)&15))
	case recordBoundSheet:
		at, sort := r.uint(4), r.uint(2)>>8
		if name := r.text(r.uint(1)); sort == 0 { // not a chart or macros
			x.starts[at] = x.held.addSheet(name)
		}
	case recordSST:
		r.skip(4)
		for n := r.uint(4); n > 0 && r.more(); n-- {
			if x.texts = append(x.texts, r.text(r.uint(2))); len(x.texts) > mostHeldCells {
				return errTooManyCells
			}
		}
	}
	return nil
}

func (x *xlsReader) readCells(kind int, r *record) (err error) {
	switch kind {
	case recordMergeCells:
		for n := r.uint(2); n > 0 && !r.short && err == nil; n-- {
			top, bottom, left, right := r.uint(2), r.uint(2), r.uint(2), r.uint(2)
			err = x.held.merge(x.sheet, top+1, left, bottom-top+1, right-left+1)
		}
	case recordString:
		if at := x.awaiting; at.row > 0 {
			x.sheet.rows[at.row][at.column], x.awaiting.row = cell{}, 0
			return x.set(at.row, at.column, at.style, cell{text: r.text(r.uint(2))})
		}
	case recordMulRK:
		for row, column := r.uint(2)+1, r.uint(2); len(r.part) >= 6 && err == nil; column++ {
			err = x.set(row, column, r.uint(2), numberCell(rkNumber(uint32(r.uint(4)))))
		}
	case recordNumber, recordRK, recordLabelSST, recordLabel, recordRString, recordBoolErr, recordFormula:
		row, column, style := r.uint(2)+1, r.uint(2), r.uint(2)
		c, err := x.readValue(kind, r)
		if kind == recordFormula && c.text == noSavedValue {
			x.awaiting.row, x.awaiting.column, x.awaiting.style = row, column, style
		}
		return cmp.Or(err, x.set(row, column, style, c))
	}
	return err
}

func (x *xlsReader) readValue(kind int, r *record) (cell, error) {
	switch kind {
	case recordRK:
		return numberCell(rkNumber(uint32(r.uint(4)))), nil
	case recordLabel, recordRString:
		return cell{text: r.text(r.uint(2))}, nil
	case recordBoolErr:
		return boolOrError(r.uint(1), r.uint(1) == 1), nil
	case recordLabelSST:
		if i := r.uint(4); i < len(x.texts) {
			return cell{text: x.texts[i]}, nil
		}
		return cell{}, errMissingText
	}
	bits := uint64(r.uint(4)) | uint64(r.uint(4))<<32
	switch result := bits & 0xff; {
	case kind == recordNumber || bits>>48 != 0xffff:
		return numberCell(math.Float64frombits(bits)), nil
	case result == 0: // text, which the next record holds
		return cell{text: noSavedValue}, nil
	case result == 1 || result == 2:
		return boolOrError(int(bits>>16&0xff), result == 2), nil
	}
	return cell{}, nil
}

func (x *xlsReader) set(row, column, style int, c cell) error {
	if style < len(x.indents) {
		c.indent = x.indents[style]
	}
	return x.held.set(x.sheet, row, column, c)
}

func boolOrError(value int, isError bool) cell {
	if isError {
		return cell{text: cmp.Or(xlsErrors[value], otherError)}
	}
	return cell{text: strconv.Itoa(value)}
}

// rkNumber unpacks 30 bits of an integer or of a float's top, and two flags.
func rkNumber(rk uint32) float64 {
	value := math.Float64frombits(uint64(rk&^3) << 32)
	if rk&2 != 0 {
		value = float64(int32(rk) >> 2)
	}
	if rk&1 != 0 {
		value /= 100
	}
	return value
}
