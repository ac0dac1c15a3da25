package table

import (
	"cmp"
	"fmt"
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

// Count reads a count of animals: the cell times the table's scale, rounded. With no scale it must be whole.
// An empty cell is an error: it may mean none, or unknown.
func (t *Table) Count(c Column) (int64, error) {
	t.checkScale(c)
	t.counted = true
	scale := t.options.Scale
	if scale == 0 || scale == 1 {
		n, err := t.whole(c, "; if the counts are in thousands, set scale = 1000")
		return t.once(c, n, err)
	}
	value, err := t.number(c, true)
	switch {
	case err != nil:
		return 0, err
	case value < 0:
		return 0, t.Problem(c, "a count cannot be negative")
	case value*scale > mostCounted:
		return 0, t.Problem(c, "this is too large to be a count; check the scale key")
	}
	return t.once(c, int64(math.Round(value*scale)), nil)
}

// UnscaledCount reads a whole number that is not negative, whatever the table's scale.
// It is for farms, days and shipments: beside head in thousands, farms are usually counted one by one.
func (t *Table) UnscaledCount(c Column) (int64, error) {
	n, err := t.whole(c, "")
	return t.once(c, n, err)
}

// once gives a count that is merged over several rows to the first alone.
func (t *Table) once(c Column, n int64, err error) (int64, error) {
	m := t.sheet.mergeAt(c)
	if m == nil || m.top == t.row || err != nil || n == 0 {
		return n, err
	}
	t.note(t.row, fmt.Sprintf("the count in column %q is merged with row %d", t.Problem(c, "").Column, m.top), "counted it once, in that row")
	return 0, nil
}

func (t *Table) whole(c Column, advice string) (int64, error) {
	text := t.Text(c)
	if n, err := strconv.ParseInt(text, 10, 64); err == nil && n >= 0 && n <= mostCounted {
		return n, nil
	}
	value, err := t.number(c, true)
	switch {
	case err != nil:
		return 0, err
	case value < 0:
		return 0, t.Problem(c, "a count cannot be negative")
	case value > mostCounted:
		return 0, t.Problem(c, "this is too large to be a count")
	case math.Abs(value-math.Round(value)) > 1e-6: // formulas leave 11.999999999999998
		return 0, t.Problem(c, "a count must be a whole number"+advice)
	}
	return int64(math.Round(value)), nil
}

// Number reads a finite number, with a decimal point or comma and any thousands marks.
func (t *Table) Number(c Column) (float64, error) { return t.number(c, false) }

func (t *Table) number(c Column, counted bool) (float64, error) {
	text := t.Text(c)
	switch t.Mark(c) {
	case Empty:
		return 0, t.Problem(c, "the cell is empty, which could mean none or unknown")
	case Zero:
		return 0, t.Problem(c, "a dash is not a number, and could mean none or unknown")
	case Withheld:
		if text == "" {
			return 0, t.Problem(c, "this is not a number but a spreadsheet's error, so the figure is missing")
		}
		return 0, t.Problem(c, "this is not a number but the mark of a missing or withheld figure")
	}
	if last := text[len(text)-1]; last < '0' || last > '9' {
		text = withoutFootnoteMark(text)
	}
	marked := text != t.Text(c)
	text = strings.Replace(text, "−", "-", 1)
	if twoReadings.MatchString(text) {
		mark := t.decimalMark(c, text, counted)
		if mark == "" {
			return 0, t.Problem(c, `the mark could be for decimals or for thousands; set decimal = "." or "," for this table`)
		}
		if !strings.Contains(text, mark) {
			text = withoutThousandsMarks(text)
		}
	} else if stated := t.options.Decimal; stated != "" {
		if shown := decimalShown(text); shown != "" && shown != stated && !t.storedAsNumber(c) {
			return 0, t.Problem(c, "the number does not have the mark that the decimal key states; check that key")
		}
	}
	value, ok := parseNumber(text)
	if !ok {
		return 0, t.Problem(c, "this is not a number; check the column's name and header_rows"+orLastRow)
	}
	if marked {
		t.note(t.row, strconv.Quote(t.Text(c))+" has a footnote mark", "read the number without it")
	}
	return value, nil
}

// decimalMark settles a number that reads two ways, or returns "".
func (t *Table) decimalMark(c Column, text string, counted bool) string {
	if t.storedAsNumber(c) {
		return "."
	}
	if t.options.Decimal != "" {
		return t.options.Decimal
	}
	// Whatever the file's habits, 1.000 head is too likely to mean a thousand.
	if !counted && strings.Contains(text, ".") && t.source.pointIsDecimal(t.row, c) {
		before := len(t.issues)
		mark := t.evidence(t.decimals, c, "decimal", (*Table).decimalOfCell)
		if mark != "," {
			t.issues = t.issues[:before] // a decimal point between commas assumes nothing
		}
		return cmp.Or(mark, ".")
	}
	mark := t.evidence(t.decimals, c, "decimal", (*Table).decimalOfCell)
	if mark == "" && counted && t.options.Scale <= 1 && t.decimals[c] != disagreement {
		return t.decimalMarkOfFile(text)
	}
	return mark
}

// decimalMarkOfFile settles a whole count by the file's other columns, or else by its commas between cells.
// It answers only where that makes the count's mark one of thousands.
func (t *Table) decimalMarkOfFile(count string) string {
	mark := t.evidence(t.decimals, anyColumn, "decimal", (*Table).decimalOfCell)
	if d, ok := t.source.(*delimited); ok && t.decimals[anyColumn] == "" && d.reader.Comma == ',' && strings.Contains(count, ",") {
		mark, t.decimals[anyColumn] = ".", "."
		t.note(t.row, fmt.Sprintf("counts such as %q read two ways", count), `took decimal = ".", since commas separate the cells`)
	}
	if strings.Contains(count, mark) {
		return ""
	}
	return mark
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
