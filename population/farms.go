package population

import (
	"fmt"
	"strconv"

	"github.com/paulmach/orb"

	"github.com/hato-epi/hato/internal/geo"
	"github.com/hato-epi/hato/internal/random"
)

// streamFor depends on names alone, so that a change to one area or species leaves the others as they were.
func (b *builder) streamFor(s *stock, purpose string) random.Stream {
	return b.stream.Named(s.area).Named(s.species).Named(purpose)
}

// makeFarms fills one area's range of farms.
func (b *builder) makeFarms(area int) error {
	farms := b.population.Farms[b.firstFarm[area]:b.firstFarm[area+1]]
	if len(farms) == 0 {
		return nil
	}
	sampler := geo.NewSampler(b.Areas.List[area].Shape)
	points := make([]orb.Point, 0, len(farms))
	for _, s := range b.stocks[area] {
		places, farmType := b.streamFor(s, "places"), indexOf(b.population.Types, s.species)
		for _, size := range s.herdSizes(b.streamFor(s, "sizes")) {
			point, ok := sampler.Draw(&places)
			if !ok {
				return s.refuse("its polygon encloses no ground, so its farms cannot be placed; repair the boundary file")
			}
			farms[len(points)] = Farm{
				ID: farmID(s.area, len(points)+1), Lon: point.Lon(), Lat: point.Lat(),
				Animals: size, Area: int32(area), Type: farmType, Synthetic: true,
			}
			points = append(points, point)
		}
	}
	if err := b.projection.ToKm(points); err != nil {
		return fmt.Errorf("area %s: %w", b.Areas.List[area].Code, err)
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
	p, first := b.population, b.firstFarm[area]
	for _, s := range b.stocks[area] {
		species, categories := indexOf(p.Species, s.species), make([]uint16, len(s.categories))
		for i, c := range s.categories {
			categories[i] = indexOf(p.Categories, c.name)
		}
		s.splitHerds(p.Farms[first:first+int(s.farms)], b.streamFor(s, "categories"), func(farm, category int, head int32) {
			yield(Herd{Farm: int32(first + farm), Animals: head, Species: species, Category: categories[category]})
		})
		first += int(s.farms)
	}
}
