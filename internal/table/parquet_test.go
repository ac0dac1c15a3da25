package table

import (
	"bytes"
	"errors"
	"testing"

	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/file"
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
