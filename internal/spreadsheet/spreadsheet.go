// Package spreadsheet writes CSV whose text cannot turn into a formula.
package spreadsheet

import (
	"encoding/csv"
	"io"
	"regexp"
	"strings"
)

var (
	// Where the decimal mark is a comma, spreadsheets start a new cell at a semicolon, and then overlook the quotes.
	formulaStart = regexp.MustCompile(`(^|[;\t\r\n])([ "\x{a0}\x{feff}]*[-=+@＝＋－＠])`)
	negative     = regexp.MustCompile(`^-\d+(\.\d+)?$`)
)

// Defuse puts an apostrophe before text that a spreadsheet would run.
func Defuse(text string) string {
	if !strings.ContainsAny(text, "-=+@＝＋－＠") || negative.MatchString(text) {
		return text
	}
	return formulaStart.ReplaceAllString(text, "$1'$2")
}

// WriteCSV defuses every cell.
func WriteCSV(w io.Writer, rows [][]string) error {
	out := csv.NewWriter(w)
	for _, row := range rows {
		safe := make([]string, len(row))
		for i, cell := range row {
			safe[i] = Defuse(cell)
		}
		if err := out.Write(safe); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}
