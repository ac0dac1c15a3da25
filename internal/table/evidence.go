package table

import (
	"fmt"
	"strings"
)

const (
	anyColumn    Column = -2 // asks for the evidence of the whole file
	disagreement        = "?"
)

// evidence is what a column's cells say about a way of writing: "" for nothing, or when they disagree.
// The file is read a second time, and only when a cell could be read two ways.
func (t *Table) evidence(known map[Column]string, c Column, what string, shows func(*Table, Column) string) string {
	if answer, asked := known[c]; asked {
		return strings.TrimPrefix(answer, disagreement)
	}
	known[c] = ""
	again, err := Open(t.path, t.options)
	if err != nil {
		return ""
	}
	defer func() { _ = again.Close() }()
	var answer, example string
	first, last, subject := c, c, "some counts"
	if c == anyColumn {
		first, last = 0, Column(len(t.header)-1)
	} else {
		subject = fmt.Sprintf("column %q has values that", t.header[c])
	}
	for again.Next() {
		for at := first; at <= last; at++ {
			switch shown := shows(again, at); {
			case shown == "" || shown == answer:
			case answer != "":
				known[c] = disagreement
				return ""
			default:
				answer, example = shown, fmt.Sprintf("%q in row %d", again.Text(at), again.row)
			}
		}
	}
	if known[c] = answer; answer != "" {
		t.note(0, subject+" read two ways", fmt.Sprintf("took %s = %q from %s", what, answer, example))
	}
	return answer
}

// decimalShown returns the decimal mark that a number's spelling proves, if any.
func decimalShown(text string) string {
	last := strings.LastIndexAny(text, ".,")
	if last < 0 || twoReadings.MatchString(text) {
		return ""
	}
	if _, ok := parseNumber(text); !ok {
		return ""
	}
	mark := text[last : last+1]
	if strings.Count(text, mark) > 1 {
		return strings.Replace(".,", mark, "", 1)
	}
	return mark
}

func (t *Table) decimalOfCell(c Column) string {
	if !strings.ContainsAny(t.Text(c), ".,") {
		return ""
	}
	if mark := decimalShown(withoutFootnoteMark(t.Text(c))); mark != "" && !t.storedAsNumber(c) {
		return mark
	}
	return ""
}

// storedAsNumber reports whether the format itself says that the cell is a number.
func (t *Table) storedAsNumber(c Column) bool {
	_, plainText := t.source.(*delimited)
	return !plainText && t.source.pointIsDecimal(t.row, c)
}

func (t *Table) orderOfCell(c Column) string {
	m := yearLast.FindStringSubmatch(t.Text(c))
	switch {
	case m == nil || digits(m[1]) > 12 == (digits(m[2]) > 12):
		return ""
	case digits(m[1]) > 12:
		return string(DayFirst)
	}
	return string(MonthFirst)
}
