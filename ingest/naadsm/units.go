package naadsm

import (
	"slices"
	"strings"
)

// A dimension is what a number measures: the sizes of its units, and the power to which they are raised.
type dimension struct {
	sizes  map[string]float64
	power  string
	wanted string
}

var daysIn = map[string]float64{"day": 1, "d": 1, "week": 7, "hour": 1.0 / 24, "h": 1.0 / 24}

var (
	duration = dimension{daysIn, "1", "day, week or hour"}
	perDay   = dimension{daysIn, "-1", `day, week or hour with power="-1"`}
	angle    = dimension{map[string]float64{"degree": 1, "deg": 1}, "1", "degree"}
	length   = dimension{map[string]float64{
		"km": 1, "kilometer": 1, "kilometre": 1, "m": 0.001, "meter": 0.001, "metre": 0.001, "mile": 1.609344, "mi": 1.609344,
	}, "1", "km, m or mile"}
	unitless = dimension{}
)

// countedUnits name what is counted, and scale nothing.
var countedUnits = []string{"", "herd", "unit", "animal", "shipment", "contact"}

// factor returns what turns a number in the given units into km, days or degrees. No units mean those.
func (r *reader) factor(units *element, d dimension) float64 {
	if units == nil {
		return 1
	}
	units.ignore("unitless")
	factor := 1.0
	for _, unit := range append(units.all("unit"), units) {
		name, power := strings.TrimSuffix(strings.ToLower(r.text(unit)), "s"), unit.attr("power")
		size, known := d.sizes[name]
		switch {
		case d.sizes == nil && name != "percent" && name != "%":
			// NAADSM's own files label proportions with any unit, even days.
		case slices.Contains(countedUnits, name) || unit.text == "unitless":
		case d.sizes == nil:
			r.refuse(unit, "is %q; give a proportion from 0 to 1", unit.text)
		case known && d.power == "1" && (power == "" || power == "1"):
			factor *= size
		case known && d.power == "-1" && (power == "-1" || size == 1):
			factor /= size
		default:
			r.refuse(unit, "is %q, which cannot be converted here; use %s", unit.text, d.wanted)
		}
	}
	return factor
}
