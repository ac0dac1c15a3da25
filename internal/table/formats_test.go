package table

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"strings"
	"testing"
)

func gzipped(text string) string {
	var content bytes.Buffer
	writer := gzip.NewWriter(&content)
	_, _ = writer.Write([]byte(text))
	_ = writer.Close()
	return content.String()
}

func TestTextFormats(t *testing.T) {
	const records = `[{"id": 101.0, "head": 5}, {"more": [1], "head": "6", "id": "b"}]`
	for content, want := range map[string]string{
		records: "2=101:5 3=b:6.",
		`{"n": 2, "fields": [{"name": "id"}], "result": {"rows": ` + records + `}}`: "2=101:5 3=b:6.",
		`{"features": [{"attributes": {"id": 1, "head": 5}}]}`:                      "2=1:5.",
		"{\"id\":1,\"x\":[{\"y\":1}],\"head\":5}\n{\"id\":2,\"head\":6}\n":          "2=1:5 3=2:6.",
		`[["id", "head"], ["a", 5]]`:                                                "2=a:5.",
		`[{"id": 1, "head": 1.250}]`:                                                "whole number",
		`[{"id": 1, "head": 5, "head": 6}]`:                                         "twice",
		records[:len(records)-1]:                                                    "not a readable JSON",
		records + "]":                                                               "not a readable JSON",
		strings.Repeat("[", 200):                                                    "100 levels",
		"unit,id\\time\thead \t2020 \nHD,a\t210 ep\t1\nHD,b\t: c\t2\n":              "2=a:210 3=b:missing.",
		"id\thead\n#N/A\t5\n#12\t#¡DIV/0!\n":                                        "2=:5 3=#12:missing.",
	} {
		expect(t, content, readAll(write(t, "t.txt", content), idAndHead, idWithHead), want)
		expect(t, content, readAll(write(t, "t.gz", gzipped(content)), idAndHead, idWithHead), want)
	}
	cut := gzipped("id,head\na,1\n")
	expect(t, "cut", readAll(write(t, "t.gz", cut[:len(cut)-4]), idAndHead, idWithHead), "not a readable gzip")
}

func TestScaleIn(t *testing.T) {
	for want, texts := range map[float64][]string{
		1000: {
			"(Miles de unidades)", "Existencias en miles de cabezas", "Efetivo (Mil cabeças)", "1000 Head", "1000 An", "THS_HD",
			"cattle ('000)", "Cattle, thousand head", "cattle_thousands", "en milliers de têtes", "Bovinos (miles)",
			"head x 1,000", "Livestock in thousands, 2020", "Cattle 2020 - 1 000 head", "em milhares",
		},
		1e6: {"million head", "Millones de cabezas", "(em milhões)"},
		0: {
			"cattle", "De 501 a 1000 cabezas", "501-1000 head", "1000 cabezas y más", "más de mil cabezas", "cases per 1000 head",
			"farms within 10 miles", "miles de toneladas", "millones de soles", "1000+", "Total 25.000", "over 1,000 head",
			"Thousand Oaks", "familias", "1000",
		},
	} {
		for _, text := range texts {
			if got := ScaleIn(text); got != want {
				t.Errorf("%q: got %v, want %v", text, got, want)
			}
		}
	}
}

func TestCountsAndTheirKeys(t *testing.T) {
	for _, c := range []struct {
		content, want string
		options       Options
	}{
		{"(Miles)\nid,head\na,2\n", "set scale = 1000", Options{}},
		{"million head\nid,head\na,2\n", "set scale = 1000000", Options{HeaderRow: 2}},
		{"id,head\n,(thousands)\na,2\n", "set scale = 1000", Options{HeaderRows: 2}},
		{"id,unit,head\na,THS_HD,2\n", "set scale = 1000", Options{}},
		{"id,head\na,2\nNota: cifras en miles\n", "set scale = 1000", Options{}},
		{"id,head\na,2.5\n", "set scale = 1000", Options{}},
		{"id,unit,head\na,THS_HD,2\nb,HD,9\n", "filter key", Options{Scale: 1000}},
		{"(Miles)\nid,head\na,2\n", "3=a:2.", Options{Scale: 1}},
		{"(Miles)\nid,head\na,5.6037\nb,1.250\n", "3=a:5604 4=b:1250.", Options{Scale: 1000}},
		{"id,head\na,\"1,250\"\nb,\"2,000\"\n", "2=a:1250 3=b:2000.", Options{}},
		{"id;head;lat\na;1.250;-4,5\n", "2=a:1250.", Options{}},
		{"id,head,lat\na,1.000,-4.5\n", "set decimal", Options{}},
		{"id,head\na,1\n\"junk\n", "2=a:1.", Options{LastRow: 2}},
		{"title\nid,head\na,1\n", "last_row leaves no row", Options{LastRow: 2}},
		{"id,2019,2020\nid,head,head\na,1,2\n", `"2019 / head" (or "$B") or "2020 / head" (or "$C")`, Options{}},
		{"id,2019,2020\nid,head,head\na,1,2\n", "3=a:2.", Options{Want: []string{"id", "2020 / head"}}},
		{"id,2019,2020\nid,head,head\na,1,2\n", "3=a:2.", Options{Want: []string{"id", "$C"}}},
	} {
		if c.options.Want == nil {
			c.options.Want = idAndHead.Want
		}
		expect(t, c.content, readAll(write(t, "t.csv", c.content), c.options, idWithHead), c.want)
	}
	farms := readAll(write(t, "t.csv", "(Miles)\nid,n\na,2\n"), Options{Want: []string{"n"}, Scale: 1000}, (*Table).UnscaledCount)
	expect(t, "farms", farms, "3=2.")
}

func TestTwoDigitYears(t *testing.T) {
	path := write(t, "t.csv", "v\n19-Oct-24\n03/04/68\n3 ene 69\n")
	got := readAll(path, Options{Want: []string{"v"}, DateOrder: DayFirst}, day)
	expect(t, "days", got, "2=2024-10-19 3=2068-04-03 4=1969-01-03.")
}

func TestTitlesAreListed(t *testing.T) {
	titles := func(t *Table, _ Column) (string, error) { return fmt.Sprint(t.Titles(), t.Issues()[0].Problem), nil }
	got := readAll(write(t, "t.csv", "Census,2020\nCattle\nid,head\na,1\n"), idAndHead, titles)
	expect(t, "titles", got, "[Census; 2020 Cattle]there is text above the header: Census; 2020 | Cattle")
}
