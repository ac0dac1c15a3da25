package population

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/internal/random"
)

// streamFor depends on names alone, so that a change to one area or species leaves the others as they were.
func (b *builder) streamFor(s *stock, purpose string) random.Stream {
	return b.stream.Named(s.area).Named(s.species).Named(purpose)
}

func (b *builder) farmsOf(area int) []Farm {
	return b.population.Farms[b.firstFarm[area]:b.firstFarm[area+1]]
}

// makeFarms fills one area's range of farms.
func (b *builder) makeFarms(area int) error {
	farms, stocks, code := b.farmsOf(area), b.stocks[area], b.Areas.List[area].Code
	if len(farms) == 0 {
		return nil
	}
	house(stocks, int64(len(farms)), b.stream.Named(code).Named("mixing"))
	serial := 0
	for i := range farms {
		farms[i] = Farm{Area: int32(area), Synthetic: true}
		for farms[i].ID == "" || b.knownIDs[farms[i].ID] {
			serial++
			farms[i].ID = farmID(code, serial)
		}
	}
	var head int64
	for _, s := range stocks {
		if head += s.head; head > mostHead && s.alone < len(s.farmOf) {
			return s.refuse("the area has over %d head, too many to put on mixed farms", mostHead)
		}
		s.sizes = s.fit(s.drafts(b.streamFor(s, "sizes")))
		species := indexOf(b.population.Species, s.species)
		for _, farm := range s.farmOf {
			farms[farm].Type = species // names a farm that is left empty
		}
	}
	b.addUpHerds(area)
	if err := b.placeFarms(area); err != nil {
		return stocks[slices.IndexFunc(stocks, func(s *stock) bool { return s.farms > 0 })].refuse("%v", err)
	}
	return nil
}

func (b *builder) addUpHerds(area int) {
	farms := b.farmsOf(area)
	for i := range farms {
		farms[i].Animals = 0
	}
	for _, s := range b.stocks[area] {
		for herd, farm := range s.farmOf {
			farms[farm].Animals += s.sizes[herd]
		}
	}
}

func (b *builder) placeFarms(area int) error {
	farms := b.farmsOf(area)
	placer, err := b.newPlacer(area, len(farms))
	if err != nil {
		return err
	}
	points := make([]orb.Point, 0, len(farms))
	draw := func(count int, stream random.Stream) {
		for ; count > 0 && err == nil; count-- {
			var point orb.Point
			point, err = placer.draw(&stream)
			farms[len(points)].Lon, farms[len(points)].Lat = point.Lon(), point.Lat()
			points = append(points, point)
		}
	}
	for _, s := range b.stocks[area] {
		draw(s.alone, b.streamFor(s, "places"))
	}
	if draw(len(farms)-len(points), b.stream.Named(b.Areas.List[area].Code).Named("mixed places")); err != nil {
		return err
	}
	if placer.cells != nil && len(placer.cells.cells) == 0 {
		b.noteArea(area, "the raster has no positive cell on its free ground", "placed its farms without the raster")
	} else if placer.cells != nil {
		b.rasterUsed.Store(true)
	}
	if err := b.projection.ToKm(points); err != nil {
		return fmt.Errorf("placing its farms: %w", err)
	}
	for i, point := range points {
		farms[i].XKm, farms[i].YKm = point.X(), point.Y()
	}
	return nil
}

// farmID pads the serial number so that ids sort in order. It is several times quicker than fmt.
func farmID(area string, serial int) string {
	const zeros = "00000"
	var buffer [20]byte
	digits := strconv.AppendInt(buffer[:0], int64(serial), 10)
	return area + "-" + zeros[min(len(digits), len(zeros)):] + string(digits)
}

// eachHerd yields the herds of an area's farms, the same ones on every call.
func (b *builder) eachHerd(area int, yield func(Herd)) {
	type cursor struct {
		categorySplitter
		next       int
		species    uint16
		categories []uint16
	}
	p, stocks := b.population, b.stocks[area]
	cursors := make([]cursor, len(stocks))
	for i, s := range stocks {
		cursors[i] = cursor{categorySplitter: s.newSplitter(b.streamFor(s, "categories")), species: indexOf(p.Species, s.species)}
		for _, c := range s.categories {
			cursors[i].categories = append(cursors[i].categories, indexOf(p.Categories, c.name))
		}
	}
	for farm := range b.farmsOf(area) {
		for i, s := range stocks {
			if c := &cursors[i]; c.next < len(s.farmOf) && int(s.farmOf[c.next]) == farm {
				c.split(int64(s.sizes[c.next]), func(category int, head int32) {
					yield(Herd{Farm: int32(b.firstFarm[area] + farm), Animals: head, Species: c.species, Category: c.categories[category]})
				})
				c.next++
			}
		}
	}
}
