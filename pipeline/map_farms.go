package pipeline

import (
	"cmp"

	"github.com/hato-epi/hato/export/maps"
	"github.com/hato-epi/hato/population"
)

const defaultMinFarms = 5

// mappedFarms are the population's farms on the canvas. Layers differ only in the weights that they give them.
type mappedFarms struct {
	list    []population.Farm
	places  *maps.Cloud
	stocked []float64   // 1 for a farm with animals
	atRisk  *maps.Cloud // those farms
}

var theMappedFarms = &product[*mappedFarms]{func(s *session) (*mappedFarms, error) {
	farms, err := thePopulation.get(s)
	if err != nil {
		return nil, err
	}
	canvas, err := theCanvas.get(s)
	if err != nil {
		return nil, err
	}
	mapped := &mappedFarms{list: farms.Farms, stocked: make([]float64, len(farms.Farms))}
	points := make([]maps.Point, len(farms.Farms))
	for i, farm := range farms.Farms {
		if points[i] = (maps.Point{Lon: farm.Lon, Lat: farm.Lat, Weight: 1}); farm.Animals > 0 {
			mapped.stocked[i] = 1
		}
	}
	if mapped.places, err = canvas.Project(points); err != nil {
		return nil, err
	}
	mapped.atRisk = mapped.places.Weighted(mapped.stocked)
	return mapped, nil
}}

// theFarmNumbers give each farm's index in the population, by its id.
var theFarmNumbers = &product[map[string]int32]{func(s *session) (map[string]int32, error) {
	farms, err := thePopulation.get(s)
	if err != nil {
		return nil, err
	}
	numbers := make(map[string]int32, len(farms.Farms))
	for i := range farms.Farms {
		numbers[farms.Farms[i].ID] = int32(i)
	}
	return numbers, nil
}}

// A farmMeasure is a figure for each farm, and how to map it.
type farmMeasure struct {
	values  func(sample) []float64 // by farm
	perFarm bool                   // a mean over farms, and not a total per km²
	// framedBy are the weights that the radius should suit; by default the farms with animals.
	framedBy [][]float64
}

func unsampled(values []float64) func(sample) []float64 {
	return func(sample) []float64 { return values }
}

// farmSheet completes a sheet with a measure: smoothed, or else summed over each area or province.
func (s *session) farmSheet(made sheet, measure farmMeasure) (sheet, error) {
	farms, err := theMappedFarms.get(s)
	if err != nil {
		return made, err
	}
	if made.by != "" {
		places, err := s.division(made.by)
		if err != nil {
			return made, err
		}
		areaOf, sizes := func(farm int) int32 { return farms.list[farm].Area }, places.km2
		if made.subtitle += ", by " + made.by; measure.perFarm {
			sizes, made.noValue = places.totals(farms.stocked, areaOf), noFarms
		}
		made.compute = func(of sample) (*maps.Layer, error) {
			return places.ratios(places.totals(measure.values(of), areaOf), sizes)
		}
		return made, nil
	}
	canvas, err := theCanvas.get(s)
	if err != nil {
		return made, err
	}
	if s.checking { // no refusal depends on the weights
		_, err := canvas.Frame(s.project.Map)
		return made, err
	}
	var clouds []*maps.Cloud
	for _, weights := range measure.framedBy {
		clouds = append(clouds, farms.places.Weighted(weights))
	}
	if clouds == nil {
		clouds = []*maps.Cloud{farms.atRisk}
	}
	frame, err := canvas.Frame(s.project.Map, clouds...)
	made.compute = func(of sample) (*maps.Layer, error) {
		cloud := farms.places.Weighted(measure.values(of))
		if measure.perFarm {
			return frame.Ratio(cloud, farms.atRisk, cmp.Or(s.project.Map.MinFarms, defaultMinFarms)), nil
		}
		return frame.Density(cloud), nil
	}
	return made, err
}
