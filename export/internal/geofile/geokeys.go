package geofile

import (
	"fmt"
	"strconv"
	"strings"
)

// Keys and codes of OGC GeoTIFF 1.1.
const (
	keyModelType       = 1024
	keyRasterType      = 1025
	keyGeodeticCRS     = 2048
	keyProjectedCRS    = 3072
	keyProjection      = 3074
	keyMethod          = 3075
	keyLinearUnits     = 3076
	keyParallel1       = 3078
	keyParallel2       = 3079
	keyOriginLongitude = 3080
	keyOriginLatitude  = 3081
	keyFalseEasting    = 3082
	keyFalseNorthing   = 3083

	modelProjected = 1
	pixelIsArea    = 1
	wgs84          = 4326
	metre          = 9001
	userDefined    = 32767
	methodAlbers   = 11
	methodCylinder = 28 // libgeotiff's code: the standard has none
)

// A parameter is the GeoKey of one term of a PROJ definition.
type parameter struct {
	key  uint16
	term string
}

// methods lists each projection's parameters in the order of their keys, as the directory must have them.
var methods = map[string]struct {
	code       uint16
	parameters []parameter
}{
	"aea": {methodAlbers, []parameter{
		{keyParallel1, "lat_1"}, {keyParallel2, "lat_2"}, {keyOriginLongitude, "lon_0"}, {keyOriginLatitude, "lat_0"},
		{keyFalseEasting, "x_0"}, {keyFalseNorthing, "y_0"},
	}},
	"cea": {methodCylinder, []parameter{
		{keyParallel1, "lat_ts"}, {keyOriginLongitude, "lon_0"}, {keyFalseEasting, "x_0"}, {keyFalseNorthing, "y_0"},
	}},
}

// geoKeys describes the plane in metres. It refuses a term that it cannot carry, which would misplace the map.
func geoKeys(definition string) (directory []uint16, numbers []float64, err error) {
	terms := map[string]string{}
	for term := range strings.FieldsSeq(definition) {
		name, value, _ := strings.Cut(strings.TrimPrefix(term, "+"), "=")
		terms[name] = value
	}
	refusal := fmt.Errorf("a GeoTIFF needs an Albers or cylindrical equal-area plane on WGS84, in km, and not %q", definition)
	method, known := methods[terms["proj"]]
	if !known || terms["ellps"] != "WGS84" || terms["units"] != "km" {
		return nil, nil, refusal
	}
	delete(terms, "proj")
	delete(terms, "ellps")
	delete(terms, "units")
	directory = []uint16{
		1, 1, 0, 0, // version, and the number of keys
		keyModelType, 0, 1, modelProjected,
		keyRasterType, 0, 1, pixelIsArea,
		keyGeodeticCRS, 0, 1, wgs84,
		keyProjectedCRS, 0, 1, userDefined,
		keyProjection, 0, 1, userDefined,
		keyMethod, 0, 1, method.code,
		keyLinearUnits, 0, 1, metre,
	}
	numbers = make([]float64, len(method.parameters))
	for i, p := range method.parameters {
		if text, given := terms[p.term]; given {
			if numbers[i], err = strconv.ParseFloat(text, 64); err != nil {
				return nil, nil, refusal
			}
			delete(terms, p.term)
		}
		directory = append(directory, p.key, tagGeoDoubles, 1, uint16(i))
	}
	if len(terms) > 0 {
		return nil, nil, refusal
	}
	directory[3] = uint16(len(directory)/4 - 1)
	return directory, numbers, nil
}
