package random

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Distribution is a number, or a probability distribution written like "gamma(4, 0.9)".
// The zero value is the number 0.
type Distribution struct {
	name string
	args []float64
	law
}

// A law is what a family makes of its arguments.
type law struct {
	quantile func(u float64) float64
	// sample, where set, is faster than the quantile of a uniform number.
	sample    func(s *Stream) float64
	low, high float64
}

// Point returns the distribution that always gives x.
func Point(x float64) Distribution {
	return Distribution{args: []float64{x}, law: law{low: x, high: x}}
}

// NewDistribution returns the named family's distribution, or says what is wrong with its arguments.
func NewDistribution(name string, args ...float64) (Distribution, error) {
	i := slices.IndexFunc(families, func(f family) bool { return f.name == name })
	if i < 0 {
		var names []string
		for _, f := range families {
			names = append(names, f.name)
		}
		return Distribution{}, fmt.Errorf("unknown distribution %q; write a number or one of: %s", name, strings.Join(names, ", "))
	}
	f := families[i]
	d := Distribution{name: name, args: args}
	count := strings.Count(f.usage, ",") + 1
	repeats := strings.HasSuffix(f.usage, ", ...")
	if repeats && (len(args) == 0 || len(args)%(count-1) != 0) || !repeats && len(args) != count {
		return Distribution{}, fmt.Errorf("%s has %d numbers; write %s(%s)", d, len(args), name, f.usage)
	}
	if slices.ContainsFunc(args, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }) || !f.valid(args) {
		return Distribution{}, fmt.Errorf("%s is impossible; write %s(%s) with %s", d, name, f.usage, f.needs)
	}
	d.law = f.make(args)
	return d, nil
}

// UnmarshalText reads a number or "name(numbers)".
func (d *Distribution) UnmarshalText(text []byte) error {
	name, list, isCall := strings.Cut(strings.TrimSpace(string(text)), "(")
	if !isCall {
		list = name + ")"
	}
	list, closed := strings.CutSuffix(list, ")")
	var args []float64
	for word := range strings.SplitSeq(list, ",") {
		x, err := strconv.ParseFloat(strings.TrimSpace(word), 64)
		if err != nil || !closed || math.IsNaN(x) || math.IsInf(x, 0) || !isCall && len(args) > 0 {
			return fmt.Errorf("%q is neither a number nor a distribution such as \"poisson(7)\"; decimals take a point", text)
		}
		args = append(args, x)
	}
	if !isCall {
		*d = Point(args[0])
		return nil
	}
	var err error
	*d, err = NewDistribution(strings.ToLower(strings.TrimSpace(name)), args...)
	return err
}

// MarshalText writes what UnmarshalText reads.
func (d Distribution) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

func (d Distribution) String() string {
	if d.name == "" {
		return strconv.FormatFloat(d.low, 'g', -1, 64)
	}
	words := make([]string, len(d.args))
	for i, x := range d.args {
		words[i] = strconv.FormatFloat(x, 'g', -1, 64)
	}
	return d.name + "(" + strings.Join(words, ", ") + ")"
}

// Bounds returns the least and the greatest possible value.
func (d *Distribution) Bounds() (low, high float64) { return d.low, d.high }

// Quantile returns the value below which a share u of draws falls.
func (d *Distribution) Quantile(u float64) float64 {
	if d.low == d.high {
		return d.low
	}
	return d.quantile(u)
}

// Sample draws one value.
func (d *Distribution) Sample(s *Stream) float64 {
	switch {
	case d.low == d.high:
		return d.low
	case d.sample != nil && !s.isFixed:
		return d.sample(s)
	}
	return d.quantile(s.Float64())
}

// mostWhole keeps sums of a few drawn periods inside an int32.
const mostWhole = 1 << 27

// Whole draws a count or a number of days: rounded to the nearest whole number, and 0 where that is negative.
func (d *Distribution) Whole(s *Stream) int32 {
	return int32(min(max(math.Round(d.Sample(s)), 0), mostWhole))
}
