package columnar

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"syscall"
	"testing"

	"github.com/apache/arrow-go/v18/parquet/file"
	"github.com/apache/arrow-go/v18/parquet/metadata"
	"pgregory.net/rapid"
)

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

func TestRowGroupsKeepTheirOrder(t *testing.T) {
	day := Int32("day", "", func(day *int32) *int32 { return day })
	table, path := Table[int32]{Columns: []Column[int32]{day}}, filepath.Join(t.TempDir(), "days.parquet")
	rows := make([]int32, 2*groupRows+1)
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

func TestLabelsThatRepeatOrAreAllNull(t *testing.T) {
	path := filepath.Join(t.TempDir(), "labels.parquet")
	label := Label("name", "", []string{"a", "b", "a", "", "c"}, func(index *int32) *int32 { return index })
	text := Text("name", "", func(name *string) *string { return name })
	for _, c := range []struct {
		rows []int32
		want []string
	}{
		{[]int32{0, 2, -1, 1, 3, 4, 2}, []string{"a", "a", "", "b", "", "c", "a"}},
		{[]int32{-1, 3}, []string{"", ""}},
	} {
		if err := (Table[int32]{Columns: []Column[int32]{label}}).Write(path, c.rows); err != nil {
			t.Fatal(err)
		}
		if got, err := (Table[string]{Columns: []Column[string]{text}}).Read(path); err != nil || !slices.Equal(got, c.want) {
			t.Errorf("got %q, %v; want %q", got, err, c.want)
		}
	}
}

type smallDisk struct{ freeBytes int }

func (d *smallDisk) Write(p []byte) (int, error) {
	if d.freeBytes -= len(p); d.freeBytes < 0 {
		return 0, syscall.ENOSPC
	}
	return len(p), nil
}

func TestAFullDiskIsReportedWhereverItFills(t *testing.T) {
	table, oneRow := visitsTable([]string{"a"}), func(yield func(visit, error) bool) { yield(visit{}, nil) }
	roomy := smallDisk{math.MaxInt}
	if err := table.Stream(&roomy, oneRow); err != nil {
		t.Fatal(err)
	}
	for free := math.MaxInt - roomy.freeBytes - 1; free >= 0; free = free/2 - 1 {
		if err := table.Stream(&smallDisk{free}, oneRow); !errors.Is(err, syscall.ENOSPC) {
			t.Errorf("with room for %d bytes: %v", free, err)
		}
	}
}

// The footer is written last, when the memory that held a column's text has served other columns.
func TestStatisticsOfTextOutliveTheirRowGroup(t *testing.T) {
	path := filepath.Join(t.TempDir(), "notes.parquet")
	note := Text("note", "", func(note *string) *string { return note })
	rows := append(slices.Repeat([]string{"a", "b"}, groupRows/2), "y", "z")
	if err := (Table[string]{Columns: []Column[string]{note}}).Write(path, rows); err != nil {
		t.Fatal(err)
	}
	reader, err := file.OpenParquetFile(path, false)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = reader.Close() }()
	for group, want := range []string{"ab", "yz"} {
		column, err := reader.MetaData().RowGroup(group).ColumnChunk(0)
		if err != nil {
			t.Fatal(err)
		}
		s, err := column.Statistics()
		if err != nil || s == nil || string(s.EncodeMin())+string(s.EncodeMax()) != want {
			t.Errorf("row group %d is not bounded by %q: %v", group, want, err)
		}
	}
}
