package table

import (
	"fmt"
	"regexp"
	"strings"
)

// These stand in a cell that has no value to give, and are treated as a spreadsheet's own errors are.
const (
	noSavedValue = "#FORMULA WITH NO SAVED VALUE!"
	listOfValues = "#LIST OF VALUES!"
	otherError   = "#ERROR!"
)

// Spreadsheets translate their errors: #REF!, #¡VALOR!, #¿NOMBRE?, #N/D. A column that is too narrow is saved as ####.
var errorCell = regexp.MustCompile(`^(#[¡¿]?\p{Lu}[\p{Lu} /_]+0?[!?]|#N/[AD]|#NV|#GETTING_DATA|###+|Err:\d{3})$`)

func isErrorCell(text string) bool {
	return text != "" && (text[0] == '#' || strings.HasPrefix(text, "Err:")) && errorCell.MatchString(text)
}

// noteErrorCell records the first error that is read in each column.
func (t *Table) noteErrorCell(c Column, text string) {
	if int(c) < len(t.header) && !t.failed[c] {
		t.failed[c] = true
		t.note(t.row, fmt.Sprintf("column %q has errors in place of values, such as %s", t.header[c], text), "read them as missing")
	}
}
