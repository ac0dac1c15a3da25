package columnar

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

type visit struct {
	Farm, Day, Found int32
	Head             int64
	Km               float64
	Note             string
	Done             bool
}

func visitsTable(farms []string) Table[visit] {
	return Table[visit]{Name: "visits", Columns: []Column[visit]{
		Label("farm", "", farms, func(v *visit) *int32 { return &v.Farm }),
		Date("day", "", func(v *visit) *int32 { return &v.Day }),
		Positive("found", "", func(v *visit) *int32 { return &v.Found }),
		Int64("head", "", func(v *visit) *int64 { return &v.Head }),
		Float("km", "", func(v *visit) *float64 { return &v.Km }),
		Text("note", "", func(v *visit) *string { return &v.Note }),
		Bool("done", "", func(v *visit) *bool { return &v.Done }),
	}}
}

func TestRowsComeBackAsWritten(t *testing.T) {
	table, path := visitsTable([]string{"a", "ñ", "007"}), filepath.Join(t.TempDir(), "visits.parquet")
	rapid.Check(t, func(t *rapid.T) {
		rows := rapid.SliceOf(rapid.Make[visit]()).Draw(t, "rows")
		for i := range rows {
			rows[i].Farm = rapid.Int32Range(-1, 2).Draw(t, "farm")
		}
		if err := table.Write(path, rows); err != nil {
			t.Fatal(err)
		}
		if got, err := table.Read(path); err != nil || !slices.Equal(got, rows) {
			t.Fatalf("got %v, %v", got, err)
		}
	})
}

func TestEachBatchHasItsOwnDictionary(t *testing.T) {
	farms := make([]string, 50_000)
	for i := range farms {
		farms[i] = fmt.Sprint("farm-", i)
	}
	table, path := visitsTable(farms), filepath.Join(t.TempDir(), "visits.parquet")
	writer, err := table.Create(path)
	if err != nil {
		t.Fatal(err)
	}
	rows := make([]visit, 3*groupRows+7)
	for i := range rows {
		rows[i] = visit{Farm: int32(i / 9), Found: int32(i % 3)}
		if i/groupRows == 1 {
			rows[i].Farm = -1
		}
		if err := writer.Append(rows[i]); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := os.Stat(path); err == nil {
		t.Error("the file appeared before Commit")
	}
	if err := writer.Commit(); err != nil {
		t.Fatal(err)
	}
	if got, err := table.Read(path); err != nil || !slices.Equal(got, rows) {
		t.Errorf("%d rows came back changed: %v", len(got), err)
	}
}

func TestReadRefusesAnotherFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "visits.parquet")
	if err := visitsTable([]string{"a"}).Write(path, []visit{{}}); err != nil {
		t.Fatal(err)
	}
	for want, table := range map[string]Table[visit]{
		`column "farm": unknown value "a"`: visitsTable([]string{"b"}),
		`no column "km" of type int32`:     {Columns: []Column[visit]{Int32("km", "", func(v *visit) *int32 { return &v.Day })}},
	} {
		if _, err := table.Read(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
