package table

import (
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// A DateOrder says how to read a date that ends with its year.
type DateOrder string

// The orders. With none stated, a date such as 03/04/2023 is an error.
const (
	DayFirst   DateOrder = "dmy"
	MonthFirst DateOrder = "mdy"
)

const (
	timeOfDay = `(?:(?:[Tt ]|, )\s*\d{1,2}:\d{2}.*)?$`
	// A workbook's day numbers from 1927 to 2099; other numbers are unlikely to be dates.
	firstSerial, lastSerial = 10000, 73050
	eitherOrder             = `either the day or the month could come first; set date_order = "dmy" or "mdy" for this table`
	mostRemembered          = 1 << 16
)

var (
	yearFirst = regexp.MustCompile(`^(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})` + timeOfDay)
	compact   = regexp.MustCompile(`^((?:19|20)\d{2})(\d{2})(\d{2})$`)
	shortYear = regexp.MustCompile(`^(\d{1,2})[-/.](\d{1,2})[-/.](\d{2})` + timeOfDay)
	yearLast  = regexp.MustCompile(`^(\d{1,2})[-/.](\d{1,2})[-/.](\d{4})` + timeOfDay)
)

type dateReader struct {
	stated                      DateOrder
	seen                        DateOrder
	serials                     bool // day numbers are expected, or have been recorded
	from1904                    bool
	shortYears, shortYearsNoted bool
	// known spares the parsing: millions of certificates share a few hundred dates.
	known map[string]time.Time
}

// Date reads a calendar day, as midnight UTC. A time of day is ignored.
func (t *Table) Date(c Column) (time.Time, error) {
	text := t.Text(c)
	if day, ok := t.dates.known[text]; ok {
		return day, nil
	}
	day, fault := t.dates.parse(text)
	if fault == eitherOrder {
		if order := DateOrder(t.evidence(t.orders, c, "date_order", (*Table).orderOfCell)); order != "" {
			settled := dateReader{stated: order}
			day, fault = settled.parse(text)
		}
	}
	if fault != "" {
		return time.Time{}, t.Problem(c, fault)
	}
	if _, err := strconv.ParseFloat(text, 64); err == nil && !t.dates.serials && !compact.MatchString(text) {
		t.dates.serials = true
		t.note(t.row, "dates are written as numbers", "read them as Excel's days since 1900")
	}
	t.noteShortYears()
	if t.dates.known == nil {
		t.dates.known = map[string]time.Time{}
	}
	if len(t.dates.known) < mostRemembered {
		t.dates.known[strings.Clone(text)] = day
	}
	return day, nil
}

// fullYear reads a year of two digits as POSIX does: from 1969 to 2068.
func (d *dateReader) fullYear(text string) int {
	if len(text) > 2 {
		return digits(text)
	}
	d.shortYears = true
	return 1969 + (digits(text)+31)%100
}

func (t *Table) noteShortYears() {
	if d := &t.dates; d.shortYears && !d.shortYearsNoted {
		d.shortYearsNoted = true
		t.note(t.row, "years have two digits", "read them as 1969 to 2068")
	}
}

func (d *dateReader) parse(text string) (day time.Time, fault string) {
	if text == "" {
		return day, "the cell is empty, or holds an error, so the date is missing"
	}
	for _, pattern := range []*regexp.Regexp{yearFirst, compact} {
		if m := pattern.FindStringSubmatch(text); m != nil {
			return calendarDay(digits(m[1]), digits(m[2]), digits(m[3]))
		}
	}
	if m := yearLast.FindStringSubmatch(text); m != nil {
		return d.parseYearLast(digits(m[1]), digits(m[2]), digits(m[3]))
	}
	if m := shortYear.FindStringSubmatch(text); m != nil {
		if d.stated == "" {
			return day, `the year has two digits, so it could be first or last; if it is last, set date_order = "dmy" or "mdy"`
		}
		return d.parseYearLast(digits(m[1]), digits(m[2]), d.fullYear(m[3]))
	}
	if year, month, dayOfMonth := spelledDate(text); month > 0 {
		return calendarDay(d.fullYear(year), month, dayOfMonth)
	}
	if serial, err := strconv.ParseFloat(text, 64); err == nil && serial >= firstSerial && serial <= lastSerial {
		if day, err := excelize.ExcelDateToTime(float64(int(serial)), d.from1904); err == nil {
			return calendarDay(day.Year(), int(day.Month()), day.Day())
		}
	}
	return day, "this is not a date, such as 2023-12-31; check the column's name" + orLastRow
}

func (d *dateReader) parseYearLast(first, second, year int) (day time.Time, fault string) {
	order := d.stated
	if order == "" && first != second {
		switch {
		case first > 12:
			order = DayFirst
		case second > 12:
			order = MonthFirst
		default:
			return day, eitherOrder
		}
		if d.seen != "" && d.seen != order {
			return day, "the table has both day-first and month-first dates, and date_order can state only one"
		}
		d.seen = order
	}
	if order == MonthFirst {
		return calendarDay(year, first, second)
	}
	return calendarDay(year, second, first)
}

func calendarDay(year, month, dayOfMonth int) (day time.Time, fault string) {
	day = time.Date(year, time.Month(month), dayOfMonth, 0, 0, 0, 0, time.UTC)
	if int(day.Month()) != month || day.Day() != dayOfMonth {
		return time.Time{}, "the calendar has no such day"
	}
	return day, ""
}

// digits converts text that a pattern has shown to be a few digits.
func digits(text string) int {
	n, _ := strconv.Atoi(text)
	return n
}
