package table

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

func write(tb testing.TB, name, content string) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		tb.Fatal(err)
	}
	return path
}

// readAll returns "row=value" for the last wanted column, or the error met instead.
func readAll[T any](path string, options Options, read func(*Table, Column) (T, error)) string {
	t, err := Open(path, options)
	if err != nil {
		return err.Error()
	}
	defer func() { _ = t.Close() }()
	column, err := t.Column(options.Want[len(options.Want)-1])
	var got []string
	for err == nil && t.Next() {
		var value T
		value, err = read(t, column)
		got = append(got, fmt.Sprint(t.Row(), "=", value))
	}
	if err == nil {
		err = t.Err()
	}
	if err != nil {
		return err.Error()
	}
	return strings.Join(got, " ") + "."
}

func day(t *Table, c Column) (string, error) {
	date, err := t.Date(c)
	return date.Format(time.DateOnly), err
}

func expect(t *testing.T, input, got, want string) {
	t.Helper()
	if !strings.Contains(got, want) {
		t.Errorf("%q: got %s, want %s", input, got, want)
	}
}

func TestLayouts(t *testing.T) {
	for content, want := range map[string]string{
		"code,año\na,1\nb,2\n":                             "2=1 3=2.",
		"\ufeffTitle, 2023\n\n CODE ;ANO\r\n;\r\na;1\r\n":  "5=1.",
		"code\ta\xf1o\na\t1\n":                             "2=1.",
		"\xff\xfec\x00o\x00d\x00e\x00,\x00a\x00n\x00o\x00": ".",
		"code,año\n\"a\nb\",1\nc,2,\n":                     "2=1 3=2.",
		"code,anio\na,1\n":                                 `row 1: there is no column "año"; did you mean "anio"?`,
		"code,año,año\n":                                   "columns 2 and 3 are both named",
		"code,año\na,1,234\n":                              "row 2: the row has more cells than the header",
		"code,año\n\"a,1\nb,2\n":                           "row 2: a quotation mark is out of place",
		"code,año\na\n":                                    `row 2, column "año": the cell is empty`,
		"Code_,a\xc3\xb1o\xa0\na,1\n":                      "2=1.",
		"sep=:\ncode:año\na:1\n":                           "2=1.",
		"code,año\ra,1\r":                                  "2=1.",
		"c\x00o\x00d\x00e\x00,\x00a\x00n\x00o\x00":         ".",
		"code,Head,\n,mes,año 1/\na,5,1\n":                 "3=1.",
		"code,año\na,1\ncode,año\nb,2\nFuente: X\n":        "2=1 4=2.",
		"PK\x03\x04\x00":                                   "not a text table",
		"\n":                                               "the table is empty",
	} {
		got := readAll(write(t, "t.csv", content), Options{Want: []string{"code", "año"}}, (*Table).Count)
		if expect(t, content, got, want); want == "." && got != want {
			t.Errorf("%q: %s", content, got)
		}
	}
}

func TestFileRefusals(t *testing.T) {
	for path, want := range map[string]string{
		"absent.csv": "no such file", "absent.xlsx": "no such file", write(t, "old.xls", "\x09\x04\x06\x00"): "cannot be read",
		write(t, "text.xlsx", "a,b"): "not a readable xlsx",
	} {
		expect(t, path, readAll(path, Options{Want: []string{"a"}}, day), want)
	}
	expect(t, "sheet", readAll(write(t, "a.csv", "a"), Options{Sheet: "x"}, day), "only workbooks have sheets")
}

func TestCells(t *testing.T) {
	options := Options{Want: []string{"k", "v"}}
	file := func(cells string) string {
		return write(t, "t.csv", "k;v\nx;"+strings.ReplaceAll(cells, "|", "\nx;"))
	}
	for cell, want := range map[string]string{
		"12": "=12.", "12.0": "=12.", "1e3": "=1000.", "1,234,567": "=1234567.", "1.234.567": "=1234567.", "1 234": "=1234.",
		"1.000": "decimals or for thousands", "1,234": "decimals or for thousands", "2.5": "whole number", "-1": "negative",
		"1.000|1.234.567": "2=1000 ", "1.000|1.234.567|1,234,567": "set decimal", "12 1/": "=12.", "...": "withheld",
		"1e30": "too large", "NaN": "not a number", "0x10": "not a number", "1e999": "not a number", "-": "not a number", "1,2,3": "not a number",
	} {
		expect(t, cell, readAll(file(cell), options, (*Table).Count), want)
	}
	for cell, want := range map[string]string{"-4,5": "=-4.5.", "0.125": "=0.125.", "1.234,5": "=1234.5.", "1.234": "or for thousands"} {
		expect(t, cell, readAll(file(cell), options, (*Table).Number), want)
	}
	for cell, want := range map[string]string{
		"2023-04-03": "=2023-04-03.", "2023/4/3 23:10": "=2023-04-03.", "20230403": "=2023-04-03.", "13/04/2023": "=2023-04-13.",
		"04/13/2023": "=2023-04-13.", "03/04/2023": "day or the month", "13/04/2023|04/14/2023": "both day-first and month-first",
		"2023-02-30": "no such day", "45000": "=2023-03-15.", "450": "not a date", "03/04/2023|13/04/2023": "2=2023-04-03",
		"3 de março de 2023": "=2023-03-03.", "03-DIC-2023 10:00": "=2023-12-03.", "Apr 3, 2023": "=2023-04-03.", "3/4/23": "set date_order", "": "empty",
	} {
		expect(t, cell, readAll(file(cell), options, day), want)
	}
	options.DateOrder = DayFirst
	expect(t, "dmy", readAll(file("03/04/2023"), options, day), "=2023-04-03.")
}

