package main

import (
	"archive/zip"
	"os"
	"strings"
	"testing"
)

// wantRefusal runs a project with 2 GB of memory at most, which nothing past a limit would fit in.
func (s study) wantRefusal(want string) {
	s.t.Helper()
	process := s.external("sh", "-c", `ulimit -d 2000000 && exec "$0" run "$1" --workers 2`, testBinary(s.t), s.folder)
	if output, _ := process.CombinedOutput(); process.ProcessState.ExitCode() != exitFailure || !strings.Contains(string(output), want) {
		s.t.Errorf("want %q, got exit code %d and\n%.1000s", want, process.ProcessState.ExitCode(), output)
	}
}

func TestTablesPastALimitAreRefused(t *testing.T) {
	s := newDemo(t, quickScenario)
	census := s.read("census.csv")
	for want, text := range map[string]string{
		"over 50 million farms":                  strings.Replace(census, "572,39,", "900000000,60000000,", 1),
		"over 100 million rows":                  census + strings.Repeat("\n", 100_000_001),
		"row 42: the row is over the limit of 2": census + `"` + strings.Repeat("x", 3<<20),
		"16,384 cells":                           census + strings.Repeat(",", 20_000),
	} {
		s.write("census.csv", text)
		s.wantRefusal(want)
	}
	workbook, err := os.Create(s.path("census.xlsx"))
	must(t, err)
	archive := zip.NewWriter(workbook)
	_, err = archive.CreateRaw(&zip.FileHeader{Name: "xl/styles.xml", UncompressedSize64: 5 << 30})
	must(t, err)
	must(t, archive.Close())
	must(t, workbook.Close())
	s.edit("census.csv", "census.xlsx")
	s.wantRefusal("unpacks to over 1 GiB")
	must(t, os.Truncate(s.path("districts.geojson"), 3<<30))
	s.wantRefusal("over 2 GiB")
}

func TestSettingsPastALimitAreRefused(t *testing.T) {
	s := newDemo(t, quickScenario)
	project := s.read("hato.toml")
	for want, setting := range map[string]string{
		"the most allowed is 36500": "stop.max_days = 2000000000",
		"nested more than":          "x = " + strings.Repeat("[", 1_000_000),
		"at most 4 MiB":             strings.Repeat("#", 5<<20),
		"disabled by configuration": `index.where = "animals < (SELECT count(*) FROM read_text('` + s.path("census.csv") + `'))"`,
		"one condition":             `index.where = "true) FROM farms; COPY farms TO '` + s.path("copy.csv") + `'; SELECT (1"`,
	} {
		s.write("hato.toml", strings.Replace(project, "iterations = 25", setting, 1))
		s.wantRefusal(want)
	}
	s.write("hato.toml", strings.Replace(project, "cell_km = 4\nbandwidth_km = 12", "cell_km = 0.001\nbandwidth_km = 0.1", 1))
	s.wantRefusal("the grid would be")
}

func TestMovementsPastALimitAreRefused(t *testing.T) {
	s := newDemo(t, quickScenario)
	s.edit("[gravity]\nshipments_per_year = 12000\ndistance_scale_km = 20",
		"[[movements]]\npath = 'totals.csv'\nlevel = 'area'\norigin = 'from'\ndestination = 'to'\nmonth = 'month'\nanimals = 'head'")
	const header, row = "from,to,month,head\n", "0101,0102,2025-01,5\n"
	s.write("totals.csv", header+"0101,0102,2025-01,2000000000\n")
	s.wantRefusal("row 2: the totals come to over 50 million shipments")
	s.write("totals.csv", header+row+"0101,0102,1905-01,5\n")
	s.wantRefusal("from 1905-01-01 (totals.csv, row 3)")
	s.write("totals.csv", header+strings.Repeat(row, 100)+"0101,0102,2052-01,5\n")
	s.run("network").want(t, exitOK, "pause for over a quarter")
	s.wantRows("SELECT count(*) FROM data_issues WHERE action LIKE '%2052-01-01 (totals.csv, row 102)'", "1")
}
