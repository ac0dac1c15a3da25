package table

import (
	"bytes"
	"errors"
	"testing"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/memory"
	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/file"
	"github.com/apache/arrow-go/v18/parquet/pqarrow"
	"github.com/apache/arrow-go/v18/parquet/schema"
)

func TestParquet(t *testing.T) {
	fields := schema.FieldList{
		schema.MustPrimitive(schema.NewPrimitiveNodeLogical("fecha", parquet.Repetitions.Required, schema.DateLogicalType{}, parquet.Types.Int32, 0, -1)),
		schema.NewFloat64Node("km", parquet.Repetitions.Optional, -1),
	}
	var content bytes.Buffer
	writer := file.NewParquetWriter(&content, schema.MustGroup(schema.NewGroupNode("t", parquet.Repetitions.Required, fields, -1)))
	for range 2 {
		group, err := writer.AppendRowGroupChecked()
		if err != nil {
			t.Fatal(err)
		}
		dates, _ := group.NextColumn()
		_, datesErr := dates.(*file.Int32ColumnChunkWriter).WriteBatch([]int32{0, 365}, nil, nil)
		km, _ := group.NextColumn()
		_, kmErr := km.(*file.Float64ColumnChunkWriter).WriteBatch([]float64{1.234}, []int16{0, 1}, nil)
		if err := errors.Join(datesErr, kmErr, group.Close()); err != nil {
			t.Fatal(err)
		}
	}
	if err := writer.Close(); err != nil {
		t.Fatal(err)
	}
	path := write(t, "t.parquet", content.String())
	expect(t, "dates", readAll(path, Options{Want: []string{"Fecha"}}, day), "2=1970-01-01 3=1971-01-01 4=1970-01-01 5=1971-01-01.")
	orNull := func(t *Table, c Column) (float64, error) {
		if t.Mark(c) == Empty {
			return -1, nil
		}
		return t.Number(c)
	}
	expect(t, "nulls", readAll(path, Options{Want: []string{"km"}}, orNull), "2=-1 3=1.234 4=-1 5=1.234.")
	expect(t, "text", readAll(write(t, "t.parquet", "a,b"), Options{}, day), "not a readable Parquet")
}

func TestParquetIDs(t *testing.T) {
	for _, c := range []struct {
		kind        arrow.DataType
		value, want string
	}{
		{&arrow.Decimal128Type{Precision: 30, Scale: 3}, `"100.000"`, "2=100."},
		{&arrow.Decimal128Type{Precision: 9, Scale: 3}, `"-74.500"`, "2=-74.5."},
		{arrow.PrimitiveTypes.Uint32, "4000000000", "2=4000000000."},
		{arrow.PrimitiveTypes.Uint64, `"18000000000000000000"`, "2=18000000000000000000."},
		{arrow.PrimitiveTypes.Float32, "1073741824", "2=1073741824."},
		{arrow.PrimitiveTypes.Float64, "51000123.0", "2=51000123."},
	} {
		fields := arrow.NewSchema([]arrow.Field{{Name: "id", Type: c.kind}}, nil)
		rows, err := array.TableFromJSON(memory.DefaultAllocator, fields, []string{`[{"id": ` + c.value + `}]`})
		if err != nil {
			t.Fatal(err)
		}
		var content bytes.Buffer
		if err := pqarrow.WriteTable(rows, &content, 10, nil, pqarrow.DefaultWriterProps()); err != nil {
			t.Fatal(err)
		}
		text := func(t *Table, c Column) (string, error) { return t.Text(c), nil }
		expect(t, c.value, readAll(write(t, "t.parquet", content.String()), Options{Want: []string{"id"}}, text), c.want)
	}
}
