// Package geo holds the geometry that the stages share: the equal-area plane, and points in polygons.
package geo

import (
	"fmt"
	"math"
	"runtime"
	"slices"

	"github.com/paulmach/orb"
	"github.com/twpayne/go-proj/v11"
	"golang.org/x/sync/errgroup"
)

// flatConeDegrees is how near the equator the middle latitude may come before Albers' cone
// is so nearly a cylinder that its formulas lose precision.
const flatConeDegrees = 0.01

// A Projection maps longitude and latitude on WGS84 to a plane in km. It is safe for concurrent use.
type Projection struct {
	definition string
	key        transformationKey
}

// NewEqualArea returns the Albers projection with standard parallels at 1/6 and 5/6 of the latitudes of b,
// or the cylindrical equal-area one where those parallels mirror each other about the equator. For land across
// the 180th meridian, b comes from Extent.
func NewEqualArea(b orb.Bound) (*Projection, error) {
	if !IsLonLat(b.Min) || !IsLonLat(orb.Point{b.Left(), b.Top()}) || !(b.Right()-b.Left() <= 360) || b.IsEmpty() {
		return nil, fmt.Errorf("%v to %v is not a range of longitude and latitude", b.Min, b.Max)
	}
	centre, sixth := b.Center(), (b.Top()-b.Bottom())/6
	south, north := b.Bottom()+sixth, b.Top()-sixth
	centre[0] = WrapLongitude(centre[0])
	const common = " +ellps=WGS84 +units=km"
	if math.Abs(centre.Lat()) < flatConeDegrees {
		return ParseProjection(fmt.Sprintf("+proj=cea +lat_ts=%.6f +lon_0=%.6f"+common, math.Abs(north), centre.Lon()))
	}
	return ParseProjection(fmt.Sprintf("+proj=aea +lat_1=%.6f +lat_2=%.6f +lat_0=%.6f +lon_0=%.6f"+common,
		south, north, centre.Lat(), centre.Lon()))
}

// ParseProjection returns the projection that Definition described.
func ParseProjection(definition string) (*Projection, error) {
	const fromDegrees = "+proj=pipeline +step +proj=unitconvert +xy_in=deg +xy_out=rad +step "
	p := &Projection{definition, transformationKey{pipeline: fromDegrees + definition}}
	pj, err := p.transformation()
	if err != nil {
		return nil, err
	}
	p.key.giveBack(pj)
	return p, nil
}

// IsLonLat reports whether p can be a longitude and a latitude.
func IsLonLat(p orb.Point) bool { return math.Abs(p.Lon()) <= 180 && math.Abs(p.Lat()) <= 90 }

// Definition returns the projection as a PROJ string.
func (p *Projection) Definition() string { return p.definition }

// ToKm projects longitudes and latitudes, in place.
func (p *Projection) ToKm(points []orb.Point) error { return p.transform(proj.DirectionFwd, points) }

// ToLonLat undoes ToKm, in place.
func (p *Projection) ToLonLat(points []orb.Point) error {
	return p.transform(proj.DirectionInv, points)
}

func (p *Projection) transformation() (*proj.PJ, error) {
	pj, err := p.key.borrow()
	if err != nil {
		return nil, fmt.Errorf("projection %q: %w", p.definition, err)
	}
	return pj, nil
}

func (p *Projection) transform(direction proj.Direction, points []orb.Point) error {
	if err := p.transformInBatches(direction, points); err != nil {
		return err
	}
	for i, point := range points {
		if sum := point[0] + point[1]; math.IsNaN(sum) || math.IsInf(sum, 0) {
			return fmt.Errorf("point %d of %d lies outside projection %q", i+1, len(points), p.definition)
		}
	}
	return nil
}

func (p *Projection) transformInBatches(direction proj.Direction, points []orb.Point) error {
	const batchPoints = 1 << 14
	if len(points) <= batchPoints {
		return p.transformBatch(direction, points)
	}
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for batch := range slices.Chunk(points, batchPoints) {
		group.Go(func() error { return p.transformBatch(direction, batch) })
	}
	return group.Wait()
}

func (p *Projection) transformBatch(direction proj.Direction, points []orb.Point) error {
	if len(points) == 0 {
		return nil
	}
	pj, err := p.transformation()
	if err != nil {
		return err
	}
	defer p.key.giveBack(pj)
	const pointBytes = 16
	n := len(points)
	err = pj.TransGeneric(direction, &points[0][0], pointBytes, n, &points[0][1], pointBytes, n, nil, 0, 0, nil, 0, 0)
	if err != nil {
		return fmt.Errorf("projection %q: %w", p.definition, err)
	}
	return nil
}
