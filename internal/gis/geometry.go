package gis

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/internal/geo"
)

const deepestNesting = 16

var (
	errDamaged = errors.New("the file is cut short or damaged; check that it is whole")
	errLines   = errors.New("the geometry is a line, not a polygon or a point; check the path and layer keys")
)

// parts gathers a feature's geometry. The stray points and lines that clipping leaves beside polygons are dropped.
type parts struct {
	polygons orb.MultiPolygon
	points   orb.MultiPoint
	hasLines bool
}

func (p *parts) addPolygon(polygon orb.Polygon) error {
	for i, ring := range polygon {
		if len(ring) < 3 {
			return errors.New("a ring has fewer than three points; in [boundaries], filter can leave it out")
		}
		if ring[0] != ring[len(ring)-1] {
			polygon[i] = append(ring, ring[0])
		}
	}
	if len(polygon) > 0 {
		p.polygons = append(p.polygons, polygon)
	}
	return nil
}

func (p *parts) geometry() (orb.Geometry, error) {
	switch {
	case len(p.polygons) > 0:
		return p.polygons, nil
	case p.hasLines:
		return nil, errLines
	case len(p.points) > 0:
		return p.points, nil
	}
	return nil, nil
}

func pointRuns(g orb.Geometry) (runs [][]orb.Point) {
	switch g := g.(type) {
	case orb.MultiPoint:
		runs = append(runs, g)
	case orb.MultiPolygon:
		for _, polygon := range g {
			for _, ring := range polygon {
				runs = append(runs, ring)
			}
		}
	}
	return runs
}

func (r *reader) noteNoCRS(what string) {
	if r.options.CRS == "" {
		r.note(what, "read as longitude and latitude on WGS84; the crs key gives another")
	}
}

// toWGS84 converts all points in one call, since finding a transformation is slow.
func (r *reader) toWGS84() error {
	crs := cmp.Or(r.options.CRS, r.crs)
	if r.options.CRS != "" && r.crs != "" && r.crs != crs {
		r.note("the file declares a coordinate system", fmt.Sprintf("read as %s, which the crs key gives", crs))
	}
	var points []orb.Point
	for _, f := range r.Features {
		for _, run := range pointRuns(f.Geometry) {
			if crs == "" {
				if err := geo.ToWGS84("", run); err != nil {
					return r.at(f.Row, err)
				}
			}
			points = append(points, run...)
		}
	}
	if err := geo.ToWGS84(crs, points); err != nil {
		return err
	}
	for i := range r.Features {
		f := &r.Features[i]
		for _, run := range pointRuns(f.Geometry) {
			points = points[copy(run, points):]
		}
		switch g := f.Geometry.(type) {
		case orb.MultiPolygon:
			if r.options.FarFromMeridian {
				f.Geometry = geo.SplitWithStraightBoxes(g)
			} else {
				f.Geometry = geo.SplitAtMeridian(g)
			}
		case orb.MultiPoint:
			for j := range g {
				g[j][0] = geo.WrapLongitude(g[j][0])
			}
			if len(g) == 1 {
				f.Geometry = g[0]
			}
		}
	}
	return nil
}
