package columnar

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/metadata"
	"github.com/klauspost/compress/zstd"
)

// A chunk is one column of one row group, as it lies in the file: a dictionary page, if any, and a data page.
// Pages are made here because the library's writer hashes every label anew, which takes longer than simulating it.
type chunk struct {
	pages             []byte
	dictionaryBytes   int // where the data page starts
	uncompressedBytes int
	statistics        metadata.EncodedStatistics
}

// A draft is the memory in which chunks are made, reused from column to column and from file to file.
type draft struct {
	present    []byte // a bit for each row, clear for NULL
	nulls      int
	values     []byte // those that are not NULL, encoded
	dictionary dictionary
	// least and greatest are nil where they are not known.
	least, greatest []byte

	page, compressed []byte
	compressor       *zstd.Encoder
}

var drafts = sync.Pool{New: func() any {
	// Only an invalid option fails.
	compressor, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1),
		zstd.WithEncoderCRC(false), zstd.WithAllLitEntropyCompression(true), zstd.WithWindowSize(1<<20))
	return &draft{compressor: compressor}
}}

func (d *draft) reset(rows int) {
	d.present = resized(d.present, (rows+7)/8)
	for i := range d.present {
		d.present[i] = 0xff
	}
	d.nulls, d.values, d.least, d.greatest = 0, d.values[:0], nil, nil
	d.dictionary.used = d.dictionary.used[:0]
}

func resized[T any](s []T, length int) []T { return slices.Grow(s[:0], length)[:length] }

func (d *draft) setNull(row int) {
	d.present[row>>3] &^= 1 << (row & 7)
	d.nulls++
}

var errPageTooLarge = errors.New("more than 2 GB of values in one row group")

// finish compresses what an encoder left in the draft.
func (d *draft) finish(c *chunk, rows int) error {
	if max(len(d.values), len(d.dictionary.page)) > math.MaxInt32-1<<20 {
		return errPageTooLarge
	}
	*c = chunk{pages: c.pages[:0]}
	c.statistics.SetNullCount(int64(d.nulls))
	if d.least != nil {
		c.statistics.SetMin(d.least).SetMax(d.greatest)
	}
	encoding := parquet.Encodings.Plain
	if entries := len(d.dictionary.used); entries > 0 {
		d.addPage(c, dictionaryPage, d.dictionary.page, entries, int(parquet.Encodings.Plain))
		c.dictionaryBytes, encoding = len(c.pages), parquet.Encodings.RLEDict
	}
	page := append(d.page[:0], 0, 0, 0, 0)
	if d.nulls == 0 {
		page = appendRun(page, 1, rows, 1)
	} else {
		page = append(appendPackedHeader(page, len(d.present)), d.present...)
	}
	binary.LittleEndian.PutUint32(page, uint32(len(page)-4))
	page = append(page, d.values...)
	d.page = page
	d.addPage(c, dataPage, page, rows, int(encoding), int(parquet.Encodings.RLE), int(parquet.Encodings.RLE))
	return nil
}

// A pageKind is a PageType of parquet.thrift, with the number of the PageHeader field that describes such a page.
type pageKind struct{ pageType, field int }

var (
	dataPage       = pageKind{0, 5}
	dictionaryPage = pageKind{2, 7}
)

// addPage appends a PageHeader, in Thrift's compact protocol, and the compressed page.
// The details are the first fields of the header of that kind of page.
func (d *draft) addPage(c *chunk, kind pageKind, page []byte, details ...int) {
	const nextInt32, structure, stop = 0x15, 0x0c, 0
	d.compressed = d.compressor.EncodeAll(page, d.compressed[:0])
	start, common := len(c.pages), [...]int{kind.pageType, len(page), len(d.compressed)}
	for _, value := range common {
		c.pages = binary.AppendVarint(append(c.pages, nextInt32), int64(value))
	}
	c.pages = append(c.pages, byte((kind.field-len(common))<<4|structure))
	for _, value := range details {
		c.pages = binary.AppendVarint(append(c.pages, nextInt32), int64(value))
	}
	c.pages = append(c.pages, stop, stop)
	c.uncompressedBytes += len(c.pages) - start + len(page)
	c.pages = append(c.pages, d.compressed...)
}

// describe tells the file's footer of a chunk that starts at offset.
func (c *chunk) describe(footer *metadata.ColumnChunkMetaDataBuilder, rows int, offset int64) error {
	info := metadata.ChunkMetaInfo{
		NumValues: int64(rows), IndexPageOffset: -1, DataPageOffset: offset + int64(c.dictionaryBytes),
		CompressedSize: int64(len(c.pages)), UncompressedSize: int64(c.uncompressedBytes),
	}
	onePage := func(encoding parquet.Encoding) map[parquet.Encoding]int32 {
		return map[parquet.Encoding]int32{encoding: 1}
	}
	pages := metadata.EncodingStats{DataEncodingStats: onePage(parquet.Encodings.Plain)}
	if c.dictionaryBytes > 0 {
		info.DictPageOffset = offset
		pages = metadata.EncodingStats{DictEncodingStats: pages.DataEncodingStats, DataEncodingStats: onePage(parquet.Encodings.RLEDict)}
	}
	c.statistics.Signed = footer.Descr().PhysicalType() != parquet.Types.ByteArray
	c.statistics.ApplyStatSizeLimits(int(parquet.DefaultMaxStatsSize))
	footer.SetStats(c.statistics)
	return footer.Finish(info, c.dictionaryBytes > 0, false, pages)
}
