package raster

import (
	"encoding/binary"
	"io"
	"math"
)

const (
	tagKind, tagWidth, tagHeight, tagBits, tagCompression  = 254, 256, 257, 258, 259
	tagStripOffsets, tagBands, tagStripRows, tagStripBytes = 273, 277, 278, 279
	tagPlanar, tagPredictor, tagPalette                    = 284, 317, 320
	tagTileWidth, tagTileHeight                            = 322, 323
	tagTileOffsets, tagTileBytes                           = 324, 325
	tagExtraBands, tagSampleFormat                         = 338, 339
	tagScale, tagTiePoint, tagTransform                    = 33550, 33922, 34264
	tagGeoKeys, tagGeoReals, tagGeoText                    = 34735, 34736, 34737
	tagMetadata, tagNoData                                 = 42112, 42113

	unsigned, signed, floating = 1, 2, 3
)

type field struct {
	size int // of each value, in bytes
	data []byte
}

// A tiff is one image of a file. x/image/tiff reads neither real numbers nor georeferencing.
type tiff struct {
	file   *io.SectionReader
	order  binary.ByteOrder
	fields map[int]field
}

func toUint(b []byte, order binary.ByteOrder) uint64 {
	switch len(b) {
	case 1:
		return uint64(b[0])
	case 2:
		return uint64(order.Uint16(b))
	case 4:
		return uint64(order.Uint32(b))
	case 8:
		return order.Uint64(b)
	}
	return 0
}

func (t *tiff) count(tag int) int { return len(t.fields[tag].data) / max(1, t.fields[tag].size) }

func (t *tiff) integer(tag, i, otherwise int) int {
	if f := t.fields[tag]; i >= 0 && i < t.count(tag) {
		return int(toUint(f.data[i*f.size:][:f.size], t.order))
	}
	return otherwise
}

func (t *tiff) real(tag, i int) float64 { return math.Float64frombits(uint64(t.integer(tag, i, 0))) }

func (t *tiff) text(tag int) string { return string(t.fields[tag].data) }

func (t *tiff) bands() int { return t.integer(tagBands, 0, 1) }

// A directoryReader reads the lists of tags. After any failure it gives zeros.
type directoryReader struct {
	file   *io.SectionReader
	order  binary.ByteOrder
	word   int // the bytes of an offset: 4, or 8 in a BigTIFF
	room   int // the bytes that may still be read
	failed bool
}

func (d *directoryReader) bytes(at, n int) []byte {
	if d.failed = d.failed || at < 0 || n < 0 || n > d.room || n > int(d.file.Size())-at; d.failed {
		return nil
	}
	d.room -= n
	data := make([]byte, n)
	_, err := d.file.ReadAt(data, int64(at))
	d.failed = err != nil && n > 0
	return data
}

func (d *directoryReader) number(at, size int) int { return int(toUint(d.bytes(at, size), d.order)) }

// readImages returns a file's first image, then its masks and overviews.
func readImages(file *io.SectionReader) (images []*tiff, err error) {
	const classic, big, mostImages = 42, 43, 64
	d := &directoryReader{file: file, order: binary.LittleEndian, word: 4, room: 4 * mostMetadataBytes}
	if string(d.bytes(0, 2)) == "MM" {
		d.order = binary.BigEndian
	}
	if version := d.number(2, 2); version == big {
		d.word = 8
	} else if version != classic {
		return nil, errUnknownFormat
	}
	seen := map[int]bool{0: true}
	for at := d.number(d.word, d.word); !seen[at] && len(images) < mostImages; {
		var image *tiff
		seen[at] = true
		image, at = d.image(at)
		images = append(images, image)
	}
	if d.failed || len(images) == 0 {
		return nil, errDamaged
	}
	return images, nil
}

var bytesOfType = map[int]int{1: 1, 2: 1, 3: 2, 4: 4, 12: 8, 16: 8}

func (d *directoryReader) image(at int) (t *tiff, next int) {
	t = &tiff{file: d.file, order: d.order, fields: map[int]field{}}
	countBytes := 2
	if d.word == 8 {
		countBytes = 8
	}
	entries := d.number(at, countBytes)
	d.failed = d.failed || entries > math.MaxUint16
	for at += countBytes; entries > 0 && !d.failed; at, entries = at+4+2*d.word, entries-1 {
		size := bytesOfType[d.number(at+2, 2)]
		start, length := at+4+d.word, size*d.number(at+4, d.word)
		if length > d.word {
			start = d.number(start, d.word)
		}
		t.fields[d.number(at, 2)] = field{size, d.bytes(start, length)}
	}
	return t, d.number(at, d.word)
}
