package pipeline

import (
	"errors"

	"github.com/hato-epi/hato/export/maps"
	"github.com/hato-epi/hato/population"
)

const (
	byArea     = "area"
	byProvince = "province"
)

var (
	errNoAreas     = errors.New("a map of areas needs [boundaries], and the project has none")
	errNoProvinces = errors.New("a map by province needs each area's province, and the results have none: " +
		"set boundaries.province to the property that holds it, and use `hato run`")
)

// A division is the country's areas, or its provinces.
type division struct {
	placeOf []string // by area: its code, or its province; "" for none
	km2     map[string]float64
	layer   func(values map[string]float64) (*maps.Layer, error)
}

func (s *session) division(by string) (*division, error) {
	areas, err := theAreas.get(s)
	switch {
	case err != nil:
		return nil, err
	case areas == nil && by == byProvince:
		return nil, errors.New("a map by province needs [boundaries] with the key boundaries.province")
	case areas == nil:
		return nil, errNoAreas
	case by == byProvince && !areas.HasProvinces():
		return nil, errNoProvinces
	}
	canvas, err := theCanvas.get(s)
	if err != nil {
		return nil, err
	}
	d := &division{km2: map[string]float64{}, layer: canvas.Areas}
	if by == byProvince {
		d.layer = canvas.Provinces
	}
	for i, area := range areas.List {
		place := area.Code
		if by == byProvince {
			place = areas.Province(i)
		}
		if d.placeOf = append(d.placeOf, place); place != "" {
			d.km2[place] += area.Km2
		}
	}
	return d, nil
}

// ratios divides each place's total by its size. A place of no size has no value.
func (d *division) ratios(totals, sizes map[string]float64) (*maps.Layer, error) {
	values := map[string]float64{}
	for place, size := range sizes {
		if size > 0 {
			values[place] = totals[place] / size
		}
	}
	return d.layer(values)
}

// totals adds up values by place, given each value's area.
func (d *division) totals(values []float64, areaOf func(i int) int32) map[string]float64 {
	ofAreas := make([]float64, len(d.placeOf))
	for i, value := range values {
		if area := areaOf(i); area != population.NoArea {
			ofAreas[area] += value
		}
	}
	totals := map[string]float64{}
	for area, place := range d.placeOf {
		if place != "" {
			totals[place] += ofAreas[area]
		}
	}
	return totals
}
