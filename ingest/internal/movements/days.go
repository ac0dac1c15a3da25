package movements

import (
	"cmp"
	"strconv"
	"time"

	"github.com/hato-epi/hato/internal/problem"
	"github.com/hato-epi/hato/internal/table"
)

// NoStartDate is the Problem of the issue that records an assumed calendar.
const NoStartDate = "dates are day numbers, and no start_date is given"

const (
	assumedStartDate = "2025-01-01"
	// Without a start date, a number from here on is a spreadsheet's date: 10000 is in 1927.
	firstSpreadsheetDay = 10000
	// With one, a number from here on is refused: it is a spreadsheet's date after 1982, or a date such as 20230131.
	lastDayNumber = 30000
)

// A dayReader reads a column of either dates or day numbers.
type dayReader struct {
	dayOne                 int32
	stated, numbers, dates bool
}

func epochDay(midnight time.Time) int32 { return int32(midnight.Unix() / 86400) }

func newDayReader(startDate string) dayReader {
	start, _ := time.Parse(time.DateOnly, cmp.Or(startDate, assumedStartDate)) // the spec's Check refuses others
	return dayReader{dayOne: epochDay(start), stated: startDate != ""}
}

func (d *dayReader) read(t *table.Table, column table.Column) (int32, error) {
	number, isNumber := dayNumber(t.Text(column))
	switch {
	case d.stated && (!isNumber || number >= lastDayNumber):
		return 0, t.Problem(column, "start_date is set, but this is not a day number: remove start_date if the column holds dates")
	case isNumber && (d.stated || number < firstSpreadsheetDay):
		if d.dates {
			return 0, t.Problem(column, "this is a day number among dates: check the key date")
		}
		d.numbers = true
		return d.dayOne + int32(number) - 1, nil
	}
	date, err := t.Date(column)
	if err != nil {
		return 0, err
	}
	if d.numbers {
		return 0, t.Problem(column, "this reads as a date, but earlier rows have day numbers: check the keys date and start_date")
	}
	d.dates = true
	return epochDay(date), nil
}

// dayNumber reads a whole number, which may end in ".0".
func dayNumber(text string) (int, bool) {
	if n := len(text); n > 2 && text[n-2:] == ".0" {
		text = text[:n-2]
	}
	if len(text) > 5 { // spares making an error for each date
		return 0, false
	}
	number, err := strconv.Atoi(text)
	return number, err == nil && number >= 0
}

func (d *dayReader) issues(file string) []problem.Issue {
	if !d.numbers || d.stated {
		return nil
	}
	return []problem.Issue{{File: file, Problem: NoStartDate, Action: "assumed that day 1 is " + assumedStartDate}}
}
