package table

import (
	"regexp"
	"slices"
	"strings"
)

var (
	monthNames = [12]string{
		"january enero janeiro", "february febrero fevereiro", "march marzo marco", "april abril", "may mayo maio", "june junio junho",
		"july julio julho", "august agosto", "september septiembre setiembre setembro", "october octubre outubro",
		"november noviembre novembro", "december diciembre dezembro",
	}
	dayThenMonth = regexp.MustCompile(`^(?:[a-z-]+\.?,? )?(\d{1,2})(?:o|st|nd|rd|th)?(?: de |[-/. ]*)([a-z]{3,})(?: del? |[-/., ]*)(\d{4}|\d{2})` + timeOfDay)
	monthThenDay = regexp.MustCompile(`^(?:[a-z-]+\.?,? )?([a-z]{3,})[-/. ]+(\d{1,2})(?:st|nd|rd|th)?[-/, ]+(\d{4}|\d{2})` + timeOfDay)
)

// spelledDate reads a date whose month is a word in English, Spanish or Portuguese. Month is 0 if it is not one.
func spelledDate(text string) (year string, month, day int) {
	text = Fold(text)
	if m := dayThenMonth.FindStringSubmatch(text); m != nil {
		return m[3], monthNumber(m[2]), digits(m[1])
	}
	if m := monthThenDay.FindStringSubmatch(text); m != nil {
		return m[3], monthNumber(m[1]), digits(m[2])
	}
	return "", 0, 0
}

func monthNumber(word string) int {
	return 1 + slices.IndexFunc(monthNames[:], func(names string) bool { return strings.Contains(" "+names, " "+word) })
}
