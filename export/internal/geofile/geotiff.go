package geofile

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"html"
	"io"
	"math"
)

// Tags of TIFF 6.0, GeoTIFF and GDAL.
const (
	tagWidth           = 256
	tagHeight          = 257
	tagBitsPerSample   = 258
	tagCompression     = 259
	tagPhotometric     = 262
	tagStripOffsets    = 273
	tagSamplesPerPixel = 277
	tagRowsPerStrip    = 278
	tagStripBytes      = 279
	tagSampleFormat    = 339
	tagPixelScale      = 33550
	tagTiepoint        = 33922
	tagGeoKeys         = 34735
	tagGeoDoubles      = 34736
	tagGDALMetadata    = 42112
	tagGDALNoData      = 42113
)

const (
	headerBytes   = 8
	cellsPerStrip = 1 << 15
	metresPerKm   = 1000
)

var byteOrder = binary.LittleEndian

// WriteGeoTIFF writes the values as one band of 64-bit reals, compressed with Deflate, in the grid's own plane
// but in metres. Zeros are kept, and NaN is declared as no data.
func (g Grid) WriteGeoTIFF(out io.Writer) error {
	if err := g.check(); err != nil {
		return err
	}
	keys, keyNumbers, err := geoKeys(g.Projection)
	if err != nil {
		return err
	}
	rowsPerStrip := min(max(cellsPerStrip/g.Cols, 1), g.Rows)
	strips, offsets, sizes, err := g.compressStrips(rowsPerStrip)
	if err != nil {
		return err
	}
	const deflate, blackIsZero, floatingPoint = 8, 1, 3
	cell, north := g.CellKm*metresPerKm, (g.SouthKm+float64(g.Rows)*g.CellKm)*metresPerKm
	// GDAL unescapes an item twice.
	description := html.EscapeString(html.EscapeString(g.Name))
	directoryAt := headerBytes + len(strips)
	directory := encodeDirectory(directoryAt, []field{
		longs(tagWidth, uint32(g.Cols)),
		longs(tagHeight, uint32(g.Rows)),
		shorts(tagBitsPerSample, 64),
		shorts(tagCompression, deflate),
		shorts(tagPhotometric, blackIsZero),
		longs(tagStripOffsets, offsets...),
		shorts(tagSamplesPerPixel, 1),
		longs(tagRowsPerStrip, uint32(rowsPerStrip)),
		longs(tagStripBytes, sizes...),
		shorts(tagSampleFormat, floatingPoint),
		doubles(tagPixelScale, cell, cell, 0),
		doubles(tagTiepoint, 0, 0, 0, g.WestKm*metresPerKm, north, 0),
		shorts(tagGeoKeys, keys...),
		doubles(tagGeoDoubles, keyNumbers...),
		text(tagGDALMetadata, `<GDALMetadata><Item name="DESCRIPTION" sample="0" role="description">`+description+`</Item></GDALMetadata>`),
		text(tagGDALNoData, "nan"),
	})
	if int64(directoryAt)+int64(len(directory)) > math.MaxUint32 {
		return fmt.Errorf("map %q would pass the 4 GB that a GeoTIFF holds: use larger cells", g.Name)
	}
	header := byteOrder.AppendUint32([]byte("II*\x00"), uint32(directoryAt))
	for _, part := range [][]byte{header, strips, directory} {
		if _, err := out.Write(part); err != nil {
			return err
		}
	}
	return nil
}

// compressStrips returns the image from north to south, and where each strip lies in the file.
func (g Grid) compressStrips(rowsPerStrip int) (strips []byte, offsets, sizes []uint32, err error) {
	var packed bytes.Buffer
	packer, err := zlib.NewWriterLevel(&packed, zlib.BestSpeed)
	if err != nil {
		return nil, nil, nil, err
	}
	var raw []byte
	for top := g.Rows; top > 0; top -= rowsPerStrip {
		raw = raw[:0]
		for row := top - 1; row >= max(top-rowsPerStrip, 0); row-- {
			raw = appendDoubles(raw, g.Values[row*g.Cols:][:g.Cols])
		}
		start := packed.Len()
		packer.Reset(&packed)
		_, err := packer.Write(raw)
		if err := errors.Join(err, packer.Close()); err != nil {
			return nil, nil, nil, err
		}
		offsets, sizes = append(offsets, uint32(headerBytes+start)), append(sizes, uint32(packed.Len()-start))
	}
	return padToWord(packed.Bytes()), offsets, sizes, nil
}

// A field is one entry of a TIFF directory.
type field struct {
	tag, kind uint16
	count     int
	data      []byte
}

func text(tag uint16, value string) field {
	return field{tag, 2, len(value) + 1, append([]byte(value), 0)}
}

func shorts(tag uint16, values ...uint16) field {
	f := field{tag: tag, kind: 3, count: len(values)}
	for _, value := range values {
		f.data = byteOrder.AppendUint16(f.data, value)
	}
	return f
}

func longs(tag uint16, values ...uint32) field {
	f := field{tag: tag, kind: 4, count: len(values)}
	for _, value := range values {
		f.data = byteOrder.AppendUint32(f.data, value)
	}
	return f
}

func doubles(tag uint16, values ...float64) field {
	return field{tag, 12, len(values), appendDoubles(nil, values)}
}

func appendDoubles(data []byte, values []float64) []byte {
	for _, value := range values {
		data = byteOrder.AppendUint64(data, math.Float64bits(value))
	}
	return data
}

// encodeDirectory lays out fields, which are in the order of their tags, and after them the values too long for an entry.
func encodeDirectory(at int, fields []field) []byte {
	const entryBytes, inlineBytes = 12, 4
	valuesAt := at + 2 + entryBytes*len(fields) + 4
	entries := byteOrder.AppendUint16(nil, uint16(len(fields)))
	var values []byte
	for _, f := range fields {
		entries = byteOrder.AppendUint16(entries, f.tag)
		entries = byteOrder.AppendUint16(entries, f.kind)
		entries = byteOrder.AppendUint32(entries, uint32(f.count))
		var slot [inlineBytes]byte
		if len(f.data) <= inlineBytes {
			copy(slot[:], f.data)
		} else {
			byteOrder.PutUint32(slot[:], uint32(valuesAt+len(values)))
			values = padToWord(append(values, f.data...))
		}
		entries = append(entries, slot[:]...)
	}
	const noNextDirectory = 0
	return append(byteOrder.AppendUint32(entries, noNextDirectory), values...)
}

func padToWord(data []byte) []byte { return append(data, make([]byte, len(data)%2)...) }
