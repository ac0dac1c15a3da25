package table

import (
	"math"
	"regexp"
	"strconv"
	"strings"
)

// mostCounted keeps counts exact in a float64, and their sums within an int64.
const mostCounted = 1e12

var (
	// twoReadings is a number such as 1.234, whose one mark may be for decimals or for thousands.
	twoReadings = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}[.,]\d{3}$`)
	ungrouped   = regexp.MustCompile(`^[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?$`)
	groupings   = []struct {
		pattern *regexp.Regexp
		marks   string
	}{
		{regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$`), ","},
		{regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?$`), "."},
		{regexp.MustCompile(`^[+-]?[1-9]\d{0,2}([ '\x{a0}\x{202f}]\d{3})+([.,]\d+)?$`), " '\u00a0\u202f"},
	}
)

// Count reads a whole number that is not negative. An empty cell is an error: it may mean none, or unknown.
func (t *Table) Count(c Column) (int64, error) {
	text := t.Text(c)
	if n, err := strconv.ParseInt(text, 10, 64); err == nil && n >= 0 && n <= mostCounted {
		return n, nil
	}
	// Whatever the file's habits, 1.000 head is too likely to mean a thousand.
	if twoReadings.MatchString(text) {
		return 0, t.ambiguousNumber(c)
	}
	value, err := t.Number(c)
	switch {
	case err != nil:
		return 0, err
	case value < 0:
		return 0, t.Problem(c, "a count cannot be negative")
	case value > mostCounted:
		return 0, t.Problem(c, "this is too large to be a count")
	case math.Abs(value-math.Round(value)) > 1e-6: // formulas leave 11.999999999999998
		return 0, t.Problem(c, "a count must be a whole number")
	}
	return int64(math.Round(value)), nil
}

// Number reads a finite number, with a decimal point or comma and any thousands marks.
func (t *Table) Number(c Column) (float64, error) {
	text := t.Text(c)
	if text == "" {
		return 0, t.Problem(c, "the cell is empty; write a number, 0 for none")
	}
	if twoReadings.MatchString(text) && (strings.Contains(text, ",") || !t.source.pointIsDecimal(t.row, c)) {
		return 0, t.ambiguousNumber(c)
	}
	value, ok := parseNumber(text)
	if !ok {
		return 0, t.Problem(c, "this is not a number; write it in digits, 0 for none")
	}
	return value, nil
}

func (t *Table) ambiguousNumber(c Column) error {
	return t.Problem(c, "the mark could be for decimals or for thousands; write numbers without thousands marks")
}

func parseNumber(text string) (float64, bool) {
	if !ungrouped.MatchString(text) {
		text = withoutThousandsMarks(text)
	}
	value, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	return value, err == nil
}

// withoutThousandsMarks returns "" unless text is grouped in threes.
func withoutThousandsMarks(text string) string {
	for _, grouping := range groupings {
		if grouping.pattern.MatchString(text) {
			for _, mark := range grouping.marks {
				text = strings.ReplaceAll(text, string(mark), "")
			}
			return text
		}
	}
	return ""
}
