package naadsm

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hato-epi/hato/ingest/params"
)

// The readers of values give the zero value for a nil element.

const (
	mostDays     = 36500
	mostPriority = 1e6
)

var unbounded = math.Inf(1)

func (r *reader) text(e *element) string {
	if e == nil {
		return ""
	}
	e.textRead = true
	return e.text
}

func (r *reader) choice(e *element, words ...string) string {
	word := strings.ToLower(r.text(e))
	if e != nil && !slices.Contains(words, word) {
		r.refuse(e, "is %q; write one of: %s", e.text, strings.Join(words, ", "))
	}
	return word
}

func (r *reader) flag(e *element, fallback bool) bool {
	if e == nil {
		return fallback
	}
	return slices.Contains([]string{"true", "yes", "1"}, r.choice(e, "true", "false", "yes", "no", "1", "0"))
}

// number reads an element's text, or that of its <value>.
func (r *reader) number(e *element) float64 {
	if e == nil {
		return 0
	}
	if value := e.child("value"); value != nil {
		e = value
	}
	x, err := strconv.ParseFloat(r.text(e), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		r.refuse(e, "is %q, which is not a number; decimals take a point", e.text)
		return 0
	}
	return x
}

// measure reads a number with units, from 0 to most.
func (r *reader) measure(e *element, d dimension, most float64) float64 {
	if e == nil {
		return 0
	}
	x := r.number(e) * r.factor(e.child("units"), d)
	if x < 0 {
		r.refuse(e, "is %v; it cannot be below 0", x)
	} else if x > most {
		r.refuse(e, "is %v; it cannot be above %v", x, most)
	}
	return x
}

func (r *reader) probability(e *element) float64 { return r.measure(e, unitless, 1) }
func (r *reader) amount(e *element) float64      { return r.measure(e, unitless, unbounded) }
func (r *reader) km(e *element) float64          { return r.measure(e, length, unbounded) }
func (r *reader) priority(model *element) int {
	return r.whole(r.need(model, "priority"), 0, mostPriority)
}

func (r *reader) whole(e *element, least, most float64) int {
	if e == nil {
		return 0
	}
	e.ignore("units")
	x := r.number(e)
	if x != math.Trunc(x) || x < least || x > most {
		r.refuse(e, "is %v; write a whole number from %.0f to %.0f", x, least, most)
	}
	return int(x)
}

func (r *reader) days(e *element) int {
	x := r.measure(e, duration, mostDays)
	if math.Abs(x-math.Round(x)) > 1e-9 {
		r.warn(e, "%v days are rounded to %v", x, math.Round(x))
	}
	return int(math.Round(x))
}

// chart reads points in either form: <value>s that alternate between x and y, or that each hold an <x> and a <y>.
func (r *reader) chart(e *element, yDimension dimension, mostY float64) params.Chart {
	if e == nil {
		return nil
	}
	body := e
	if inner := e.child("relational-function"); inner != nil {
		body = inner
	}
	factors := []float64{1, 1}
	for i, units := range body.all("units", "x-units", "y-units") {
		if units.name == "x-units" || units.name == "units" && i == 0 {
			factors[0] = r.factor(units, duration)
		} else {
			factors[1] = r.factor(units, yDimension)
		}
	}
	var chart params.Chart
	for xy := range slices.Chunk(r.series(body, "x", "y"), 2) {
		if len(xy) == 2 {
			xy[0], xy[1] = xy[0]*factors[0], xy[1]*factors[1]
			if xy[1] > mostY {
				r.refuse(e, "reaches %v; it cannot be above %v", xy[1], mostY)
			}
		}
		chart = append(chart, xy)
	}
	if chart.Check() != nil || len(chart[0]) != 2 {
		r.refuse(e, "needs pairs of x and y, with x rising and y not below 0")
	}
	return chart
}

// series reads repeated groups of numbers, which stand either one after another or each group in a <value>.
func (r *reader) series(e *element, fields ...string) (numbers []float64) {
	for _, c := range e.all(append([]string{"value"}, fields...)...) {
		if len(c.children) > 0 {
			for _, field := range fields {
				numbers = append(numbers, r.number(r.need(c, field)))
			}
			continue
		}
		if due := fields[len(numbers)%len(fields)]; c.name != "value" && c.name != due {
			r.refuse(c, "stands where <%s> should", due)
		}
		numbers = append(numbers, r.number(c))
	}
	return numbers
}
