package export

import (
	"encoding/binary"
	"fmt"
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"

	"github.com/hato-epi/hato/internal/columnar"
)

const (
	geometryColumn = "geometry"
	geoParquetKey  = "geo"
)

// geoParquet returns the metadata of GeoParquet 1.1. With no "crs" it means longitude and latitude on WGS84.
func geoParquet(geometryType string) string {
	return fmt.Sprintf(`{"version":"1.1.0","primary_column":%[1]q,"columns":{%[1]q:{"encoding":"WKB","geometry_types":[%[2]q]}}}`,
		geometryColumn, geometryType)
}

// pointColumn encodes by hand, because the library allocates for every point.
func pointColumn[R any](point func(*R) orb.Point) columnar.Column[R] {
	put := func(buffer []byte, row *R) []byte {
		const littleEndianPoint = "\x01\x01\x00\x00\x00"
		buffer = append(buffer, littleEndianPoint...)
		for _, coordinate := range point(row) {
			buffer = binary.LittleEndian.AppendUint64(buffer, math.Float64bits(coordinate))
		}
		return buffer
	}
	return columnar.Bytes(geometryColumn, "The place, as WKB.", put, nil)
}

func shapeColumn[R any](shape func(*R) *orb.MultiPolygon) columnar.Column[R] {
	put := func(buffer []byte, row *R) []byte {
		if len(*shape(row)) == 0 {
			return buffer
		}
		return append(buffer, wkb.MustMarshal(*shape(row))...)
	}
	take := func(row *R, value []byte) error {
		if len(value) == 0 {
			return nil
		}
		return wkb.Scanner(shape(row)).Scan(value)
	}
	return columnar.Bytes(geometryColumn, "The outline, as WKB.", put, take)
}
