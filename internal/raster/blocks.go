package raster

import (
	"bufio"
	"errors"
	"io"
	"math"
	"slices"
)

// mostUnpackedBytes bounds the work for a window, whose strips and tiles are unpacked from their starts.
const mostUnpackedBytes = 8 << 30

// blocks are the strips or tiles of one band.
type blocks struct {
	*tiff
	samples
	wide, tall, across int
	first              int // the number of the band's first block
	offsets, lengths   int // tags
}

func (t *tiff) blocksOf(g *grid, band int) (*blocks, error) {
	const widestPadding, separatePlanes, mostLineBytes = 4096, 2, 128 << 20
	b := &blocks{tiff: t, wide: g.columns, tall: min(g.rows, t.integer(tagStripRows, 0, g.rows)),
		offsets: tagStripOffsets, lengths: tagStripBytes}
	b.samples = samples{bits: t.integer(tagBits, 0, 1), format: t.integer(tagSampleFormat, 0, unsigned),
		predictor: t.integer(tagPredictor, 0, 1), perCell: t.bands(), wanted: band, byteOrder: t.order}
	if !b.isKnown() {
		return nil, errors.New("the GeoTIFF's kind of number is not supported; " +
			"name one of integers or 32- or 64-bit reals")
	}
	if t.count(tagTileWidth) > 0 {
		b.wide, b.tall = t.integer(tagTileWidth, 0, 0), t.integer(tagTileHeight, 0, 0)
		b.offsets, b.lengths = tagTileOffsets, tagTileBytes
	}
	if b.wide < 1 || b.tall < 1 || b.wide > g.columns+widestPadding || b.tall > g.rows+widestPadding ||
		band < 0 || band >= b.perCell || b.perCell > math.MaxUint16 ||
		t.integer(tagWidth, 0, 0) != g.columns || t.integer(tagHeight, 0, 0) != g.rows {
		return nil, errDamaged
	}
	b.across = (g.columns + b.wide - 1) / b.wide
	if t.integer(tagPlanar, 0, 1) == separatePlanes {
		b.first, b.perCell, b.wanted = band*b.across*((g.rows+b.tall-1)/b.tall), 1, 0
	}
	lines := float64(g.endRow-g.firstRow/b.tall*b.tall) * float64(min(b.across, len(g.kept)/b.wide+1))
	if size := b.lineBytes(b.wide); size > mostLineBytes || lines*float64(size) > mostUnpackedBytes {
		return nil, errors.New("the rows of the GeoTIFF that are needed unpack to over 8 GiB, which is the limit; " +
			"name one with larger cells")
	}
	return b, nil
}

// readBand gives store each value of the window, with its place there.
func (t *tiff) readBand(g *grid, band int, store func(at int, value float64)) error {
	b, err := t.blocksOf(g, band)
	if err != nil || len(g.values) == 0 {
		return err
	}
	line, buffer := make([]byte, b.lineBytes(b.wide)), bufio.NewReader(nil)
	unpacker := unpacker{compression: t.integer(tagCompression, 0, 1)}
	defer unpacker.close()
	for top := g.firstRow / b.tall * b.tall; top < g.endRow; top += b.tall {
		for first, end := 0, 0; first < len(g.kept); first = end {
			left := g.kept[first] / b.wide * b.wide
			end, _ = slices.BinarySearch(g.kept, left+b.wide)
			block := b.first + top/b.tall*b.across + left/b.wide
			at, length := int64(t.integer(b.offsets, block, -1)), int64(t.integer(b.lengths, block, -1))
			if at < 0 || length < 0 || length > t.file.Size()-at {
				return errDamaged
			}
			var source io.Reader // stays nil for an empty block of a sparse file
			if length > 0 {
				buffer.Reset(io.NewSectionReader(t.file, at, length))
				if source, err = unpacker.open(buffer); err != nil {
					return err
				}
			}
			for row := top; row < min(top+b.tall, g.endRow); row++ {
				if source != nil {
					if _, err := io.ReadFull(source, line); err != nil {
						return errDamaged
					}
					b.undoPredictor(line)
				}
				for i := first; i < end && row >= g.firstRow; i++ {
					value := g.emptyValue()
					if source != nil {
						value = b.value(line, g.kept[i]-left)
					}
					store((row-g.firstRow)*len(g.kept)+i, value)
				}
			}
		}
	}
	return nil
}

// emptyValue is that of a block that a sparse file leaves out.
func (g *grid) emptyValue() float64 {
	if math.IsNaN(g.noData) && !g.isReal {
		return 0
	}
	return math.NaN()
}
