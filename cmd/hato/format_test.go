package main

import (
	"crypto/sha256"
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

var realNumber = regexp.MustCompile(`\d+(\.\d+)?e[-+]?\d+|\d+\.\d+`)

// digest gives the number of a view's rows and a hash of them. Rounding lets sums differ in their last bits.
func (s study) digest(view, columns string) string {
	rows := s.sql("SELECT "+columns+" FROM "+view+" ORDER BY ALL").want(s.t, exitOK).stdout
	rounded := realNumber.ReplaceAllStringFunc(rows, func(text string) string {
		value, _ := strconv.ParseFloat(text, 64)
		return strconv.FormatFloat(value, 'g', 7, 64)
	})
	return fmt.Sprintf("%d %.8x", strings.Count(rows, "\n")-1, sha256.Sum256([]byte(rounded)))
}

// views.tsv has each view of the release that wrote the folder, its columns, and what they held.
func TestAFolderOfFormat1StillOpens(t *testing.T) {
	s := study{t, t.TempDir()}
	must(t, os.CopyFS(s.folder, os.DirFS("testdata/format-1")))
	stored := s.read("out/manifest.json")
	lines := strings.Split(strings.TrimSpace(s.read("views.tsv")), "\n")
	if len(lines) != 45 {
		t.Fatalf("views.tsv has %d views", len(lines))
	}
	for _, line := range lines {
		cells := strings.Split(line, "\t")
		if got := s.digest(cells[0], cells[1]); got != cells[2] {
			t.Errorf("%s: rows and hash are %s, and were %s", cells[0], got, cells[2])
		}
	}
	s.wantRows("SELECT area, name, sum(animals) FROM farms JOIN areas USING (area) GROUP BY ALL ORDER BY 1", "01,Poniente,3000\n02,Ñandú,2000")
	s.run("map", "--scenario", "más pruebas", "--file", s.path("risk.png")).want(t, exitOK)
	s.run("map", "--scenario", "más pruebas", "--layers", "per_farm", "--file", s.path("risk.png")).want(t, exitOK)
	s.run("map", "--scenario", "más pruebas", "--layers", "reproduction").want(t, exitFailure, "have none")
	if s.read("out/manifest.json") != stored {
		t.Error("reading the folder changed it")
	}
	s.run("run").want(t, exitOK)
	s.wantNoLitter()
}
