package table

import (
	"regexp"
	"strconv"
	"time"
)

var (
	yearThenMonth      = regexp.MustCompile(`^((?:19|20)\d{2})(?:(?:[-/. ]+|m)(\d{1,2}|[a-z]{3,})|(\d{2}))$`)
	monthThenYear      = regexp.MustCompile(`^(\d{1,2}|[a-z]{3,})(?: del? |[-/., ]+)((?:19|20)\d{2})$`)
	monthThenShortYear = regexp.MustCompile(`^([a-z]{3,})\.?[-/ ](\d{2})$`)
	monthAlone         = regexp.MustCompile(`^(\d{1,2}|[a-z]{3,})\.?$`)
)

// Month reads a month, such as 2023-03, 03/2023, "marzo 2023" or any date in it, and returns its first day.
// A month alone, such as 3 or "mar", takes its year from the other column, which may be NoColumn.
func (t *Table) Month(c, yearColumn Column) (time.Time, error) {
	text := Fold(t.Text(c))
	var year, month string
	if m := yearThenMonth.FindStringSubmatch(text); m != nil {
		year, month = m[1], m[2]+m[3]
	} else if m := monthThenYear.FindStringSubmatch(text); m != nil {
		year, month = m[2], m[1]
	} else if m := monthThenShortYear.FindStringSubmatch(text); m != nil && yearColumn == NoColumn {
		year, month = strconv.Itoa(t.dates.fullYear(m[2])), m[1]
		t.noteShortYears()
	} else if m := monthAlone.FindStringSubmatch(text); m != nil {
		if yearColumn == NoColumn {
			return time.Time{}, t.Problem(c, "the month has no year; name a column of years with the key year")
		}
		year, month = t.Text(yearColumn), m[1]
		if digits(year) < 1900 || digits(year) > 2200 {
			return time.Time{}, t.Problem(yearColumn, "this is not a year of four digits; check the year key")
		}
	} else {
		day, err := t.Date(c)
		return day.AddDate(0, 0, 1-day.Day()), err
	}
	number := digits(month)
	if month[0] > '9' {
		number = monthNumber(month)
	}
	first, fault := calendarDay(digits(year), number, 1)
	if fault != "" {
		return first, t.Problem(c, "this is not a month, such as 2023-12; check the month key")
	}
	return first, nil
}