func TestWorkbook(t *testing.T) {
	book, path := excelize.NewFile(), filepath.Join(t.TempDir(), "t.xlsx")
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	_, err := book.NewSheet("Datos")
	must(err)
	must(book.SetSheetRow("Sheet1", "A1", &[]string{"text"}))
	must(book.SetSheetRow("Datos", "A1", &[]string{"Title"}))
	must(book.SetSheetRow("Datos", "B3", &[]string{" Fecha", "km", "text"}))
	must(book.SetSheetRow("Datos", "B6", &[]any{time.Date(2023, 4, 3, 23, 0, 0, 0, time.UTC), 1.234, "1.234"}))
	must(book.SaveAs(path))
	number := (*Table).Number
	expect(t, "date", readAll(path, Options{Want: []string{"fecha"}}, day), "6=2023-04-03.")
	expect(t, "number", readAll(path, Options{Want: []string{"km"}}, number), "6=1.234.")
	expect(t, "text", readAll(path, Options{Sheet: "DATOS", Want: []string{"text"}}, number), `sheet "Datos", row 6, column "text", value "1.234"`)
	expect(t, "two sheets", readAll(path, Options{Want: []string{"text"}}, number), "name one with the sheet key")
	expect(t, "no sheet", readAll(path, Options{Sheet: "Dato"}, number), `did you mean "Datos"`)
	book = excelize.NewFile()
	must(book.SetSheetName("Sheet1", "Datos"))
	must(book.SetSheetRow("Datos", "D3", &[]string{"head", "area"}))
	must(book.SetSheetCol("Datos", "D5", &[]int{1, 2}))
	must(book.SetCellStr("Datos", "E5", "Lima"))
	must(book.MergeCell("Datos", "E5", "E6"))
	style, err := book.NewStyle(&excelize.Style{Alignment: &excelize.Alignment{Horizontal: "left", Indent: 2}})
	must(err)
	must(book.SetCellStyle("Datos", "E5", "E6", style))
	must(book.SaveAs(filepath.Join(filepath.Dir(path), "merged.xlsx")))
	label := func(t *Table, c Column) (string, error) { return fmt.Sprint(t.Indent(c), t.Label(c)), nil }
	expect(t, "merged", readAll(filepath.Join(filepath.Dir(path), "merged.xlsx"), Options{Want: []string{"area"}}, label), "5=2Lima 6=2Lima.")
}

func FuzzTable(f *testing.F) {
	for _, seed := range []string{"k;v\na;1.000\nb;2,5\n", "sep=|\nk|v\na|3 abr 2023", "k,\n,v\n1/ note\n-,01/02/2023", "\xff\xfek\x00"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		table, err := Open(write(t, "t.csv", content), Options{Want: []string{"k", "v"}})
		if err != nil {
			return
		}
		defer func() { _ = table.Close() }()
		for table.Next() {
			_, _ = table.Date(1)
			if n, err := table.Count(1); err == nil && (n < 0 || table.Mark(1) != NoMark) {
				t.Errorf("%q was counted as %d", table.Text(1), n)
			}
		}
	})
}

func BenchmarkMillionCertificates(b *testing.B) {
	path := write(b, "t.csv", "origin,destination,date,head\n"+strings.Repeat("05001-00012,05002-00345,2023-04-03,17\n", 1e6))
	for b.Loop() {
		t, err := Open(path, Options{})
		for err == nil && t.Next() {
			if _, err = t.Date(2); err == nil {
				_, err = t.Count(3)
			}
		}
		if err != nil || t.Close() != nil {
			b.Fatal(err)
		}
	}
}

func TestAScaleThatMultipliesNothingIsRecorded(t *testing.T) {
	table, err := Open(write(t, "t.csv", "head\n2\n"), Options{Scale: 1000})
	if err != nil || !table.Next() {
		t.Fatal(err)
	}
	defer func() { _ = table.Close() }()
	if issues := table.Issues(); len(issues) != 1 || !strings.Contains(issues[0].Problem, "scale") {
		t.Errorf("before any count: %v", issues)
	}
	if n, _ := table.Count(0); n != 2000 || table.Issues() != nil {
		t.Errorf("after counting %d: %v", n, table.Issues())
	}
}
