package geo

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/twpayne/go-proj/v11"
)

// ToWGS84 turns points (easting or longitude first) into longitudes and latitudes, in place. The system is
// anything that PROJ reads: EPSG:9377, WKT, PROJJSON; or an ArcInfo .prj.
// With none, the points must be degrees already.
// Longitudes may come back beyond 180°, where the source has them so: see WrapLongitude.
func ToWGS84(crs string, points []orb.Point) error {
	if err := reproject(crs, proj.DirectionFwd, points); err != nil {
		return err
	}
	for _, p := range points {
		if !(p.Lon() >= -181 && p.Lon() <= 360 && math.Abs(p.Lat()) <= 90) {
			return fmt.Errorf(`(%.10g, %.10g) is not a longitude and latitude; give the file's coordinate system, as in crs = "EPSG:32718"`, p[0], p[1])
		}
	}
	return nil
}

// FromWGS84 is the reverse of ToWGS84. It returns the points that the system has a place for.
func FromWGS84(crs string, points []orb.Point) ([]orb.Point, error) {
	if err := reproject(crs, proj.DirectionInv, nil); err != nil {
		return nil, err
	}
	_ = reproject(crs, proj.DirectionInv, points) // a point that fails becomes infinite
	return slices.DeleteFunc(points, func(p orb.Point) bool { return !(math.Abs(p[0]+p[1]) < math.MaxFloat64) }), nil
}

func reproject(crs string, direction proj.Direction, points []orb.Point) error {
	if crs = strings.TrimSpace(crs); crs == "" || strings.EqualFold(crs, "EPSG:4326") {
		return nil
	}
	if strings.Trim(crs, "0123456789") == "" {
		crs = "EPSG:" + crs
	}
	key := transformationKey{crs: fromArcInfo(crs)}
	pj, err := key.borrow()
	if err != nil {
		return fmt.Errorf(`the coordinate system %.60q is not known; give its code, as in crs = "EPSG:32718"`, crs)
	}
	defer key.giveBack(pj)
	if n := len(points); n > 0 {
		const pointBytes = 16
		err = pj.TransGeneric(direction, &points[0][0], pointBytes, n, &points[0][1], pointBytes, n, nil, 0, 0, nil, 0, 0)
	}
	if err != nil {
		return fmt.Errorf("some coordinates lie outside the system %.60q (%w); check the crs key", crs, err)
	}
	return nil
}
