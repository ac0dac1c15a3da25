package page

import (
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/number"
)

// Say fills in the format of the report's language.
func (b *Builder) Say(english, inSpanish string, values ...any) string {
	if b.spanish {
		english = inSpanish
	}
	if len(values) == 0 {
		return english
	}
	return b.printer.Sprintf(english, values...)
}

// Sprintf fills in a format that is the same in both languages, but for its numbers.
func (b *Builder) Sprintf(format string, values ...any) string {
	return b.printer.Sprintf(format, values...)
}

// Number keeps three significant digits, and every whole one.
func (b *Builder) Number(x float64) string {
	if math.IsNaN(x) {
		return "–"
	}
	decimals := 0
	if x == 0 {
		x = 0 // not minus zero
	} else {
		decimals = max(0, 2-int(math.Floor(math.Log10(math.Abs(x)))))
	}
	return strings.Replace(b.printer.Sprint(number.Decimal(x, number.MaxFractionDigits(min(decimals, 15)))), "-", "−", 1)
}

// Short is for estimates: three significant digits, in millions when that is easier to read.
func (b *Builder) Short(x float64) string {
	if math.Abs(x) >= 1e6 {
		return b.Number(Significant(x/1e6, 3)) + "\u00a0M"
	}
	return b.Number(Significant(x, 3))
}

// Significant rounds to so many digits.
func Significant(x float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	return rounded
}

// Percent never rounds a rare thing to none, or a usual one to all.
func (b *Builder) Percent(share float64) string {
	x := 100 * share
	switch {
	case x >= 10 && x <= 99:
		x = math.Round(x)
	case x >= 1 && x < 99.9:
		x = math.Round(10*x) / 10
	case x > 0 && x < 1:
		x = Significant(x, 2)
	case x >= 99.9 && x < 100-1e-9:
		return "> " + b.Number(99.9) + b.Say("%", "\u00a0%")
	}
	return b.Number(x) + b.Say("%", "\u00a0%")
}

// Interval joins the two ends of a range.
func (b *Builder) Interval(low, high string) string { return b.Say("%s to %s", "%s a %s", low, high) }

// PlusMinus writes a mean and its standard error, if it has one.
func (b *Builder) PlusMinus(mean, standardError float64) string {
	if math.IsNaN(standardError) {
		return b.Short(mean)
	}
	return b.Short(mean) + " ± " + b.Short(Significant(standardError, 2))
}
