package raster

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

const (
	tagWidth, tagHeight, tagBits, tagCompression           = 256, 257, 258, 259
	tagStripOffsets, tagBands, tagStripRows, tagStripBytes = 273, 277, 278, 279
	tagPredictor, tagSampleFormat                          = 317, 339
	tagTileWidth, tagTileHeight                            = 322, 323
	tagTileOffsets, tagTileBytes                           = 324, 325
	tagScale, tagTiePoint, tagGeoKeys, tagNoData           = 33550, 33922, 34735, 42113

	keyModel, keyRasterType, keyGeographic, keyProjected = 1024, 1025, 2048, 3072

	unsigned, signed, floating = 1, 2, 3

	customCRS = "custom"
)

type field struct {
	size int // of each value, in bytes
	data []byte
}

// A tiff is a file's first image. x/image/tiff reads neither real numbers nor georeferencing.
type tiff struct {
	data   []byte
	order  binary.ByteOrder
	fields map[int]field
}

func (t *tiff) slice(at, n int) []byte {
	if at < 0 || n < 0 || at > len(t.data) || n > len(t.data)-at {
		return nil
	}
	return t.data[at : at+n]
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

func (t *tiff) uintAt(at, size int) int { return int(toUint(t.slice(at, size), t.order)) }

func (t *tiff) count(tag int) int { return len(t.fields[tag].data) / max(1, t.fields[tag].size) }

func (t *tiff) integer(tag, i, otherwise int) int {
	if f := t.fields[tag]; i < t.count(tag) {
		return int(toUint(f.data[i*f.size:][:f.size], t.order))
	}
	return otherwise
}

func (t *tiff) real(tag, i int) float64 { return math.Float64frombits(uint64(t.integer(tag, i, 0))) }

func parseTIFF(data []byte) (*grid, error) {
	t := &tiff{data: data, order: binary.LittleEndian, fields: map[int]field{}}
	if data[0] == 'M' {
		t.order = binary.BigEndian
	}
	if t.uintAt(2, 2) != 42 {
		return nil, errors.New("this is a BigTIFF, or no TIFF; export it as a plain GeoTIFF (BIGTIFF=NO)")
	}
	sizes := map[int]int{1: 1, 2: 1, 3: 2, 4: 4, 12: 8}
	directory := t.uintAt(4, 4)
	if t.slice(directory, 6+12*t.uintAt(directory, 2)) == nil {
		return nil, errDamaged
	}
	for i := range t.uintAt(directory, 2) {
		entry := directory + 2 + 12*i
		size := sizes[t.uintAt(entry+2, 2)]
		at, length := entry+8, size*t.uintAt(entry+4, 4)
		if length > 4 {
			at = t.uintAt(at, 4)
		}
		if t.slice(at, length) == nil {
			return nil, errDamaged
		}
		t.fields[t.uintAt(entry, 2)] = field{size, t.slice(at, length)}
	}
	if bands := t.integer(tagBands, 0, 1); bands != 1 {
		return nil, fmt.Errorf("the GeoTIFF has %d bands; export the one that you need", bands)
	}
	if t.count(tagScale) < 2 || t.count(tagTiePoint) != 6 {
		return nil, errors.New("the TIFF is rotated or has no place on the map; export it as a north-up GeoTIFF")
	}
	g := t.georeference()
	if err := g.allocate(float64(t.integer(tagWidth, 0, 0)), float64(t.integer(tagHeight, 0, 0))); err != nil {
		return nil, err
	}
	return g, t.readBlocks(g)
}

func (t *tiff) georeference() *grid {
	g := &grid{wide: t.real(tagScale, 0), tall: t.real(tagScale, 1)}
	g.left = t.real(tagTiePoint, 3) - t.real(tagTiePoint, 0)*g.wide
	g.top = t.real(tagTiePoint, 4) + t.real(tagTiePoint, 1)*g.tall
	keys := map[int]int{}
	for i := 4; i+3 < t.count(tagGeoKeys); i += 4 {
		keys[t.integer(tagGeoKeys, i, 0)] = t.integer(tagGeoKeys, i+3, 0)
	}
	const pixelIsPoint, geographic, userDefined = 2, 2, 32767
	if keys[keyRasterType] == pixelIsPoint {
		g.left, g.top = g.left-g.wide/2, g.top+g.tall/2
	}
	code := keys[keyProjected]
	if keys[keyModel] == geographic {
		code = keys[keyGeographic]
	}
	if code > 0 && code < userDefined {
		g.crs = "EPSG:" + strconv.Itoa(code)
	} else if keys[keyModel] != 0 {
		g.crs = customCRS
	}
	return g
}

func (t *tiff) noData(s samples) float64 {
	value, _ := strconv.ParseFloat(strings.Trim(string(t.fields[tagNoData].data), "\x00 "), 64) // 0 weighs nothing anyway
	if s.format == floating && s.size == 4 {
		return float64(float32(value))
	}
	return value
}
