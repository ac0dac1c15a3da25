package geofile

import (
	"io"

	"github.com/paulmach/orb/encoding/wkb"

	"github.com/hato-epi/hato/internal/columnar"
)

// With no "crs", GeoParquet 1.1 means longitude and latitude on WGS84.
const geoParquetFooter = `{"version":"1.1.0","primary_column":"geometry","columns":{"geometry":` +
	`{"encoding":"WKB","geometry_types":["MultiPolygon"],"orientation":"counterclockwise"}}}`

func (l layer) writeGeoParquet(out io.Writer) error {
	var columns []columnar.Column[feature]
	if l.ofAreas {
		columns = append(columns,
			columnar.Text("area", "The area's code.", func(f *feature) *string { return &f.code }),
			columnar.Text("name", "Its name.", func(f *feature) *string { return &f.name }))
	}
	if l.hasProvinces {
		columns = append(columns, columnar.Text("province", "The province.", func(f *feature) *string { return &f.province }))
	}
	columns = append(columns, columnar.Float("value", "What the map shows.", func(f *feature) *float64 { return &f.value }))
	if l.classed {
		columns = append(columns, columnar.Whole("class", "The value's class in the map's legend.", func(f *feature) *float64 { return &f.class }))
	}
	columns = append(columns, columnar.Bytes("geometry", "The outline, as WKB.", appendShape, nil))
	table := columnar.Table[feature]{Name: l.name, Description: l.name, Columns: columns, Metadata: map[string]string{"geo": geoParquetFooter}}
	return table.Stream(out, l.features)
}

func appendShape(buffer []byte, f *feature) []byte {
	if len(f.shape) == 0 {
		return buffer
	}
	return append(buffer, wkb.MustMarshal(f.shape)...)
}
