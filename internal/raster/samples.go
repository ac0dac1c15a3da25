package raster

import (
	"bufio"
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"io"
	"math"

	"github.com/klauspost/compress/zstd"
	"golang.org/x/image/tiff/lzw"
)

const horizontalPredictor, floatingPredictor = 2, 3

// samples say how the numbers of a line are stored.
type samples struct {
	bits, format, predictor int
	perCell, wanted         int // the bands that alternate in a line, and the one to read
	byteOrder               binary.ByteOrder
}

func (s samples) isKnown() bool {
	switch s.bits {
	case 1, 2, 4:
		return s.format == unsigned && s.predictor <= 1
	case 8, 16, 32, 64:
		return s.format <= floating && (s.format != floating || s.bits >= 32) && s.predictor <= floatingPredictor
	}
	return false
}

func (s samples) lineBytes(cells int) int { return (cells*s.perCell*s.bits + 7) / 8 }

// undoPredictor turns differences from the cell before into values.
func (s samples) undoPredictor(line []byte) {
	size, order := s.bits/8, s.byteOrder
	if s.predictor == floatingPredictor {
		size = 1
	} else if s.predictor != horizontalPredictor {
		return
	}
	for i, step := size*s.perCell, size*s.perCell; i < len(line); i += size {
		switch here, before := line[i:], line[i-step:]; size {
		case 1:
			here[0] += before[0]
		case 2:
			order.PutUint16(here, order.Uint16(here)+order.Uint16(before))
		case 4:
			order.PutUint32(here, order.Uint32(here)+order.Uint32(before))
		default:
			order.PutUint64(here, order.Uint64(here)+order.Uint64(before))
		}
	}
}

func (s samples) value(line []byte, cell int) float64 {
	i, size := cell*s.perCell+s.wanted, s.bits/8
	var bits uint64
	switch {
	case size == 0:
		return float64(line[i*s.bits/8] << (i * s.bits % 8) >> (8 - s.bits))
	case s.predictor == floatingPredictor: // the line holds all first bytes, then all second bytes
		for plane := range size {
			bits = bits<<8 | uint64(line[plane*(len(line)/size)+i])
		}
	default:
		bits = toUint(line[i*size:][:size], s.byteOrder)
	}
	switch unused := 64 - s.bits; {
	case s.format == signed:
		return float64(int64(bits<<unused) >> unused)
	case s.format != floating:
		return float64(bits)
	case size == 4:
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}

// An unpacker opens one block after another.
type unpacker struct {
	compression int
	zstd        *zstd.Decoder
}

func (u *unpacker) open(packed *bufio.Reader) (source io.Reader, err error) {
	switch u.compression {
	case 1:
		source = packed
	case 5:
		source = lzw.NewReader(packed, lzw.MSB, 8)
	case 8, 32946:
		source, err = zlib.NewReader(packed)
	case 32773:
		source = &packBits{packed: packed}
	case 50000:
		if u.zstd == nil {
			u.zstd, err = zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(128<<20))
		}
		if err == nil {
			source, err = u.zstd, u.zstd.Reset(packed)
		}
	default:
		return nil, errors.New("the GeoTIFF's compression is not supported; " +
			"name one with DEFLATE, LZW, ZSTD, PACKBITS or none")
	}
	if err != nil {
		return nil, errDamaged
	}
	return source, nil
}

func (u *unpacker) close() {
	if u.zstd != nil {
		u.zstd.Close()
	}
}

type packBits struct {
	packed *bufio.Reader
	run    []byte
}

func (p *packBits) Read(out []byte) (int, error) {
	for len(p.run) == 0 {
		head, err := p.packed.ReadByte()
		if n := int(int8(head)); err == nil && n >= 0 {
			p.run = make([]byte, n+1)
			_, err = io.ReadFull(p.packed, p.run)
		} else if err == nil && n > -128 {
			head, err = p.packed.ReadByte()
			p.run = bytes.Repeat([]byte{head}, 1-n)
		}
		if err != nil {
			return 0, err
		}
	}
	n := copy(out, p.run)
	p.run = p.run[n:]
	return n, nil
}
