package columnar

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/apache/arrow-go/v18/parquet/file"
	"github.com/apache/arrow-go/v18/parquet/metadata"
	"pgregory.net/rapid"
)

// The library's reader is the judge of these tests: it shares no code with the writer of pages.

func TestLabelsOfAnyWidthAndRunsComeBack(t *testing.T) {
	farms := make([]string, 3000)
	for i := range farms {
		farms[i] = fmt.Sprint(i)
	}
	table, path := visitsTable(farms), filepath.Join(t.TempDir(), "visits.parquet")
	rapid.Check(t, func(t *rapid.T) {
		var rows []visit
		for farm := range rapid.Int32Range(0, 2999).Draw(t, "distinct") {
			rows = append(rows, visit{Farm: farm})
		}
		for range rapid.IntRange(0, 12).Draw(t, "runs") {
			row := visit{Farm: rapid.Int32Range(-1, 2999).Draw(t, "farm")}
			rows = append(rows, slices.Repeat([]visit{row}, rapid.IntRange(1, 90).Draw(t, "length"))...)
		}
		if err := table.Write(path, rows); err != nil {
			t.Fatal(err)
		}
		if got, err := table.Read(path); err != nil || !slices.Equal(got, rows) {
			t.Fatalf("%d rows came back changed: %v", len(got), err)
		}
	})
}

func TestRowGroupsMadeSideBySideKeepTheirOrder(t *testing.T) {
	day := Int32("day", "", func(day *int32) *int32 { return day })
	table, path := Table[int32]{Columns: []Column[int32]{day}}, filepath.Join(t.TempDir(), "days.parquet")
	rows := make([]int32, 7*groupRows+1)
	for i := range rows {
		rows[i] = int32(i)
	}
	if err := table.Write(path, rows); err != nil {
		t.Fatal(err)
	}
	if got, err := table.Read(path); err != nil || !slices.Equal(got, rows) {
		t.Errorf("%d rows came back changed: %v", len(got), err)
	}
}

// Readers skip row groups by their statistics, so a wrong one loses rows silently.
func TestStatisticsBoundTheValues(t *testing.T) {
	path := filepath.Join(t.TempDir(), "visits.parquet")
	rows := []visit{
		{Day: 4, Found: 7, Head: 1 << 40, Km: math.NaN(), Note: "m"},
		{Day: -3, Head: -1, Km: 2.5, Note: "ñ"},
		{Day: 9, Found: 2, Note: "b"},
		{Day: 1, Km: 1},
	}
	if err := visitsTable([]string{"a"}).Write(path, rows); err != nil {
		t.Fatal(err)
	}
	reader, err := file.OpenParquetFile(path, false)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = reader.Close() }()
	for i, want := range []string{"-3 9 0", "2 7 2", "-1 1099511627776 0", "-0 2.5 1", "[98] [195 177] 1"} {
		column, err := reader.MetaData().RowGroup(0).ColumnChunk(i + 1)
		if err != nil {
			t.Fatal(err)
		}
		s, err := column.Statistics()
		if err != nil || s == nil {
			t.Fatalf("%s has no statistics: %v", column.PathInSchema(), err)
		}
		got := fmt.Sprintf("%v %v %d", metadata.GetStatValue(s.Type(), s.EncodeMin()), metadata.GetStatValue(s.Type(), s.EncodeMax()), s.NullCount())
		if got != want {
			t.Errorf("%s: least, greatest and nulls are %s, want %s", column.PathInSchema(), got, want)
		}
	}
}
