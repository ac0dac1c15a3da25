package geo

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// arcInfoProjections gives PROJ's name for each projection, then the names of its parameters in the order of the file.
var arcInfoProjections = map[string]string{
	"GEOGRAPHIC": "longlat", "UTM": "utm", "TRANSVERSE": "tmerc k_0 lon_0 lat_0 x_0 y_0",
	"ALBERS": "aea lat_1 lat_2 lon_0 lat_0 x_0 y_0", "LAMBERT": "lcc lat_1 lat_2 lon_0 lat_0 x_0 y_0",
	"MERCATOR": "merc lon_0 lat_ts x_0 y_0", "POLYCONIC": "poly lon_0 lat_0 x_0 y_0",
	"LAMBERT_AZIMUTHAL": "laea R lon_0 lat_0 x_0 y_0", "SINUSOIDAL": "sinu R lon_0 x_0 y_0",
	"MOLLWEIDE": "moll lon_0 x_0 y_0",
}

var arcInfoDatums = map[string]string{
	"WGS84": "+datum=WGS84", "NAD83": "+datum=NAD83", "NAD27": "+datum=NAD27", "WGS72": "+ellps=WGS72",
}

var arcInfoSpheroids = map[string]string{
	"WGS84": "+ellps=WGS84", "GRS80": "+ellps=GRS80", "GRS1980": "+ellps=GRS80", "CLARKE1866": "+ellps=clrk66",
	"INT1909": "+ellps=intl", "INTERNATIONAL1909": "+ellps=intl", "SPHERE": "+R=6370997",
}

// fromArcInfo translates the older form of ESRI's .prj, which has a keyword on each line, for PROJ.
// It returns any other text, or one that it does not understand, as it is.
func fromArcInfo(text string) string {
	keywords, numbers := parseArcInfo(text)
	names := strings.Fields(arcInfoProjections[keywords["PROJECTION"]])
	if len(names) == 0 {
		return text
	}
	method, names := names[0], names[1:]
	if len(names) == len(numbers)+1 && names[0] == "R" { // no sphere is given
		names = names[1:]
	}
	earth := cmp.Or(arcInfoDatums[keywords["DATUM"]], arcInfoSpheroids[keywords["SPHEROID"]])
	if keywords["DATUM"]+keywords["SPHEROID"] == "" {
		earth = arcInfoDatums["WGS84"]
	}
	unit, knownUnit := map[string]string{"": "", "METERS": "", "DD": "", "FEET": " +units=us-ft"}[keywords["UNITS"]]
	number := func(keyword string) float64 {
		value, _ := strconv.ParseFloat(keywords[keyword], 64) // 0 if it is left out
		return value
	}
	if method == "utm" && number("ZONE") != 0 {
		if unit += fmt.Sprintf(" +zone=%.0f", math.Abs(number("ZONE"))); number("ZONE") < 0 || number("YSHIFT") == 1e7 {
			unit += " +south"
		}
	}
	isShifted := number("XSHIFT") != 0 || number("YSHIFT") != 0 && (method != "utm" || number("YSHIFT") != 1e7)
	if earth == "" || !knownUnit || isShifted || len(names) > 0 && len(names) != len(numbers) {
		return text
	}
	definition := "+proj=" + method + unit
	for i, name := range names {
		if name == "R" {
			earth = fmt.Sprintf("+R=%f", cmp.Or(numbers[i], 6370997))
		} else {
			definition += fmt.Sprintf(" +%s=%.12f", name, numbers[i])
		}
	}
	return definition + " " + earth
}

// parseArcInfo reads keywords, and the numbers under "Parameters", which may be degrees, minutes and seconds.
func parseArcInfo(text string) (keywords map[string]string, numbers []float64) {
	keywords = map[string]string{}
	for line := range strings.Lines(strings.ToUpper(text)) {
		line, _, _ = strings.Cut(line, "/*")
		words := strings.Fields(line)
		if len(words) == 0 {
			continue
		}
		if _, err := strconv.ParseFloat(words[0], 64); err != nil {
			keywords[words[0]] = strings.Join(words[1:], " ")
			continue
		}
		sum := 0.0
		for i, word := range words {
			part, _ := strconv.ParseFloat(word, 64)
			sum += math.Abs(part) / math.Pow(60, float64(i))
		}
		if words[0][0] == '-' {
			sum = -sum
		}
		numbers = append(numbers, sum)
	}
	return keywords, numbers
}
