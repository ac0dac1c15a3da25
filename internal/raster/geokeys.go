package raster

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
)

// The keys of GeoTIFF 1.1 (OGC 19-008r4).
const (
	keyModel, keyRasterType                          = 1024, 1025
	keyGeographic, keyDatum, keyAngleUnit            = 2048, 2050, 2054
	keySemiMajor, keySemiMinor, keyInverseFlattening = 2057, 2058, 2059
	keyPrimeMeridian                                 = 2061
	keyProjected, keyProjection, keyMethod           = 3072, 3074, 3075
	keyUnit, keyUnitMetres                           = 3076, 3077
	keyParallel1, keyParallel2                       = 3078, 3079
	keyOriginLon, keyOriginLat, keyEast, keyNorth    = 3080, 3081, 3082, 3083
	keyFalseLon, keyFalseLat, keyFalseEast           = 3084, 3085, 3086
	keyFalseNorth, keyCentreLon, keyCentreLat        = 3087, 3088, 3089
	keyCentreEast, keyCentreNorth                    = 3090, 3091
	keyOriginScale, keyCentreScale, keyPoleLon       = 3092, 3093, 3095

	userDefined = 32767
)

// geoKeys holds the keys that are numbers; one that is missing is 0.
type geoKeys map[int]float64

func (t *tiff) geoKeys() geoKeys {
	keys := geoKeys{}
	for i := 4; i+3 < t.count(tagGeoKeys); i += 4 {
		switch key, value := t.integer(tagGeoKeys, i, 0), t.integer(tagGeoKeys, i+3, 0); t.integer(tagGeoKeys, i+1, 0) {
		case 0:
			keys[key] = float64(value)
		case tagGeoReals:
			keys[key] = t.real(tagGeoReals, value)
		}
	}
	return keys
}

func (k geoKeys) epsg(key int) string {
	if k[key] > 0 && k[key] < userDefined {
		return fmt.Sprintf("EPSG:%.0f", k[key])
	}
	return ""
}

// projMethods gives PROJ's name for each of GeoTIFF's methods of projection.
var projMethods = map[float64]string{
	1: "tmerc", 7: "merc", 8: "lcc", 9: "lcc", 10: "laea", 11: "aea", 12: "aeqd", 13: "eqdc", 14: "stere", 15: "stere",
	16: "sterea", 17: "eqc", 18: "cass", 19: "gnom", 20: "mill", 21: "ortho", 22: "poly", 23: "robin", 24: "sinu",
	25: "vandg", 26: "nzmg", 28: "cea",
}

var errUnknownProjection = errors.New("the GeoTIFF's coordinate system has no EPSG code, and is not understood")

// system finds the coordinate system: by its code, by ESRI's definition in the text, or by its parts.
func (k geoKeys) system(text string) system {
	const geographic, degrees, degreesOfSupplier = 2, 9102, 9122
	_, esri, hasESRI := strings.Cut(text, "ESRI PE String = ")
	esri, _, _ = strings.Cut(esri, "|")
	switch {
	case k[keyModel] == geographic && k.epsg(keyGeographic) != "":
		return system{crs: k.epsg(keyGeographic)}
	case k[keyModel] != geographic && k.epsg(keyProjected) != "":
		return system{crs: k.epsg(keyProjected)}
	case hasESRI:
		return system{crs: strings.TrimRight(esri, "\x00")}
	case k[keyModel] == 0:
		return system{}
	case k[keyProjected] > userDefined:
		return system{crs: fmt.Sprintf("ESRI:%.0f", k[keyProjected])}
	}
	s := system{crs: "+proj=longlat", datum: k.epsg(keyGeographic)}
	if datum := k[keyDatum]; s.datum == "" && datum > 6100 && datum < 7000 { // EPSG numbers these in step
		s.datum = fmt.Sprintf("EPSG:%.0f", datum-2000)
	}
	if k[keyModel] != geographic {
		s.crs = k.projection()
	}
	if unit := k[keyAngleUnit]; s.crs == "" || k[keyPrimeMeridian] != 0 ||
		unit != 0 && unit != degrees && unit != degreesOfSupplier {
		return system{fault: errUnknownProjection}
	}
	switch major := k[keySemiMajor]; {
	case major == 0:
		s.crs += " +ellps=WGS84"
		s.lacksEllipsoid = s.datum != "EPSG:4326"
	case k[keyInverseFlattening] > 0:
		s.crs += fmt.Sprintf(" +a=%f +rf=%.12f", major, k[keyInverseFlattening])
	default:
		s.crs += fmt.Sprintf(" +a=%f +b=%f", major, cmp.Or(k[keySemiMinor], major))
	}
	return s
}

// projection returns "" if the keys do not define one that is known.
func (k geoKeys) projection() string {
	const utmNorth, utmSouth, zones = 16000, 16100, 60
	metres := cmp.Or(map[float64]float64{0: 1, 9001: 1, 9002: 0.3048, 9003: 1200.0 / 3937, 9036: 1000}[k[keyUnit]],
		k[keyUnitMetres])
	unit := fmt.Sprintf(" +to_meter=%.15f", metres)
	method, code := projMethods[k[keyMethod]], k[keyProjection]
	switch {
	case metres == 0:
		return ""
	case code > utmNorth && code <= utmNorth+zones:
		return fmt.Sprintf("+proj=utm +zone=%.0f%s", code-utmNorth, unit)
	case code > utmSouth && code <= utmSouth+zones:
		return fmt.Sprintf("+proj=utm +south +zone=%.0f%s", code-utmSouth, unit)
	case method == "":
		return ""
	}
	lat := cmp.Or(k[keyOriginLat], k[keyFalseLat], k[keyCentreLat])
	scale := cmp.Or(k[keyOriginScale], k[keyCentreScale], 1)
	const oneParallelLambert, polarStereographic = 9, 15
	parallels := fmt.Sprintf("+lat_1=%.12f +lat_2=%.12f", k[keyParallel1], k[keyParallel2])
	switch {
	case k[keyMethod] == oneParallelLambert:
		parallels = fmt.Sprintf("+lat_1=%.12f", lat)
	case k[keyMethod] == polarStereographic && lat > -90 && lat < 90:
		parallels = fmt.Sprintf("+lat_ts=%.12f", lat)
		lat = 90 * float64(cmp.Compare(lat, 0))
	case (method == "merc" || method == "eqc" || method == "cea") && k[keyParallel1] != 0:
		parallels = fmt.Sprintf("+lat_ts=%.12f", k[keyParallel1])
	}
	return fmt.Sprintf("+proj=%s +lat_0=%.12f +lon_0=%.12f %s +k_0=%.12f +x_0=%f +y_0=%f%s", method, lat,
		cmp.Or(k[keyOriginLon], k[keyFalseLon], k[keyCentreLon], k[keyPoleLon]), parallels, scale,
		metres*cmp.Or(k[keyEast], k[keyFalseEast], k[keyCentreEast]),
		metres*cmp.Or(k[keyNorth], k[keyFalseNorth], k[keyCentreNorth]), unit)
}
