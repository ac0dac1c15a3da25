package register

import (
	"regexp"
	"strconv"
	"strings"
)

// An angle is a coordinate as people write it, such as 29°54'30,5"S.
type angle struct {
	sign, hemisphere          string
	degrees, minutes, seconds float64
	parts                     int
}

const (
	angleNumber     = `(\d{1,3}(?:\.\d+)?)`
	angleHemisphere = `(NORTH|NORTE|SOUTH|SUR|SUL|EAST|ESTE|LESTE|WEST|OESTE|[NSEWOL])?`
)

var (
	angleMarks = strings.NewReplacer("º", "°", "˚", "°", "′", "'", "’", "'", "‘", "'", "´", "'", "`", "'", "″", `"`,
		"”", `"`, "“", `"`, "¨", `"`, "−", "-", "–", "-", ",", ".", "\u00a0", " ")
	// In 29d54m30s, the s is for seconds, not south.
	letterUnits = regexp.MustCompile(`(\d) ?[dg] ?([\d.]+) ?m(?: ?([\d.]+) ?s)?`)
	angleForm   = regexp.MustCompile(`^` + angleHemisphere + ` *([-+]?) *` + angleNumber +
		`(?:(?: *[°:D] *| +)` + angleNumber + `(?:(?: *[':] *| +)` + angleNumber + ` *(?:"|'')?| *')?| *°)? *` +
		angleHemisphere + `$`)
)

func parseAngle(text string) (a angle, ok bool) {
	text = letterUnits.ReplaceAllString(angleMarks.Replace(text), "$1°$2'$3")
	m := angleForm.FindStringSubmatch(strings.ToUpper(text))
	if m == nil || m[1] != "" && m[6] != "" {
		return a, false
	}
	a.sign, a.hemisphere = m[2], m[1]+m[6]
	for i, part := range []*float64{&a.degrees, &a.minutes, &a.seconds} {
		if m[3+i] == "" {
			break
		}
		if i > 0 && strings.Contains(m[2+i], ".") {
			return a, false // only the last part may have decimals
		}
		*part, _ = strconv.ParseFloat(m[3+i], 64) // the pattern admits only numbers
		a.parts++
	}
	// "59 54" could as well be a number with its thousands set apart.
	return a, a.parts != 2 || a.hemisphere != "" || strings.ContainsAny(text, "°:'")
}

// isOneOf says whether the hemisphere starts with one of the letters. O is oeste (west), and L is leste (east).
func (a angle) isOneOf(letters string) bool {
	return a.hemisphere != "" && strings.Contains(letters, a.hemisphere[:1])
}

func (a angle) fault(isLatitude bool) string {
	switch {
	case a.minutes >= 60 || a.seconds > 60: // rounding gives 60 seconds
		return "minutes and seconds must be under 60"
	case a.hemisphere != "" && a.isOneOf("NS") != isLatitude:
		return "N and S belong to a latitude, E and W to a longitude; check the keys lon and lat"
	case a.sign == "-" && a.isOneOf("NEL"), a.sign == "+" && a.isOneOf("SWO"):
		return "the sign and the letter give opposite hemispheres"
	}
	return ""
}

func (a angle) value() float64 {
	value := a.degrees + a.minutes/60 + a.seconds/3600
	if a.sign == "-" || a.isOneOf("SWO") {
		return -value
	}
	return value
}
