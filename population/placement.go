package population

import (
	"errors"
	"math"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/internal/geo"
	"github.com/hato-epi/hato/internal/locate"
	"github.com/hato-epi/hato/internal/random"
)

var (
	errNoGround = errors.New("its polygon encloses no ground, so its farms cannot be placed; repair the boundary file")
	errNoRoom   = errors.New(`the exclusion polygons leave no room for its farms; mend them, or set no_room = "ignore_exclusions" in [population]`)
)

// A placer draws places for the farms of one area.
type placer struct {
	sampler  *geo.Sampler
	region   *geo.Region    // nil unless a raster or clusters need it
	excluded *locate.Finder // nil when nothing is
	cells    *cellSampler
	centres  []orb.Point
	spreadKm float64
}

func newExclusions(polygons []orb.Polygon) *locate.Finder {
	if len(polygons) == 0 {
		return nil
	}
	shapes := make([]orb.MultiPolygon, len(polygons))
	for i := range polygons {
		shapes[i] = polygons[i : i+1]
	}
	return locate.New(shapes, orb.MultiPolygon(polygons).Bound())
}

func (b *builder) newPlacer(area, farms int) (*placer, error) {
	shape := b.Areas.List[area].Shape
	stream := b.stream.Named(b.Areas.List[area].Code).Named("terrain")
	p := &placer{sampler: geo.NewSampler(shape), excluded: b.excluded}
	if _, ok := p.sampler.Draw(&stream); !ok {
		return nil, errNoGround
	}
	if p.excluded != nil && !p.hasRoom(&stream) {
		if b.Spec.NoRoom != "ignore_exclusions" {
			return nil, errNoRoom
		}
		p.excluded = nil
		b.noteArea(area, "the exclusion polygons leave no room for its farms", "placed them as if nothing were excluded")
	}
	if b.Terrain.CellsIn != nil || b.Spec.Clusters != nil {
		p.region = geo.NewRegion(shape)
	}
	if b.Terrain.CellsIn != nil {
		p.cells = newCellSampler(b.Terrain.CellsIn(shape.Bound()), shape.Bound())
	}
	if clusters := b.Spec.Clusters; clusters != nil {
		p.spreadKm, p.centres = clusters.SpreadKm, make([]orb.Point, int(math.Ceil(float64(farms)/max(1, clusters.MeanFarms))))
		for i := range p.centres {
			var err error
			if p.centres[i], err = p.scatter(&stream); err != nil {
				return nil, err
			}
		}
	}
	return p, nil
}

// hasRoom reports whether about a thousandth of the ground, or more, is free.
func (p *placer) hasRoom(stream *random.Stream) bool {
	const tries, enough = 20_000, 20
	free := 0
	for try := 0; try < tries && free < enough; try++ {
		if point, ok := p.sampler.Draw(stream); ok && p.isFree(point) {
			free++
		}
	}
	return free == enough
}

func (p *placer) isFree(point orb.Point) bool {
	return p.excluded == nil || p.excluded.Find(point) == locate.Outside
}

func (p *placer) allows(point orb.Point) bool { return p.region.Contains(point) && p.isFree(point) }

// scatter draws a place by the raster, or uniformly where that has no weight.
func (p *placer) scatter(stream *random.Stream) (orb.Point, error) {
	const mostTries = 1_000_000
	if p.cells != nil {
		if point, ok := p.cells.draw(stream, p.allows); ok {
			return point, nil
		}
	}
	for range mostTries {
		if point, ok := p.sampler.Draw(stream); !ok {
			return point, errNoGround
		} else if p.isFree(point) {
			return point, nil
		}
	}
	return orb.Point{}, errNoRoom
}

func (p *placer) draw(stream *random.Stream) (orb.Point, error) {
	const kmPerDegree, triesPerSpread, mostHalvings = 111.2, 16, 40
	if p.centres == nil {
		return p.scatter(stream)
	}
	centre := p.centres[stream.IntN(len(p.centres))]
	spread, shrink := p.spreadKm/kmPerDegree, math.Cos(centre.Lat()*math.Pi/180)
	// A cluster tightens where the ground around its centre is too narrow for it.
	for range mostHalvings {
		for range triesPerSpread {
			if point := (orb.Point{centre.Lon() + spread*stream.Normal()/shrink, centre.Lat() + spread*stream.Normal()}); p.allows(point) {
				return point, nil
			}
		}
		spread /= 2
	}
	return centre, nil
}
