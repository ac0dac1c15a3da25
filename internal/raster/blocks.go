package raster

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"slices"

	"golang.org/x/image/tiff/lzw"
)

const horizontalPredictor, floatingPredictor = 2, 3

type samples struct {
	size, format, predictor int
	order                   binary.ByteOrder
}

// readBlocks fills the grid from strips or tiles.
func (t *tiff) readBlocks(g *grid) error {
	bits := t.integer(tagBits, 0, 1)
	s := samples{bits / 8, t.integer(tagSampleFormat, 0, unsigned), t.integer(tagPredictor, 0, 1), t.order}
	if !slices.Contains([]int{8, 16, 32, 64}, bits) || s.format > floating || s.format == floating && bits < 32 || s.predictor > floatingPredictor {
		return errors.New("the GeoTIFF's kind of number is not supported; export it as Float32")
	}
	wide, tall := g.columns, min(g.rows, t.integer(tagStripRows, 0, g.rows))
	offsets, lengths := tagStripOffsets, tagStripBytes
	if t.count(tagTileWidth) > 0 {
		wide, tall = t.integer(tagTileWidth, 0, 0), t.integer(tagTileHeight, 0, 0)
		offsets, lengths = tagTileOffsets, tagTileBytes
	}
	const widestPadding = 4096
	if wide < 1 || tall < 1 || wide > g.columns+widestPadding || float64(max(wide, g.columns))*float64(g.rows) > 4*mostCells {
		return errDamaged
	}
	noData, block := t.noData(s), -1
	line, values := make([]byte, wide*s.size), make([]float64, wide)
	for top := 0; top < g.rows; top += min(tall, g.rows) {
		for left := 0; left < g.columns; left += wide {
			block++
			packed := t.slice(t.integer(offsets, block, -1), t.integer(lengths, block, -1))
			if packed == nil {
				return errDamaged
			}
			if len(packed) == 0 { // an empty block of a sparse file
				continue
			}
			source, err := unpack(t.integer(tagCompression, 0, 1), packed)
			if err != nil {
				return err
			}
			for row := top; row < top+min(tall, g.rows-top); row++ {
				if _, err := io.ReadFull(source, line); err != nil {
					return errDamaged
				}
				s.decode(line, values)
				for i, value := range values[:min(wide, g.columns-left)] {
					if value != noData {
						g.values[row*g.columns+left+i] = value
					}
				}
			}
		}
	}
	return nil
}

func unpack(compression int, packed []byte) (io.Reader, error) {
	source := bytes.NewReader(packed)
	switch compression {
	case 1:
		return source, nil
	case 5:
		return lzw.NewReader(source, lzw.MSB, 8), nil
	case 8, 32946:
		return zlib.NewReader(source)
	case 32773:
		return &packBits{packed: packed}, nil
	}
	return nil, errors.New("the GeoTIFF's compression is not supported; export it with DEFLATE, LZW, PACKBITS or none")
}

type packBits struct{ packed, run []byte }

func (p *packBits) Read(out []byte) (int, error) {
	for len(p.run) == 0 {
		if len(p.packed) < 2 {
			return 0, io.EOF
		}
		n, rest := int(int8(p.packed[0])), p.packed[1:]
		if n >= 0 {
			n = min(n+1, len(rest))
			p.run, rest = rest[:n], rest[n:]
		} else if n > -128 {
			p.run, rest = bytes.Repeat(rest[:1], 1-n), rest[1:]
		}
		p.packed = rest
	}
	n := copy(out, p.run)
	p.run = p.run[n:]
	return n, nil
}

func (s samples) decode(line []byte, values []float64) {
	for i := 1; s.predictor == floatingPredictor && i < len(line); i++ {
		line[i] += line[i-1]
	}
	var previous uint64
	unused := 64 - 8*s.size
	for i := range values {
		bits := toUint(line[i*s.size:][:s.size], s.order)
		switch s.predictor {
		case horizontalPredictor:
			bits = (bits + previous) << unused >> unused
			previous = bits
		case floatingPredictor: // the line holds all first bytes, then all second bytes
			bits = 0
			for plane := range s.size {
				bits = bits<<8 | uint64(line[plane*len(values)+i])
			}
		}
		switch {
		case s.format == signed:
			values[i] = float64(int64(bits<<unused) >> unused)
		case s.format != floating:
			values[i] = float64(bits)
		case s.size == 4:
			values[i] = float64(math.Float32frombits(uint32(bits)))
		default:
			values[i] = math.Float64frombits(bits)
		}
	}
}
